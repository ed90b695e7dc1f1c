"""Load sequences: blocks and counted histories."""
