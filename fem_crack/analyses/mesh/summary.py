"""A part's names and holes as a table."""

from fem_crack.analyses.mesh.result import Box, MeshResult
from fem_crack.results.display import display_of
from fem_crack.results.text_table import Parts, TextTable

_MOST_HOLES = 20


def summary(result: MeshResult) -> Parts:
    """Return a table of where the part, its holes and its names are, and the mesh's size."""
    length = display_of(result).length
    size = max(high - low for low, high in zip(*result.bounds, strict=True))

    def spans(bounds: Box | None) -> list[str]:
        """Return the range of each coordinate as text, without rounding noise."""
        ranges = zip(*bounds, strict=True) if bounds else [(), ()]
        rounded = ([length.show(round(v / size, 7) * size + 0.0) for v in ends] for ends in ranges)
        return [" to ".join(dict.fromkeys(ends)) for ends in rounded]

    holes = "" if result.holes is None else f"{result.holes} hole(s)"
    rows = [["(the part)", holes, *spans(result.bounds)]]
    for low, high in result.hole_bounds[:_MOST_HOLES]:
        x, y = ((a + b) / 2 for a, b in zip(low, high, strict=True))
        rows.append(["(a hole)", f"at {', '.join(spans(((x, y), (x, y))))}", *spans((low, high))])
    rows += [[place.name, place.kind, *spans(place.bounds)] for place in result.places]
    axes = "xyz"[: len(result.bounds[0])]
    parts: Parts = [TextTable(["name", "", *map(length.label, axes)], rows, labelled=True), ""]
    if result.faces:
        parts += [_faces(result), ""]
    kind = "six-node triangles" if axes == "xy" else "ten-node tetrahedra"
    return [*parts, f"{result.elements:,} {kind}, {result.nodes:,} nodes"]


def _faces(result: MeshResult) -> TextTable:
    """Return each face of a file's solid, with a point that a case can choose it by."""
    length = display_of(result).length
    rows = [
        [
            str(face.number),
            ", ".join(face.names),
            face.surface,
            f"{face.area / length.size**2:.5g}",
            f"[{', '.join(length.show(x, 6) for x in face.point)}]",
        ]
        for face in result.faces
    ]
    headings = ["face", "name", "surface", f"area [{length.name}²]", length.label("face_near")]
    return TextTable(headings, rows, labelled=True)
