"""Candidates, evidence and the weighting schemes."""
