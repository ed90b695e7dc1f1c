"""Laboratory records to growth rates, laws and toughness."""
