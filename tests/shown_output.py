"""Compare the output that a page of the manual shows with what was really printed.

Words must be the same, spacing need not be, and a line of "..." stands for any lines. Numbers may
differ by as much as another version of Gmsh moves them, or by the ± shown; see `agrees`.
"""

import re
from decimal import Decimal

NUMBER = re.compile(r"(± )?((?<![\w.])[-+]?\d+(?:,\d{3})*(?:\.\d+)?(?:e[-+]\d+)?)( ?%)?")
OWN_ERROR = re.compile(r"(?: [^\s\d,]+)?,? ± (\d+(?:\.\d+)?) ?%")  # after a number and any unit
RELATIVE = Decimal("0.002")  # twice the default tolerance of K
PERCENTAGE_POINTS = Decimal("0.1")  # that tolerance, in a difference that is given in per cent
MESH_NOISE = Decimal("0.03")  # the most of a number's own ± by which another mesh may move it
ERROR_FACTOR = 3  # an estimate of the error belongs to its mesh


def value_of(number):
    return Decimal(number[2].replace(",", ""))


def own_error(number):
    """Return the relative error that is shown after a match of NUMBER, up to MESH_NOISE."""
    found = OWN_ERROR.match(number.string, number.end())
    return min(Decimal(found[1] if found else 0) / 100, MESH_NOISE)


def agrees(shown, printed):
    """Return whether two matches of NUMBER are the same, within what suits the one shown."""
    wanted, found = value_of(shown), value_of(printed)
    if (shown[1], shown[3]) != (printed[1], printed[3]):
        return False
    if shown[1]:
        return wanted / ERROR_FACTOR <= found <= wanted * ERROR_FACTOR
    if shown[3] and shown[2][0] in "+-":
        return abs(found - wanted) <= PERCENTAGE_POINTS
    # Rounding may tip the last decimal either way. A small whole number is a count or an input.
    exponent = wanted.as_tuple().exponent
    is_rounded = exponent < 0 or "e" in shown[2]
    last_decimal = Decimal(10) ** exponent if is_rounded else 0
    return abs(found - wanted) <= max(max(RELATIVE, own_error(shown)) * abs(wanted), last_decimal)


def same_line(shown, printed):
    numbers = zip(NUMBER.finditer(shown), NUMBER.finditer(printed), strict=False)
    same_words = NUMBER.sub("\0", shown) == NUMBER.sub("\0", printed)
    return same_words and all(agrees(*pair) for pair in numbers)


def lines_of(text):
    """Return the lines that are not blank, with single spaces and with tables' rules cut short."""
    lines = (" ".join(re.sub("─+", "─", line).split()) for line in text.splitlines())
    return [line for line in lines if line]


def matches(shown, printed):
    """Return whether the printed text is what the shown text says that it is."""
    lines = lines_of(printed)
    reached = {0}  # the numbers of printed lines that the shown ones so far can account for
    for line in lines_of(shown):
        if line == "..." and reached:
            reached = set(range(min(reached), len(lines) + 1))
        else:
            reached = {at + 1 for at in reached if at < len(lines) and same_line(line, lines[at])}
    return len(lines) in reached
