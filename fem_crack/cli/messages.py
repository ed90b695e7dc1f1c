"""Lines on standard error."""

import sys


def plain(text: str) -> str:
    """Users' text without the control characters that a terminal would obey."""
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)


def say(kind: str, message: object) -> None:
    print(f"{kind}: {plain(str(message))}", file=sys.stderr)
