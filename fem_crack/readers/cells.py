"""What one cell of a text table is: a number in some notation, a hole, a heading or a unit."""

import re
from collections.abc import Iterable

from fem_crack.model import units
from fem_crack.model.errors import InputError

_EXPONENT = r"(?:[eEdD][-+]?\d+)?"
_GROUPS = {".": r"[, '’_]", ",": r"[. '’_]"}
_NOTATIONS = {
    mark: re.compile(
        rf"[-+]?(?:(?:\d+|[1-9]\d{{0,2}}(?:{groups}\d{{3}})+)(?:\{mark}\d*)?|\{mark}\d+){_EXPONENT}",
        re.ASCII,
    )
    for mark, groups in _GROUPS.items()
}
_HOLE = re.compile(
    r"[-+]?(nan|inf(inity)?)|n/?a|null|none|#[A-Z/0]+[!?]|#N/?[AV]|#{3,}|-+|\?+", re.I
)
_TYPOGRAPHY = str.maketrans(
    {"−": "-", "–": "-", "\xa0": " ", "\u202f": " ", "\u2009": " ", "\u200b": "", "\ufeff": ""}
)
_OTHER_UNITS = re.compile(
    r"s|sec|ms|min|h|hz|g|m/s\^?[2²]?|v|mv|%|-|°c|strain|microstrain|[µμu](ε|e|strain|m/m)|mm/mm|m/m",
    re.I,
)
ALSO_NAMES = ("min", "cycles", "cycle")
_BRACKETED = re.compile(r"(.*?)[\s,/_]*(?:\[(.*)\]|\((.*)\)|\{(.*)\})")


def tidy(cell: str) -> str:
    return (cell if cell.isascii() else cell.translate(_TYPOGRAPHY)).strip().removeprefix("'")


def is_number(cell: str) -> bool:
    return any(notation.fullmatch(cell) for notation in _NOTATIONS.values())


def is_hole(cell: str) -> bool:
    return not cell or bool(_HOLE.fullmatch(cell))


def parse(cell: str, mark: str) -> float | None:
    if not _NOTATIONS[mark].fullmatch(cell):
        return None
    plain = re.sub(_GROUPS[mark], "", cell).replace(",", ".")
    return float(plain.replace("d", "e").replace("D", "e"))


def decimal_mark(cells: Iterable[tuple[int, str]], delimiter: str | None, flag: str) -> str:
    """From the first cell, given with its line, that only one notation can read."""
    doubtful: dict[str, tuple[int, str]] = {}
    hundreds = False
    for line, cell in cells:
        hundreds = hundreds or bool(re.fullmatch(r"[-+]?\d{3}", cell))
        if "," in cell or "." in cell:
            readers = [mark for mark, notation in _NOTATIONS.items() if notation.fullmatch(cell)]
            if len(readers) == 1:
                return readers[0]
            if readers:
                doubtful.setdefault("," if "," in cell else ".", (line, cell))
    # Points may group thousands beside semicolons, or beside whole hundreds.
    if unsettled := doubtful.get(",") or ((delimiter == ";" or hundreds) and doubtful.get(".")):
        line, cell = unsettled
        raise InputError(
            f"line {line}: '{cell}' may be {parse(cell, '.'):g} or {parse(cell, ','):g}; say "
            f"which is the decimal mark with {flag}"
        )
    return "."


def is_unit(text: str) -> bool:
    return bool(_OTHER_UNITS.fullmatch(text)) or (
        units.is_known(text) and not re.fullmatch(r"[nN]\d+", text)  # which numbers a specimen
    )


def unit_in(cell: str) -> str | None:
    """The unit, if the cell holds nothing else."""
    match = _BRACKETED.fullmatch(cell)
    if match and not match[1]:
        return (match[2] or match[3] or match[4] or "").strip()
    return cell if not cell or is_unit(cell) else None


def split_heading(heading: str) -> tuple[str, str]:
    """The name and the unit of "a [in]", "a (in)", "a / in", "a in mm" or "force_kN"."""
    match = _BRACKETED.fullmatch(re.sub(r"\bin\.(?=[)\]])", "in", heading))
    if match and (match[3] is None or is_unit(match[3].strip())):
        return match[1].removesuffix(" in"), (match[2] or match[3] or match[4] or "").strip()
    for gap in re.finditer(r"\s+in\s+|\s*[/,]\s*|[\s_]+", heading):
        name, unit = heading[: gap.start()], heading[gap.end() :]
        if name and is_unit(unit) and unit.lower() not in ALSO_NAMES:
            return name, unit
    return (match[1], match[3].strip()) if match and match[1] and "/" in match[3] else (heading, "")
