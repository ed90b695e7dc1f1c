"""Users' files to model data."""
