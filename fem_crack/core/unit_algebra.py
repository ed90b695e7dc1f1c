"""Products of named units, as sizes in a few base units.

Pint would do this too, but importing it takes longer than solving a crack.
"""

import ast
import operator
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

_NAME = re.compile(r"(?<![\d.])[^\W\d]\w*")
_OPERATORS = {ast.Mult: operator.mul, ast.Div: operator.truediv, ast.Pow: operator.pow}


@dataclass(frozen=True)
class Size:
    """A number times powers of base units."""

    number: float
    powers: Mapping[str, float]

    def __mul__(self, other: "Size") -> "Size":
        bases = {*self.powers, *other.powers}
        powers = {base: self.powers.get(base, 0) + other.powers.get(base, 0) for base in bases}
        return Size(self.number * other.number, powers)

    def __truediv__(self, other: "Size") -> "Size":
        return Size(self.number / other.number, (self * other ** Size(-1, {})).powers)

    def __pow__(self, exponent: "Size") -> "Size":
        powers = {base: power * exponent.number for base, power in self.powers.items()}
        return Size(self.number**exponent.number, powers)

    @property
    def is_dimensionless(self) -> bool:
        return all(abs(power) < 1e-9 for power in self.powers.values())


def evaluate(product: str, sizes: Mapping[str, Size]) -> Size:
    """Return the size of known names and numbers that are joined by *, / and ^."""

    def value(node: Any) -> Size:
        if isinstance(node, ast.BinOp):
            return _OPERATORS[type(node.op)](value(node.left), value(node.right))
        if isinstance(node, ast.Constant) and isinstance(node.value, str):
            return sizes[node.value]
        return Size(float(ast.literal_eval(node)), {})

    # Names are quoted, since "in" is a word of Python's; and Python has no leading zeros.
    quoted = _NAME.sub(lambda name: repr(name[0]), re.sub(r"(\^-?)0(?=\d)", r"\1", product))
    return value(ast.parse(quoted.replace("^", "**"), mode="eval").body)


def defined(lines: Iterable[str]) -> dict[str, Size]:
    """Return each name's size, from lines of "name = product = alias…". A base's product is "*"."""
    sizes: dict[str, Size] = {}
    for line in lines:
        name, product, *aliases = line.split(" = ")
        size = Size(1.0, {name: 1}) if product == "*" else evaluate(product, sizes)
        sizes |= dict.fromkeys([name, *aliases], size)
    return sizes
