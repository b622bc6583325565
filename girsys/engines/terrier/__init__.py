"""Terrier, from the jars that PyTerrier fetches: terms alone."""
