"""K, J and T: domain integrals, face displacements and the sources of K."""
