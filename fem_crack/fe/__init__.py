"""A mesh to displacements and stresses, on scikit-fem."""
