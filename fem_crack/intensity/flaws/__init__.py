"""Handbook formulas for part-through cracks, and for the through cracks that they become."""
