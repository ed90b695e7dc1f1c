"""Many runs: grids over any analysis, scatter of the life, and the inverse questions."""
