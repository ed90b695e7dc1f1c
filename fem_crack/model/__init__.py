"""What a user states: part, crack, material and load, with their units and errors."""
