"""Solids, their flat cracks and their fronts. Points in space are real arrays [..., 3]."""
