"""A stress or a temperature in a mesh file. meshio reads it, and VTK interpolates it."""

import contextlib
import io
import re
import tempfile
from pathlib import Path
from typing import Any

import meshio
import numpy as np
import pyvista
from vtkmodules.vtkCommonCore import reference

from fem_crack.case.field_files import FieldFile, StressFile
from fem_crack.case.parts.sketch import abridge
from fem_crack.case.tables import Units
from fem_crack.core import units
from fem_crack.core.arrays import Floats, Mask
from fem_crack.core.errors import InputError, suggest

_VTK_ORDER = ("xx", "yy", "zz", "xy", "yz", "xz")
_ORDERS = {3: ("xx", "yy", "xy"), 4: _VTK_ORDER[:4], 6: _VTK_ORDER}
_COMPONENT = re.compile(r"(?i)(?:s|sig|sigma|stress)?[_ .]?([xyz]{2}|[123]{2})")
_OWN_ARRAYS = {"tip_length", "von_mises"}  # by which this program's own files are known
_FACETING = 0.1  # of a cell's size: how far a curved surface may lie outside it


class FileField:
    """Values at a mesh's nodes, with a shape of their own such as (3, 3), in mm and MPa."""

    def __init__(self, mesh: Any, values: Floats, scale: float, notes: list[str]) -> None:
        points = np.zeros((len(mesh.points), 3))
        points[:, : mesh.points.shape[1]] = scale * mesh.points
        self.is_plane = _dimension(mesh) == 2
        if self.is_plane:
            if np.ptp(points[:, 2]) > 1e-6 * np.ptp(points):
                raise InputError("is a shell, or lies off the x-y plane; give a plane or a solid")
            points[:, 2] = 0
        self._grid = pyvista.from_meshio(meshio.Mesh(points, _blocks(mesh)))
        self._grid.point_data["values"] = values.reshape(len(points), -1)
        self._shape, self.notes = values.shape[1:], notes

    def at(self, points: Floats) -> Floats:
        return self._sample(points)[0].reshape(*points.shape[:-1], *self._shape)

    def misses(self, points: Floats) -> Mask:
        return self._sample(points)[1].reshape(points.shape[:-1])

    def _sample(self, points: Floats) -> tuple[Floats, Mask]:
        flat = points.reshape(-1, 3) * [1, 1, not self.is_plane]
        if not len(flat):
            return np.zeros((0, *self._shape)), np.zeros(0, bool)
        values, is_inside = self._probe(flat)
        misses = np.zeros(len(flat), bool)
        if len(outside := np.flatnonzero(~is_inside)):
            cells, nearest = self._grid.find_closest_cell(flat[outside], return_closest_point=True)
            for point, cell, near in zip(
                outside, np.atleast_1d(cells), np.atleast_2d(nearest), strict=True
            ):
                values[point], size = self._within(int(cell), near)
                misses[point] = np.linalg.norm(flat[point] - near) > _FACETING * size
        return values, misses

    def _probe(self, points: Floats) -> tuple[Floats, Mask]:
        probed = pyvista.PolyData(points).sample(self._grid, tolerance=1e-9 * self._grid.length)
        values = np.array(probed["values"], float).reshape(len(points), -1)
        return values, np.array(probed["vtkValidPointMask"], bool)

    def _within(self, number: int, point: Floats) -> tuple[Floats, float]:
        """Return the value at a point on a cell's rim, and the cell's size."""
        cell = self._grid.GetCell(number)
        nodes = [cell.GetPointId(n) for n in range(cell.GetNumberOfPoints())]
        weights = [0.0] * len(nodes)
        cell.EvaluatePosition(point, [0.0] * 3, reference(0), [0.0] * 3, reference(0.0), weights)
        values = self._grid.point_data["values"].reshape(self._grid.n_points, -1)
        return weights @ values[nodes], cell.GetLength2() ** 0.5


def read_stress(content: bytes, table: StressFile, case_units: Units) -> FileField:
    """Return the stress tensor in a file's content."""
    mesh, notes = _read(content, table.file), list[str]()
    arrays = _arrays(mesh)
    by_component = {} if table.array else _separate_components(arrays)
    if by_component:
        names, columns = tuple(by_component), [arrays[name] for name in by_component.values()]
        values = np.hstack([_at_nodes(mesh, *column, notes) for column in columns])
    else:
        name = _chosen(arrays, table.array, (3, 4, 6, 9), r"(?i)stress|sigma|^s$")
        values = _at_nodes(mesh, *arrays[name], notes)
        if values.shape[1] == 9 and not table.components:
            values = values[:, [0, 4, 8, 1, 5, 2]]
        elif not table.components:
            order = ", ".join(_ORDERS[values.shape[1]])
            notes.append(f"the array '{name}' is read as {order}; `components` sets another order")
        names = table.components or _ORDERS[values.shape[1]]
    if len(names) != values.shape[1]:
        raise InputError(f"components: the array has {values.shape[1]} columns; name each")
    needed = _ORDERS[3] if _dimension(mesh) == 2 else _VTK_ORDER
    if lacking := [name for name in needed if name not in names]:
        raise InputError(f"its stress lacks {', '.join(lacking)}; save the whole tensor")
    tensors = np.zeros((len(values), 3, 3))
    for name, column in zip(names, values.T, strict=True):
        i, j = map("xyz".index, name)
        tensors[:, i, j] = tensors[:, j, i] = column
    unit = table.stress_unit or _assumed(mesh, "stress", "MPa", case_units.stress, notes)
    tensors *= units.factor(unit, units.STRESS)
    return FileField(mesh, tensors, _scale(mesh, table, case_units, notes), notes)


def read_temperature(content: bytes, table: FieldFile, case_units: Units) -> FileField:
    """Return the change of temperature in a file's content."""
    mesh, notes = _read(content, table.file), list[str]()
    arrays = _arrays(mesh)
    name = _chosen(arrays, table.array, (1,), r"(?i)temp|^(d|delta_?|Δ)?t$|^nt")
    notes.append(f"the array '{name}' is read as the change in K from a state without stress")
    values = _at_nodes(mesh, *arrays[name], notes)[:, 0]
    return FileField(mesh, values, _scale(mesh, table, case_units, notes), notes)


def _read(content: bytes, name: str) -> Any:
    if not meshio.extension_to_filetypes.get(Path(name).suffix.lower()):
        raise InputError("is of no kind that meshio reads; save it as .vtu")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, f"field{Path(name).suffix.lower()}")
        path.write_bytes(content)
        silence = io.StringIO()
        try:
            # meshio prints as it tries each format, and exits if none fits.
            with contextlib.redirect_stdout(silence), contextlib.redirect_stderr(silence):
                mesh = meshio.read(path)
        except (Exception, SystemExit) as error:
            raise InputError(
                "is damaged, or needs another file or package to be read; save it as .vtu"
            ) from error
    if _dimension(mesh) < 2:
        raise InputError(
            "has no cells with an area or a volume, so nothing lies between its points"
        )
    return mesh


def _dimension(mesh: Any) -> int:
    return max((block.dim for block in mesh.cells), default=0)


def _blocks(mesh: Any) -> list[Any]:
    """Return the cells that fill the mesh, without those that only mark its boundary."""
    return [block for block in mesh.cells if block.dim == _dimension(mesh)]


def _arrays(mesh: Any) -> dict[str, tuple[Floats, bool]]:
    """Return each array as [node or cell, column], and whether it is on the nodes."""
    found = {}
    for name, blocks in mesh.cell_data.items():
        own = [
            v for v, cells in zip(blocks, mesh.cells, strict=True) if cells.dim == _dimension(mesh)
        ]
        found[name] = np.concatenate(own), False
    found |= {name: (values, True) for name, values in mesh.point_data.items()}
    return {
        name: (np.reshape(values, (len(values), -1)), on_nodes)
        for name, (values, on_nodes) in found.items()
        if not name.startswith("gmsh:")
    }


def _separate_components(arrays: dict[str, tuple[Floats, bool]]) -> dict[str, str]:
    """Return the name of each component's own array, such as "S11" for "xx"."""
    found: dict[str, str] = {}
    for name, (values, _) in arrays.items():
        if values.shape[1] == 1 and (match := _COMPONENT.fullmatch(name)):
            component = "".join(sorted(match[1].lower().translate(str.maketrans("123", "xyz"))))
            found.setdefault(component, name)
    return found


def _chosen(
    arrays: dict[str, tuple[Floats, bool]], stated: str | None, widths: tuple[int, ...], hint: str
) -> str:
    """Return the name of the stated array, or of the only one of those widths that fits a hint."""
    if stated and stated not in arrays:
        raise InputError(f"array: the file has no '{stated}'; {suggest(stated, arrays)}")
    fitting = [name for name, (values, _) in arrays.items() if values.shape[1] in widths]
    if stated and stated not in fitting:
        counts = " or ".join(map(str, widths))
        raise InputError(
            f"array: '{stated}' has {arrays[stated][0].shape[1]} columns, not {counts}"
        )
    likely = [stated] if stated else [name for name in fitting if re.search(hint, name)]
    if len(likely) != 1:
        have = f"of {abridge(likely or fitting)}" if fitting else "once the file has one that fits"
        raise InputError(f"it is not clear which array is meant; set `array` to one {have}")
    return likely[0]


def _at_nodes(mesh: Any, values: Floats, on_nodes: bool, notes: list[str]) -> Floats:
    """Return an array at the nodes, where that of cells is averaged."""
    if not np.isfinite(values).all():
        raise InputError("its array has values that are not finite")
    if on_nodes:
        return values.astype(float)
    if (note := "its cells' values are averaged at the nodes, which lowers peaks") not in notes:
        notes.append(note)
    sums, counts = np.zeros((len(mesh.points), values.shape[1])), np.zeros((len(mesh.points), 1))
    ends = np.cumsum([len(block) for block in _blocks(mesh)])
    for block, own in zip(_blocks(mesh), np.split(values, ends[:-1]), strict=True):
        np.add.at(sums, block.data, own[:, None])
        np.add.at(counts, block.data, 1)
    return sums / np.maximum(counts, 1)


def _assumed(mesh: Any, what: str, ours: str, cases: str, notes: list[str]) -> str:
    """Return the unit of a file that states none: the case's, unless this program wrote it."""
    if mesh.point_data.keys() >= _OWN_ARRAYS:
        return ours
    notes.append(f"its {what} is read in {cases}; `{what}_unit` sets another")
    return cases


def _scale(mesh: Any, table: FieldFile, case_units: Units, notes: list[str]) -> float:
    unit = table.length_unit or _assumed(mesh, "length", "mm", case_units.length, notes)
    return units.factor(unit, units.LENGTH)
