"""The faces of a user's solid that a load's or a support's `on` stands for."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from fem_crack.case.parts.sketch import abridge
from fem_crack.case.tables import FaceNear, Place
from fem_crack.core.arrays import Floats
from fem_crack.core.display import current_display, show_length
from fem_crack.core.errors import InputError, suggest
from fem_crack.geometry.solid.cad_part import CadPart
from fem_crack.geometry.solid.plane import show

_FAR = 0.02  # of the part's diagonal
_AS_NEAR = 1.1  # times the distance to the nearest face
_ON_AN_EDGE = 1e-4  # of the part's diagonal
_FORMS = "{ face_near = [x, y, z] }"


@dataclass(frozen=True)
class FacePlaces:
    """Finds faces, and adds to a problem's notes and warnings what was taken and any doubt."""

    part: CadPart
    notes: list[str]
    warnings: list[str]

    def faces(self, key: str, on: Place | None) -> tuple[int, ...]:
        """Return the numbers of the faces at a place, for the table of that key."""
        if isinstance(on, FaceNear):
            faces = self._nearest(key, np.array(on.point))
        elif isinstance(on, str):
            faces = self._named(key, on)
        else:
            fault = "is missing" if on is None else "is a place in a plane part"
            raise InputError(f"{key}.on: {fault}; on a solid, give a face's name or {_FORMS}")
        self.notes.append(f"{key} is on {self._described(faces)}.")
        return faces

    def _named(self, key: str, name: str) -> tuple[int, ...]:
        names = self.part.solid.names
        if name not in names:
            hint = suggest(name, names) if names else f"the file names none, so use {_FORMS}"
            if hint.startswith("use one of"):
                hint = f"use {_FORMS}, or one of {abridge(names)}"
            raise InputError(f"{key}.on: no face is named '{name}'; {hint}")
        faces = names[name]
        if rest := {other for face in faces for other in self.part.faces[face].whole} - {*faces}:
            self.warnings.append(
                f"{key}: '{name}' is only a piece of a curved face, and leaves out "
                f"{numbered(sorted(rest))}; face_near takes all the pieces."
            )
        return faces

    def _nearest(self, key: str, point: Floats) -> tuple[int, ...]:
        distances, extent = self.part.distances(point), self.part.solid.bounds[1]
        least, faces = distances.min(), self.part.faces[distances.argmin()].whole
        if least > _FAR * extent:
            self.warnings.append(
                f"{key}: face_near is {show_length(least, 4)} from the nearest face; check it, "
                f"since the part spans {show(self.part.box[0])} to {show(self.part.box[1])}."
            )
        as_near = np.flatnonzero(distances <= _AS_NEAR * least + _ON_AN_EDGE * extent)
        if rivals := [face for face in as_near.tolist() if face not in faces]:
            self.warnings.append(
                f"{key}: face_near is as near to {numbered(rivals)} as to {numbered(faces)}, "
                f"which was taken; give a point well inside the face, such as "
                f"{show(self.part.faces[faces[0]].point)} for that one."
            )
        return faces

    def _described(self, numbers: Sequence[int]) -> str:
        faces, length = [self.part.faces[number] for number in numbers], current_display().length
        areas = [face.area for face in faces]
        center = np.average([face.center for face in faces], axis=0, weights=areas)
        # A centroid is integrated, and its last digits are noise.
        center[np.abs(center) < 1e-6 * self.part.solid.bounds[1]] = 0.0
        kinds = " and ".join(dict.fromkeys(face.surface for face in faces))
        return (
            f"{numbered(numbers)} ({kinds}), of {sum(areas) / length.size**2:.5g} {length.name}², "
            f"centred at {show(center)}"
        )


def numbered(faces: Sequence[int]) -> str:
    """Return words such as "face 3" or "faces 3, 4"."""
    return f"face{'s' * (len(faces) > 1)} {abridge(map(str, faces))}"
