"""The failure assessment diagram: its lines, and the place of a flaw on it."""
