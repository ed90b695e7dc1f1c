"""The warning for a key that describes the part, crack, material or load, and that a run ignores.

Each command says which keys it models. Every other such key earns the warning, so a new key is
reported until an analysis declares it.
"""

from collections.abc import Iterable, Iterator, Mapping
from fnmatch import fnmatchcase
from functools import lru_cache
from typing import Any

from fem_crack.case.case import Case

# What describes the problem to every command. The rest of a case belongs to some commands only.
_PHYSICAL = (
    *(f"{table}.*" for table in ("part", "material", "crack", "load", "support", "residual")),
    "weld.*",
    "mesh.*",
    "zone.material.*",
    "zone.thickness",
    "surface.vessel*",
    "surface.misalignment_stress",
)
_HINTS = {
    "surface.vessel*": (
        "The wall is taken as flat. Bulging can make K far higher, and the critical crack far "
        'shorter: state the vessel as part.kind = "cylinder".'
    ),
    "*material.hardening_modulus": (
        'It serves `closure`, unless closure.hardening is "ramberg-osgood".'
    ),
    "*material.cyclic_*": 'They serve `closure`, with closure.hardening = "ramberg-osgood".',
    "load.history": "Each load acts once, at its stated value.",
    "*material.density": "It serves a load's rpm or acceleration.",
    "*material.expansion": "It serves a load's temperature.",
    "*growth.wheeler_exponent": 'It serves retardation = "wheeler".',
    "*growth.shutoff_ratio": 'It serves retardation = "willenborg".',
    "*growth.plastic_zone": "It serves retardation.",
    "*growth.alpha": 'Newman\'s function serves NASGRO and closure = "newman".',
    "*growth.peak_over_flow": 'Newman\'s function serves NASGRO and closure = "newman".',
    "*growth.closure_factor": "It cancels when fitted_ratio is given.",
    "surface.*_toughness": "It serves King's models alone; growth takes material.toughness.",
    "mesh.*": (
        "`sif` by plane finite elements takes all of [mesh]. `mesh` takes all but order = 1, and "
        "`convergence` the sizes."
    ),
    "assessment.bending": "It serves a surface flaw in a flat plate.",
    "*material.J_R": "It serves `assess`.",
    "*material.curve": 'It serves `plastic`, and assessment.method "bs7910-2" and "fe".',
    "*material.ramberg_osgood": 'It serves `plastic`, and assessment.method "bs7910-2" and "fe".',
    "continuing.*": "It serves through cracks in a plane part, by finite elements.",
    "solve.path": "A 3D crack stays in its plane.",
    "solve.k": "Convergence is that of the finite elements.",
    "cycles.scale": "Scale [load] instead.",
    "stop.*": "For a weld, weld.repeats sets the passes.",
}


def case_warnings(case: Case, modelled: Iterable[str], own: Iterable[str] = ()) -> list[str]:
    """Return the warnings from reading the case, and those for the keys that a run ignores.

    Both arguments hold dotted keys or patterns such as "load.*", in which arrays of tables have
    no index unless one entry is meant. A pattern that starts with "!" takes keys back out.
    `own` are the keys, beyond the physical ones, that a user would expect this command to use.
    """
    modelled, expected = tuple(modelled), (*_PHYSICAL, *own)
    by_hint: dict[str, list[str]] = {}
    for key, forms in _stated_keys(case.stated):
        if _matches(forms, expected) and not _matches(forms, modelled):
            hint = next((text for form, text in _HINTS.items() if _matches(forms, (form,))), "")
            by_hint.setdefault(hint, []).append(key)
    return [*case.warnings, *(_warning(keys, hint) for hint, keys in by_hint.items())]


def _warning(keys: list[str], hint: str) -> str:
    """Return the warning that these keys are not modelled, followed by the hint."""
    subject = "is" if len(keys) == 1 else "are"
    return f"{', '.join(keys)} {subject} not modelled in this run. {hint}".rstrip()


@lru_cache(maxsize=4096)  # a sweep asks the same in every run
def _matches(forms: tuple[str, ...], patterns: tuple[str, ...]) -> bool:
    """Return whether the last pattern that fits any form of a key takes it in."""
    verdict = False
    for pattern in patterns:
        if any(fnmatchcase(form, pattern.removeprefix("!")) for form in forms):
            verdict = not pattern.startswith("!")
    return verdict


def _stated_keys(stated: Mapping[str, Any]) -> Iterator[tuple[str, tuple[str, ...]]]:
    """Yield each key as the user would write it, and its forms with and without an index."""
    for name, value in stated.items():
        entries = value if isinstance(value, list) else [value]
        for index, table in enumerate(entries):
            for key in _keys_in(table, nested=name == "zone"):
                plain, indexed = f"{name}.{key}", f"{name}.{index}.{key}"
                yield indexed if len(entries) > 1 else plain, (plain, indexed)


def _keys_in(table: Any, nested: bool) -> Iterator[str]:
    """Yield a table's keys and, if `nested`, those of its material and its law in their place."""
    for key, value in table.items() if isinstance(table, Mapping) else ():
        if nested and key in ("material", "growth"):
            yield from (f"{key}.{inner}" for inner in _keys_in(value, nested=False))
        else:
            yield key
