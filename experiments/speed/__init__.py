"""The speed benchmark: girsys beside stock Pyserini and stock PyTerrier."""
