"""The measures: their names and their formulas."""
