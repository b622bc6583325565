"""What a build did."""

from dataclasses import dataclass

from girsys.errors import InputError


@dataclass(frozen=True, slots=True)
class Summary:
    """`read` is `indexed` plus the records in `skipped`, and `size` is what the index now holds.

    Each indexed document was `annotated` now, `reused` from earlier work, or had its filter `imported`.
    `replaced` counts those whose id the index already had. `empty` names those with no term to search by.
    `dated` counts the sources' documents that have a date, and `reading` says which of their fields were used.
    """

    location: str
    read: int
    indexed: int
    skipped: tuple[InputError, ...]
    empty: tuple[str, ...]
    annotated: int
    reused: int
    imported: int
    replaced: int
    size: int
    seconds: float
    dated: int = 0
    reading: str = ""

    def __str__(self) -> str:
        counts = {"empty": len(self.empty), "replaced": self.replaced, "with imported filters": self.imported}
        counts["annotated earlier"] = self.reused
        notes = ", ".join(f"{count:,} {name}" for name, count in counts.items() if count)
        return (
            f"Read {self.read:,}, indexed {self.indexed:,}{f' ({notes})' if notes else ''}, "
            f"skipped {len(self.skipped):,}, in {self.seconds:.1f} s.\n"
            f"{self.location} holds {self.size:,} document{'' if self.size == 1 else 's'}."
        )
