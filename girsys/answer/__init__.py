"""When and where: from the best passages to a date and a place."""

from pathlib import Path

DATA = Path(__file__).parent / "data"
