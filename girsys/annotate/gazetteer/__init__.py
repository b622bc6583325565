"""Places by name and by id: compiled once into a file, then opened in milliseconds."""
