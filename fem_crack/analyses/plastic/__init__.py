"""`plastic`: J and the openings of a plane part past yield, and its limit load."""
