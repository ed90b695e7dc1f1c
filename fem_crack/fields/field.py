"""The public `Field`: one state's displacements and stresses, to probe, draw or hand on."""

from functools import cached_property
from importlib import import_module
from numbers import Integral
from typing import Any

import numpy as np

from fem_crack.core.arrays import Floats, PlanePoints
from fem_crack.core.display import Display
from fem_crack.core.errors import InputError
from fem_crack.fields.exchange import as_meshio, as_skfem
from fem_crack.fields.nodal import NodalField
from fem_crack.fields.plastic_zone import plastic_outline
from fem_crack.fields.probing import Probe
from fem_crack.fields.solid.nodal import SolidField
from fem_crack.fields.solid.probing import SolidProbe


class Field:
    """The displacements and stresses of one state of a part, as `result.field()` returns them.

    Points, displacements and stresses are in mm and MPa, whatever the case's [units].

    Attributes:
        caption: What state it is, in the case's units.

    Example:
        >>> field = fem_crack.sif(fem_crack.load_case(fem_crack.example("ct"))).field()
        >>> xx, yy, xy = field.stress_at([[16.1, 0]])[0]  # 0.1 mm ahead of the tip
        >>> round(yy, -1)
        np.float64(210.0)
    """

    def __init__(self, nodal: NodalField | SolidField, display: Display, caption: str) -> None:
        self._nodal, self._display, self.caption = nodal, display, caption

    def __repr__(self) -> str:
        if isinstance(self._nodal, SolidField):
            return f"<Field of {len(self._nodal.tetrahedra):,} ten-node tetrahedra: {self.caption}>"
        return f"<Field of {len(self._nodal.triangles):,} six-node triangles: {self.caption}>"

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_probe"}

    @property
    def error(self) -> float | None:
        """The largest estimated error of stress, relative, away from points where it is unbounded.

        It is None for `closure`, which has no estimate, and for the first release's files.
        """
        cells = self._nodal.cell_data
        if "error" not in cells:
            return None
        return float(cells["error"][cells["singular"] == 0].max(initial=0.0))

    def stress_at(self, points: Any) -> Floats:
        """Return the stresses in MPa at points: xx, yy and xy or, in 3D, xx, yy, zz, xy, yz and xz.

        Args:
            points: Rows of x, y and z in mm, or one such row. In the plane, z is zero or left out.

        Returns:
            A row for each point, which is NaN outside the part and infinite at a tip or on a front.
            A point that lies exactly on a crack gets the values of either face.

        Raises:
            InputError: If the points are not numbers in that form.
        """
        if isinstance(self._probe, SolidProbe):
            return self._probe.stress_at(_solid_points(points))
        stress = np.column_stack([self._nodal.point_data[name] for name in ("xx", "yy", "xy")])
        return self._probe.values(stress, _plane_points(points), is_stress=True)

    def displacement_at(self, points: Any) -> Floats:
        """Return the displacements along x, y and, in 3D, z in mm, as `stress_at` does stresses.

        A part that no support holds is shown with no mean movement.
        """
        if isinstance(self._probe, SolidProbe):
            return self._probe.displacement_at(_solid_points(points))
        moved = self._nodal.point_data["displacement"][:, :2]
        return self._probe.values(moved, _plane_points(points), is_stress=False)

    def plastic_zone(self, tip: int = 0) -> Floats:
        """Return the outline inside which the von Mises stress passes `material.yield_strength`.

        For an elastic field it is the usual first estimate: stress is not redistributed. For
        `closure` it holds all that has yielded, the wake included.

        Args:
            tip: The number of the tip whose zone is wanted.

        Returns:
            Rows of x and y in mm that close on themselves. There are none if nothing yields there.

        Raises:
            InputError: If there is no such tip, no yield strength or a [residual] table, or in 3D.
        """
        if isinstance(self._nodal, SolidField):
            raise InputError(
                "in 3D the plastic zone is a tube round the front, and has no one outline. Draw it "
                'by to_pyvista().contour([yield_strength], "von_mises"), or use stress_at'
            )
        tips = self._nodal.tips
        if not len(tips):
            raise InputError("tip: the part has no crack; contour its von_mises stress instead")
        node = tips[checked_index("tip", tip, len(tips))]
        if "yield_strength" not in self._nodal.cell_data:
            raise InputError(
                "a plastic zone needs material.yield_strength, and a case without [residual], "
                "whose own stress the field leaves out"
            )
        return plastic_outline(self._nodal, node)

    def plot(
        self,
        name: str = "von_mises",
        plotter: Any = None,
        warp: float | None = None,
        **options: Any,
    ) -> Any:
        """Draw a stress on the deformed part, with PyVista. A solid is cut open at its crack.

        Args:
            name: "von_mises", "principal", "xx", "yy" or "xy", and in 3D "zz", "yz" or "xz". It,
                and any `clim`, are in the case's unit of stress.
            plotter: A `pyvista.Plotter` to draw into, whose camera is then left to you.
            warp: The factor on the displacements. By default it opens the crack visibly, and is
                0 in 3D.
            **options: For `add_mesh`, such as clim=(0, 300), cmap="magma" or show_edges=True.

        Returns:
            The plotter. Call its `show()`, or `screenshot("stress.png")`, which needs no display.

        Raises:
            InputError: If the name is unknown, or `plotter`, `warp` or `clim` is wrong.
        """
        scenes = import_module("fem_crack.output.scenes.field_plot")  # which imports this package
        return scenes.plot_field(
            self._nodal, self._display, self.caption, name, plotter, warp, options
        )

    def to_meshio(self) -> Any:
        """Return a `meshio.Mesh` with the arrays of field.vtu."""
        return as_meshio(self._nodal)

    def to_pyvista(self) -> Any:
        """Return a `pyvista.UnstructuredGrid` with the arrays of field.vtu."""
        import pyvista

        grid = pyvista.from_meshio(self.to_meshio())
        grid.set_active_scalars("von_mises")
        return grid

    def to_skfem(self) -> tuple[Any, Floats]:
        """Return a stock scikit-fem basis of quadratic elements, and the displacements on it.

        In the plane, forms that you assemble on it are per unit thickness.
        """
        return as_skfem(self._nodal)

    @cached_property
    def _probe(self) -> Probe | SolidProbe:
        nodal = self._nodal
        return SolidProbe(nodal) if isinstance(nodal, SolidField) else Probe(nodal)


def _rows(points: Any) -> Floats | None:
    """Return a user's points as rows of numbers in mm, or None if they are no such rows."""
    try:
        rows = np.atleast_2d(np.asarray(points.m_as("mm") if hasattr(points, "m_as") else points))
        if rows.size == 0:
            return np.zeros((0, 3))
        return rows.astype(float) if rows.ndim == 2 and rows.dtype.kind in "iufO" else None
    except (TypeError, ValueError):
        return None


def _solid_points(points: Any) -> Floats:
    rows = _rows(points)
    if rows is None or rows.shape[1] != 3:
        raise InputError("points: give rows of x, y and z in mm, such as [[10, 0, 2], [12, 0, 2]]")
    return rows


def _plane_points(points: Any) -> PlanePoints:
    """Return a user's points as complex numbers in mm."""
    rows = _rows(points)
    if rows is None or rows.shape[1] not in (2, 3) or rows[:, 2:].any():
        raise InputError("points: give rows of x and y in mm, such as [[10, 0], [12, 0]]")
    return np.ascontiguousarray(rows[:, :2]).view(complex)[:, 0]


def checked_index(name: str, number: Any, size: int) -> int:
    """Return a place among so many, counted from either end, or refuse it."""
    if (
        isinstance(number, bool)
        or not isinstance(number, Integral)
        or not -size <= int(number) < size
    ):
        choice = "only 0" if size == 1 else f"0 to {size - 1}, or -1 for the last"
        raise InputError(f"{name}: there is no {name} {number!r}; there is {choice}")
    return int(number) % size
