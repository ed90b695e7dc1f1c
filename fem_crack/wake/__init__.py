"""Plasticity-induced crack closure, simulated cycle by cycle."""
