"""The [crack] table."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from fem_crack.core.schema import Direction, KeyProblem, Point, Size, SpacePoint, Table

# The keys that give each shape its size, the main one first. "ellipse" is a crack in a `solid`.
SIZES = {
    "through": ("length",),
    "corner": ("depth", "length"),
    "surface": ("depth", "half_length"),
    "embedded": ("height", "half_length", "ligament"),
    "ellipse": ("radii", "center", "normal", "axis"),
}
_SIZE_KEYS = tuple(dict.fromkeys(key for keys in SIZES.values() for key in keys))


class CrackTable(Table):
    """One [crack] table: a crack's shape, its size and, on your own part, its place."""

    shape: Literal["through", "corner", "surface", "embedded"] | None = None
    """Unless given, "surface" if there is a `half_length`, and otherwise "through"."""
    length: Size | None = None
    """A specimen's crack, or a corner crack along the face. Beside `points`, it cuts or extends."""
    points: Annotated[tuple[Point, ...], Field(min_length=2)] | None = None
    """A polyline, for an outline or a file."""
    mouth_near: Point | None = None
    """With a size: a straight crack, square to the boundary at its nearest point."""
    origin: Point | None = None
    """For an outline or a file: the point on the crack's line from which its length is measured."""
    depth: Size | None = None
    """A surface crack's depth, or a corner crack's size through the thickness."""
    half_length: Size | None = None
    """Half the length of a surface or embedded crack, or of a through crack in a cylinder."""
    height: Size | None = None
    """An embedded crack's whole size across the wall."""
    ligament: Size | None = None
    """From an embedded crack to the nearer face."""
    orientation: Literal["axial", "circumferential"] | None = None
    """The way that a cylinder's crack runs."""
    side: Literal["inner", "outer"] | None = None
    """The face of a cylinder that the crack is in, or that its `ligament` is measured from."""
    center: SpacePoint | None = None
    """In a `solid`: the centre of the ellipse, which the part cuts to the crack."""
    normal: Direction | None = None
    """In a `solid`: the direction square to the crack's plane."""
    axis: Direction | None = None
    """In a `solid`: the direction, in that plane, of the first radius."""
    radii: tuple[Size, Size] | None = None
    """In a `solid`: the ellipse's two half axes."""

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        if self.origin is not None and not self.is_drawn:
            raise KeyProblem(
                "origin", "goes with `points` or `mouth_near`; any other crack has its own origin"
            )
        if self.depth and not (self.half_length or self.shape or self.radii):
            raise KeyProblem(
                "half_length",
                "is missing; a surface crack has it beside its depth"
                + (', and a corner crack needs shape = "corner"' if self.length else ""),
            )
        if self.form == "through":
            self._check_through()
        else:
            self._check_part_through()
        return self

    def _check_through(self) -> None:
        if self.mouth_near is not None and (self.points or not self.length):
            raise KeyProblem("mouth_near", "takes a length, and no points")
        self._refuse_sizes_but("length", "half_length")
        if self.half_length or not self.points:
            self.exactly_one("length", "points", "half_length")

    def _check_part_through(self) -> None:
        if self.mouth_near is not None and self.points:
            raise KeyProblem("mouth_near", "places the crack, and so do `points`; drop one")
        if self.origin is not None:
            raise KeyProblem("origin", "goes with a through crack; any other has its own origin")
        if self.form == "ellipse" and (others := self.given("shape", "points", "mouth_near")):
            raise KeyProblem(others[0], "does not go with `radii`; the part cuts the ellipse")
        if self.form == "surface" and not self.shape and not self.depth:
            # King's models take a half length alone, and try every depth.
            self.exactly_one("length", "points", "half_length")
        self._refuse_sizes_but(*SIZES[self.form])
        for key in SIZES[self.form]:
            if getattr(self, key) is None and (self.form, key) != ("surface", "depth"):
                raise KeyProblem(key, f"is missing; {self._takes()}")
        if self.normal and self.axis:
            cosine = sum(a * b for a, b in zip(self.normal, self.axis, strict=True))
            if abs(cosine) > 5e-3:
                raise KeyProblem("axis", "must lie in the crack's plane, square to `normal`")

    def _refuse_sizes_but(self, *own: str) -> None:
        for key in self.given(*_SIZE_KEYS):
            if key not in own:
                hint = "" if self.shape or self.radii else "; set `shape` for another"
                raise KeyProblem(key, f"does not fit the shape: {self._takes()}{hint}")

    def _takes(self) -> str:
        name = {"ellipse": "a solid's", "embedded": "an embedded"}.get(self.form, f"a {self.form}")
        return f"{name} crack takes {', '.join(SIZES[self.form])}"

    @property
    def form(self) -> str:
        """The crack's shape, whether stated or not: a key of `SIZES`."""
        if self.given(*SIZES["ellipse"]):
            return "ellipse"
        return self.shape or ("surface" if self.half_length else "through")

    @property
    def is_drawn(self) -> bool:
        """Whether the case places the crack itself, rather than leaving that to a specimen."""
        return bool(self.points) or self.mouth_near is not None

    @property
    def main_size(self) -> float | None:
        """The length of its first tip in mm, if it states one. An ellipse's is from its centre."""
        if self.radii:
            return self.radii[1]
        return self.height / 2 if self.height else self.depth or self.length or self.half_length

    def resized(self, size: float) -> Self:
        """Return a crack of the same proportions and ligament, whose main size is that, in mm."""
        if not self.main_size:
            return self.model_copy(update={"length": size})
        factor = size / self.main_size
        keys = self.given("length", "depth", "half_length", "height")
        stated, main = {key: getattr(self, key) for key in keys}, self.main_size
        sizes: dict[str, object] = {
            key: size if own == main else size * own / main for key, own in stated.items()
        }
        if self.radii:
            sizes["radii"] = (factor * self.radii[0], size)
        return self.model_copy(update=sizes)
