"""The cracks, loads and supports of a case, placed on a solid."""
