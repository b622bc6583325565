"""Folds for cross-validation that keep the topics about one story together."""

import hashlib
from collections import Counter, defaultdict
from collections.abc import Collection, Sequence


def story_folds(relevant: Sequence[Collection[str]], folds: int) -> list[int]:
    """A fold for each topic, given its relevant documents.

    Two topics are about one story if half of the documents of one are the other's too, and so are chains of such.
    """
    stories = list(range(len(relevant)))

    def story_of(topic: int) -> int:
        while stories[topic] != topic:
            topic = stories[topic]
        return topic

    topics_of: dict[str, list[int]] = defaultdict(list)
    for topic, documents in enumerate(relevant):
        shared = Counter(other for document in documents for other in topics_of[document])
        for other, count in shared.items():
            if 2 * count >= min(len(documents), len(relevant[other])):
                stories[story_of(other)] = story_of(topic)
        for document in documents:
            topics_of[document].append(topic)
    members = defaultdict(list)
    for topic in range(len(relevant)):
        members[story_of(topic)].append(topic)
    # The largest story goes first, to the emptiest fold. The hash mixes those of one size in a way that repeats.
    chosen, sizes = [0] * len(relevant), [0] * folds
    for topics in sorted(members.values(), key=lambda each: (-len(each), hashlib.sha256(b"%d" % each[0]).digest())):
        fold = sizes.index(min(sizes))
        sizes[fold] += len(topics)
        for topic in topics:
            chosen[topic] = fold
    return chosen
