"""A cracked plane body past yield: its limit load, its path under rising load, and its J."""
