"""The base classes of all results, and the fields that every result has."""

import platform
import sys
from collections.abc import Iterable, Iterator
from functools import cache
from importlib import import_module, metadata
from typing import TYPE_CHECKING, Annotated, Any

import numpy as np
from pydantic import BaseModel, ConfigDict, Field, PlainSerializer, PlainValidator, PrivateAttr

from fem_crack.core.arrays import Floats, Ints
from fem_crack.results.attachments import Attachments
from fem_crack.version import __version__

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from fem_crack.fields.field import Field as StressField

FORMAT = 1
UNITS = {
    "length": "mm",
    "force": "N",
    "stress": "MPa",
    "K": "MPa*sqrt(m)",
    "J": "kJ/m^2",
    "rate": "m/cycle",
    "compliance": "mm/N",
}


@cache
def _versions() -> dict[str, str]:
    """Return the versions of Python and of those numerical libraries that are installed."""
    found = {"python": platform.python_version()}
    for name in ("numpy", "scipy", "gmsh", "scikit-fem", "numba"):
        if name in ("numpy", "scipy") and name in sys.modules:  # their metadata is long to read
            found[name] = sys.modules[name].__version__
        elif installed := next(iter(metadata.distributions(name=name)), None):
            found[name] = installed.version
    return found


XY = tuple[float, float]
XYZ = tuple[float, float, float]


class Record(BaseModel):
    """An immutable set of fields in a result. Its plain numbers must be finite."""

    model_config = ConfigDict(
        frozen=True, allow_inf_nan=False, arbitrary_types_allowed=True, defer_build=True
    )


class Result(Record):
    """The fields and methods that the result of every analysis has.

    A result is immutable. Its attributes have the names and the units of its JSON.

    Attributes:
        format: The version of the JSON format.
        analysis: The name of the analysis, such as "sif".
        version: The release of fem_crack that made the result.
        libraries: The versions of Python and of the numerical libraries, by name.
        units: The unit of each kind of quantity. They do not depend on the case's [units].
        warnings: Reasons to distrust the numbers.
        notes: What was assumed, or was not checked.
        partial: Whether the run was cut short, by a failure or an interruption.
        case: The case as it was stated, or None for an analysis that had none.
        options: The file and the options that were given to an analysis of a data file.

    Example:
        >>> case = fem_crack.load_case(fem_crack.example("ct"), {"solve.k": "handbook"})
        >>> result = fem_crack.sif(case)
        >>> result.analysis, result.format, result.units["K"]
        ('sif', 1, 'MPa*sqrt(m)')
    """

    format: int = FORMAT
    analysis: str
    version: str = __version__
    libraries: dict[str, str] = Field(default_factory=lambda: dict(_versions()))
    units: dict[str, str] = UNITS
    warnings: list[str] = []
    notes: list[str] = []
    partial: bool = False
    case: dict[str, Any] | None = None
    options: dict[str, Any] = {}
    _attachments: Attachments = PrivateAttr(default_factory=Attachments)

    @property
    def attachments(self) -> Attachments:
        """What travels with the result outside its JSON. It is for the package's own use."""
        return self._attachments

    def inner_result(self) -> "Result | None":
        """Return one of the results that this one holds, as a sweep does, for a report to show."""
        return None

    def to_json(self) -> str:
        """Return the result as strict JSON, in which whatever is unknown is null."""
        return "".join(self.json_parts())

    def json_parts(self) -> Iterator[str]:
        """Yield the JSON in pieces, so that a large result need not be held whole."""
        yield self.model_dump_json(indent=2)

    # These import the output package only when called, since that package imports this one.

    def field(self, step: int = -1) -> "StressField":
        """Return the displacements and stresses of one state, solving a mesh fine enough for them.

        Args:
            step: The state's number, from 0 or, if negative, from the end. The states are the
                lengths of `sif`, the steps of `grow`, and the trough and the peak of `closure`.

        Returns:
            A `Field`, in mm and MPa.

        Raises:
            InputError: If the result has no such state, or no finite elements at all.
            SolveError: If meshing or solving fails.
        """
        return import_module("fem_crack.output.states").field_of(self, step)

    def table(self, name: str | None = None) -> dict[str, list[Any]]:
        """Return one of the result's tables, as `pandas.DataFrame` and `polars.DataFrame` take it.

        Args:
            name: The table that `save` writes as NAME.csv, or None for the main one.

        Returns:
            A list of values for each column, with None for what is unknown. A column has the name
            of its heading in the CSV file, less the unit. The units are the JSON's, whatever the
            case's [units]: mm, N and MPa, with K in MPa√m, J in kJ/m² and rates in m/cycle.

        Raises:
            InputError: If the result has no such table. The message lists those that it has.
        """
        return import_module("fem_crack.output.csv_table").named_columns(self, name)

    def plot(self, name: str | None = None, ax: "Axes | Iterable[Any] | None" = None) -> "Figure":
        """Draw one of the result's plots, in the case's units.

        Args:
            name: The plot that `save` writes as NAME.png, or None for the main one.
            ax: Matplotlib axes to draw in, or None for a new figure. Of a plot with several panels,
                one axes takes the main panel, and a sequence takes a panel each, in order.

        Returns:
            The Matplotlib figure that holds the plot.

        Raises:
            InputError: If the result has no such plot, or `ax` has more axes than it has panels.
        """
        return import_module("fem_crack.output.plots.figures").figure(self, name, ax)

    def _repr_html_(self) -> str:
        """Return the summary as HTML, for a notebook to show."""
        return import_module("fem_crack.output.report.templates").render("notebook", self)

    def __eq__(self, other: object) -> bool:
        """Return whether two results hold the same data, whatever their attachments."""
        return isinstance(other, Result) and self.model_dump() == other.model_dump()

    def __repr_args__(self) -> Any:
        """Return the fields that `repr` shows, which are all but the long and the routine ones."""
        return [(key, value) for key, value in super().__repr_args__() if key not in _QUIET]


_QUIET = {"format", "analysis", "version", "libraries", "units", "case", "options", "laws", "steps"}
_QUIET |= {"law_curves", "exceedances"}


def _array(kind: type) -> PlainValidator:
    """Return a validator that turns a field's value into a NumPy array of that type."""
    return PlainValidator(lambda values: np.asarray(values, dtype=kind))


def _to_lists(values: Any) -> Any:
    """Return an array as nested lists, with None in place of NaN."""
    gaps = np.isnan(values)
    return (np.where(gaps, np.array(None), values) if gaps.any() else values).tolist()


FloatArray = Annotated[Floats, _array(float), PlainSerializer(_to_lists)]
IntArray = Annotated[Ints, _array(np.int64), PlainSerializer(_to_lists)]


class FilesResult(Result):
    """The result of a command whose only product is files.

    Attributes:
        files: The paths that were written.
    """

    files: list[str]
