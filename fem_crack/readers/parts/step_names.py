"""The names that a STEP file gives its faces, which Gmsh does not pass on."""

import re

_STRING = r"'(?:[^']|'')*'"
_STRING_OR_COMMENT = re.compile(r"('[^']*')|/\*.*?\*/", re.DOTALL)
_FACE = re.compile(rf"#(\d+)\s*=\s*(?:ADVANCED_FACE|FACE_SURFACE)\s*\(\s*({_STRING})", re.I)
_BODY = re.compile(
    r"#(\d+)\s*=\s*(MANIFOLD_SOLID_BREP|BREP_WITH_VOIDS|SHELL_BASED_SURFACE_MODEL)"
    rf"\s*\(\s*(?:{_STRING})?[^;]*;",
    re.I,
)
_ESCAPE = re.compile(r"\\X2\\((?:[0-9A-F]{4})+)\\X0\\|\\X\\([0-9A-F]{2})")
_UNNAMED = ("", "NONE")


def named_faces(text: str) -> tuple[list[str], str]:
    """Return the named faces' names, and a STEP file that holds just those faces, in that order.

    They take the place of the file's solid, and so keep its unit and its place in any assembly.
    """
    text = _STRING_OR_COMMENT.sub(lambda match: match[1] or "", text)
    stated = ((number, _decoded(name)) for number, name in _FACE.findall(text))
    faces = {number: name for number, name in stated if name not in _UNNAMED}
    bodies = _BODY.findall(text)
    if not faces or not bodies:
        return [], ""
    host = min(bodies, key=lambda body: body[1].upper().startswith("SHELL"))[0]
    free = max(map(int, re.findall(r"#(\d+)\s*=", text))) + 1
    shells = {f"#{free + index}": number for index, number in enumerate(faces)}

    def replacement(body: re.Match[str]) -> str:
        if body[1] != host:
            return f"#{body[1]}=CARTESIAN_POINT('',(0.,0.,0.));"
        lines = [f"#{host}=SHELL_BASED_SURFACE_MODEL('',({','.join(shells)}));"]
        lines += [f"{shell}=OPEN_SHELL('',(#{face}));" for shell, face in shells.items()]
        return "\n".join(lines)

    return list(faces.values()), _BODY.sub(replacement, text)


def _decoded(string: str) -> str:
    """Return a quoted STEP string as text. A line may break anywhere in it."""

    def letters(match: re.Match[str]) -> str:
        return bytes.fromhex(match[1] or f"00{match[2]}").decode("utf-16-be", "replace")

    return _ESCAPE.sub(letters, string[1:-1].replace("\n", "").replace("''", "'")).strip()
