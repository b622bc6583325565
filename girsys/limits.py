"""Sizes past which input is refused at once. Each is well above real use."""

DOCUMENT_CHARACTERS = 10_000_000
LINE_CHARACTERS = 64_000_000
ID_CHARACTERS = 500
QUESTION_CHARACTERS = 100_000
NESTING = 100
DEPTH = 1_000_000
