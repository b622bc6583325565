"""Lucene, from the jar that Pyserini ships: terms, places and periods."""
