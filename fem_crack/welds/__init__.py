"""Stresses in weld groups, and damage by S-N curves."""
