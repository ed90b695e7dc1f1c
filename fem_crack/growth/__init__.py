"""Growth laws and life integration."""
