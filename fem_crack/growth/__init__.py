"""Closure, retardation and life integration."""
