"""A material's resistance to ductile tearing, from a law, from rows or from a file."""

import math
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from fem_crack.case.case import Tables
from fem_crack.case.data_tables import Numbers
from fem_crack.case.material_curves import CurveFile, TearingLaw
from fem_crack.core import units
from fem_crack.core.arrays import Floats
from fem_crack.core.errors import InputError, error_context
from fem_crack.core.schema import validate
from fem_crack.core.toml_files import read_toml
from fem_crack.readers.curves import column_size
from fem_crack.readers.tables import choice
from fem_crack.readers.tables.columns import Remarks
from fem_crack.readers.tables.files import read_table

_TEARING = choice.Form(
    roles={"tearing": ("tearing", "extension"), "J": ("J",)},
    order=("tearing", "J"),
    headings="Δa and J",
    harmless=frozenset({"force", "displacement", "compliance"}),
)


@dataclass(frozen=True, eq=False)
class TearingCurve:
    """J in N/mm against the tearing Δa in mm, straight in their logarithms between points."""

    logs: Floats  # [(ln Δa, ln J), point]
    longest: float  # the Δa that the data back

    def at(self, extension: float) -> float:
        x, (xs, ys) = math.log(extension), self.logs
        after = int(np.clip(np.searchsorted(xs, x), 1, len(xs) - 1))
        slope = (ys[after] - ys[after - 1]) / (xs[after] - xs[after - 1])
        return math.exp(ys[after] + slope * (x - xs[after]))


def read_tearing_curve(
    source: TearingLaw | Numbers | CurveFile, tables: Tables, folder: Path, remarks: Remarks
) -> TearingCurve:
    """Return the curve that material.J_R states, and add to `remarks` how it was read."""
    bare = tables.units.bare()[units.LENGTH]
    if isinstance(source, TearingLaw):
        logs = np.array([[0.0, 1.0], math.log(source.C1) + np.array([0.0, source.C2])])
        return TearingCurve(logs, source.max_extension or math.inf)
    if isinstance(source, Numbers):
        _say_bare_units(tables, "Δa", "J", remarks=remarks)
        return _through(source.values[:, 0] * bare, source.values[:, 1], remarks)
    with error_context(source.file):
        if source.file and source.file.lower().endswith(".toml"):
            saved = read_toml(folder / source.file).get("material", {})
            if not isinstance(saved, dict) or not isinstance(saved.get("J_R"), dict):
                raise InputError("holds no J_R; name a material.toml or a curve.csv from `jr`")
            return read_tearing_curve(validate(TearingLaw, saved["J_R"]), tables, folder, remarks)
        table = read_table(source, folder, tables.solve.max_file_size)
        found = choice.choose(table, _TEARING, source.columns)
        if len(found) < 2:
            raise choice.unclear_headings(table, _TEARING)
        flags = [c for c in (*table.labels, *table.columns) if c.name.lower() == "qualified"]
        own = choice.account(table, _TEARING, found, source.columns, flags)
        extensions, J = (
            found[role].measured() * (column_size(found[role], None, dimension, "") or size)
            for role, dimension, size in (("tearing", units.LENGTH, bare), ("J", units.ENERGY, 1))
        )
        bare_roles = (role for role in found if not found[role].written_unit)
        _say_bare_units(tables, *({"tearing": "Δa"}.get(r, r) for r in bare_roles), remarks=own)
        for flag in flags:
            texts = flag.texts() if flag.texts else map(str, flag.values().astype(int))
            is_kept = np.array([text.lower() in ("true", "1", "yes") for text in texts])
            extensions, J = extensions[is_kept], J[is_kept]
            own.notes.append(f"Only its {len(J)} qualified points were used.")
        curve = _through(extensions, J, own)
    remarks.add(own, source.file or "material.J_R")
    return curve


def _say_bare_units(tables: Tables, *names: str, remarks: Remarks) -> None:
    """Say which units were assumed. Beside inches, a J in kJ/m² may well not be meant."""
    length = tables.units.length
    if names:
        words = (f"Δa in {length}" if name == "Δa" else "J in kJ/m²" for name in names)
        said = remarks.warnings if "J" in names and length in ("in", "inch") else remarks.notes
        said.append(f"J_R has {' and '.join(words)}. A file's headings may state other units.")


def _through(extensions: Floats, J: Floats, remarks: Remarks) -> TearingCurve:
    """Return the curve through points that rise, or else the power law that fits them."""
    is_kept = (extensions > 0) & (J > 0)
    logs = np.log([extensions[is_kept], J[is_kept]])
    if len(set(logs[0])) < 2:
        raise InputError("needs J at two or more extensions above zero, as rows of [Δa, J]")
    if (np.diff(logs[0]) <= 0).any() or (np.diff(logs[1]) < 0).any():
        power, factor = np.polyfit(logs[0], logs[1], 1)
        if power < 0:
            raise InputError("J falls as the crack tears; check the columns")
        logs = np.array([[0.0, 1.0], [factor, factor + power]])
        remarks.notes.append(
            f"Its points scatter, so J = {math.exp(factor):.4g} Δa^{power:.3g} was fitted."
        )
    return TearingCurve(logs, float(extensions.max()))
