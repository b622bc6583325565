"""A model's own tokenizer, with its cut and padding set once, under either API of the `tokenizers` library."""

import json
from pathlib import Path
from typing import Any

# No token of ordinary text is longer, so the rest of a huge text need not be tokenised only to be cut.
_CHARACTERS_A_TOKEN = 16


class Tokenizer:
    def __init__(self, path: Path, most_tokens: int):
        import tokenizers

        described = json.loads(path.read_bytes())
        described["padding"] = None
        # LongestFirst, as cutting only the second text fails when the first is too long by itself.
        cut = {"direction": "Right", "max_length": most_tokens, "strategy": "LongestFirst", "stride": 0}
        described["truncation"] = cut
        # So "[SEP]" in a document stays text. The template that adds the real one has its id.
        described["added_tokens"] = [token for token in described.get("added_tokens", []) if not token["special"]]
        loaded = tokenizers.Tokenizer.from_str(json.dumps(described))
        self._tokenizer: Any = loaded.compile() if hasattr(loaded, "compile") else loaded
        self._most_characters = most_tokens * _CHARACTERS_A_TOKEN

    def encode(self, *texts: str) -> tuple[list[int], list[int]]:
        """The token ids of one text or a pair, and which of the two each belongs to."""
        # A lone surrogate, as from a command line that is not UTF-8, becomes a question mark.
        clean = [text[: self._most_characters].encode(errors="replace").decode() for text in texts]
        if len(clean) == 2 and hasattr(self._tokenizer, "decode_stream"):
            encoding = self._tokenizer.encode(tuple(clean))
        else:
            encoding = self._tokenizer.encode(*clean)
        return encoding.ids, encoding.type_ids
