"""Topics, qrels and runs as the laboratory takes them."""
