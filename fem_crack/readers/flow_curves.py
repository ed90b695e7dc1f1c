"""A table of true stress against strain."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np

from fem_crack.case.case import Tables
from fem_crack.case.data_tables import Numbers
from fem_crack.case.material_curves import CurveFile
from fem_crack.core import units, vocabulary
from fem_crack.core.arrays import Floats
from fem_crack.core.display import show_stress
from fem_crack.core.errors import InputError, error_context
from fem_crack.geometry.flow_curve import FlowCurve
from fem_crack.readers.curves import column_size
from fem_crack.readers.tables import choice
from fem_crack.readers.tables.columns import Column, Remarks
from fem_crack.readers.tables.files import read_table

_CURVE = choice.Form(
    roles={
        "strain": ("strain",),
        "plastic_strain": ("plastic_strain",),
        "stress": ("true_stress",),
    },
    order=("strain", "stress"),
    headings="true strain (or plastic strain) and true stress",
    stands_for={"plastic_strain": "strain"},
    harmless=frozenset({"strain", "force", "displacement"}),
)
_ENGINEERING = re.compile(
    r"(?<![a-z])(eng|engg?r?|engineering|nominal|nom|technical)(?![a-z])|^eng", re.I
)
_ELASTIC = 0.1  # a point whose plastic strain is under this share of its whole one is elastic
_LARGEST_STRAIN = 4.0


def read_flow_curve(
    source: Numbers | CurveFile, E: float, tables: Tables, folder: Path, remarks: Remarks
) -> FlowCurve:
    """Return the curve of a material whose modulus is E in MPa, and add to `remarks`."""
    bare = tables.units.bare()[units.STRESS]
    if isinstance(source, Numbers):
        own, (strains, stresses), is_plastic = Remarks(), source.values.T * [[1], [bare]], None
        curve = _checked(strains, stresses, is_plastic, E, own)
        remarks.add(own, "material.curve")
        return curve
    with error_context(source.file):
        table = read_table(source, folder, tables.solve.max_file_size)
        table = replace(table, columns=list(map(_with_its_whole_name, table.columns)))
        named = [column for column in table.columns if _ENGINEERING.search(column.name)]
        try:
            found = choice.choose(table, _CURVE, source.columns)
            role = next((role for role in ("plastic_strain", "strain") if role in found), None)
            if not (role and "stress" in found):
                raise choice.unclear_headings(table, _CURVE)
        except InputError:
            _refuse_engineering(named)
            raise
        strain, stress = found[role], found["stress"]
        _refuse_engineering([column for column in named if column in (strain, stress)])
        own = choice.account(table, _CURVE, {role: strain, "stress": stress}, source.columns, named)
        size = vocabulary.strain_size(strain.unit) if strain.unit not in ("", "-") else 1.0
        if not size:
            raise InputError(f"column {strain} is in '{strain.unit}', which is no unit of strain")
        stresses = stress.measured() * (column_size(stress, None, units.STRESS, "") or bare)
        is_plastic = role == "plastic_strain" if strain.name or source.columns else None
        curve = _checked(size * strain.measured(), stresses, is_plastic, E, own)
    remarks.add(own, source.file or "material.curve")
    return curve


def _with_its_whole_name(column: Column) -> Column:
    """Return the column with "strain" in its name, where that word was read as its unit."""
    if column.unit.lower() != "strain":
        return column
    name = column.name if "strain" in column.name.lower() else f"{column.name} strain".strip()
    return replace(column, name=name, unit="")


def _refuse_engineering(columns: list[Column]) -> None:
    if columns:
        raise InputError(
            f"column {columns[0]} holds engineering values, and true ones are needed. Up to the "
            "tensile strength, true stress is s (1 + e) and true strain is ln(1 + e)"
        )


def _checked(
    strains: Floats, stresses: Floats, is_plastic: bool | None, E: float, remarks: Remarks
) -> FlowCurve:
    """Return rows as a curve, or refuse them. Strain that starts at zero under load is plastic."""
    if strains.max() > _LARGEST_STRAIN or min(strains.min(), stresses.min()) < 0:
        raise InputError(
            f"its strains run from {strains.min():.4g} to {strains.max():.4g}; give rows of "
            "[strain, stress] in tension, with strain as a ratio or headed [%]"
        )
    for values, what in ((strains, "strain"), (stresses, "stress")):
        if (falls := np.flatnonzero(np.diff(values) < 0)).size:
            raise InputError(
                f"the {what} falls after row {falls[0] + 1}, at "
                f"{show_stress(stresses[falls[0]], 5)}. A true curve never does: smooth it, or end "
                "it at the tensile strength and convert engineering values"
            )
    strains, stresses = strains[stresses > 0], stresses[stresses > 0]
    if not len(stresses):
        raise InputError("holds no stress; give rows of [strain, stress]")
    if not is_plastic and strains[0] == 0:
        remarks.notes.append("Its strain is zero under stress, and so was taken as plastic strain.")
    elif not is_plastic:
        strains, stresses = _past_yield(strains, stresses, E)
    if strains[0] > 0:
        strains, stresses = np.append(0.0, strains), np.append(stresses[0], stresses)
    # Of points at one plastic strain, the last holds.
    strains = np.maximum.accumulate(strains)
    is_last = np.append(np.diff(strains) > 0, True)
    remarks.notes.append(f"Past a plastic strain of {strains[-1]:.3g}, it hardens no further.")
    return FlowCurve(np.array([strains[is_last], stresses[is_last]]))


def _past_yield(strains: Floats, stresses: Floats, E: float) -> tuple[Floats, Floats]:
    """Return the plastic strains and the stresses from the last point that is elastic."""
    plastic = strains - stresses / E
    if (plastic < -0.25 * strains).any():
        raise InputError(
            f"it is far steeper than E, which is {show_stress(E, 4)}; check the units, or head the "
            "column plastic strain"
        )
    if plastic[0] > 10 * strains[0] / 11 and len(strains) > 1 and stresses[1] > 1.5 * stresses[0]:
        raise InputError(
            "it starts far less steeply than E; is its strain in per cent? Head it [%]"
        )
    elastic = np.flatnonzero(plastic < np.minimum(_ELASTIC * strains, 1e-4))
    if not elastic.size:
        return plastic, stresses
    return np.append(0.0, plastic[elastic[-1] + 1 :]), stresses[elastic[-1] :]
