"""Candidates, evidence and the weighting schemes."""

from pathlib import Path

DATA = Path(__file__).parent / "data"
