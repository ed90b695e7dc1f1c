"""A solid to a cracked, graded mesh of ten-node tetrahedra."""
