"""A body to a cracked, graded mesh. The only place that imports gmsh."""
