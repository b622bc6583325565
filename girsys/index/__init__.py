"""Building, storing and opening indexes."""
