"""The page and the JSON API of gir serve."""
