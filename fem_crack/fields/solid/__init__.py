"""Fields in 3D: stresses at the nodes of tetrahedra, the fronts' singular term, and probing."""
