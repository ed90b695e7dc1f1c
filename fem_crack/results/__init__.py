"""Results as plain data. Attributes have the names and the units of the JSON."""
