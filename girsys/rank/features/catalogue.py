"""Which features each pass weighs, in groups, and the traits of the question on which their weights depend."""

from girsys.rank.features.table import factor_of

_TIMING = ("burst", "preceded", "echo", "followed", "same_day")
# By pass, the groups that it adds.
GROUPS = {
    "first": {
        "BM25": ("text", "any", "length"),
        "coverage": ("coverage", "exact", "whole", "predicate", "name"),
        "sentences": ("sentence", "lead", "early", "phrase"),
        "place": tuple(
            f"place_{name}"
            for name in "around inside literal near early share named all_named named_early named_share".split()  # noqa: SIM905
        ),
        "time": ("time_around", "time_inside", "time_published", "time_stated", "time_undisputed"),
        "day of asking": ("recent", "past"),
    },
    "fast": {
        "feedback": ("related", "related_any"),
        "timing": (*_TIMING, "later"),
        "wording": ("aftermath", "prospect"),
        "vectors": ("vector", "vector_best"),
    },
    "reader": {
        "reader": ("reader", "reader_yes", "reader_best", "reader_opening", "read"),
        "timing by the reader": tuple(f"read_{name}" for name in (*_TIMING, "later")),
    },
}


def weight_keys(stage: str) -> list[str]:
    """The keys of that pass's table."""
    passes = list(GROUPS)[: list(GROUPS).index(stage) + 1]
    features = [(name, each) for each in passes for group in GROUPS[each].values() for name in group]
    return [name + trait for name, first_in in features for trait in _traits(name, first_in)]


def _traits(feature: str, first_in: str) -> tuple[str, ...]:
    if factor_of(feature) != "subject":
        # These two add up to 1, so with neither weight below 0 place and time can only take away.
        return "*short", "*long"
    if feature.endswith("later"):
        return "*latest", "*earliest"
    return ("", "*short", "*named", "*dated", "*placed", *(() if first_in == "first" else ("*focused",)))
