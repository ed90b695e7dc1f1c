"""A mesh of tetrahedra to displacements."""
