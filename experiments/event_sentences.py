"""Sentences in which people marked where a verb's event happened (Halterman, 2019), as examples for fitting."""

import json
import zlib
from collections.abc import Iterator
from pathlib import Path

from girsys import annotate_documents
from girsys.annotate.terms import term_of
from girsys.answer.places import mention_features
from girsys.answer.reports import split_sentences
from girsys.fit.choices import Choice, yes_or_no

# There are ten times as many of these places as there are in the questions' reports.
WEIGHT = 0.2


def event_sentences(data: Path, folds: int) -> Iterator[Choice]:
    """The verb stands for the question. A text that is labelled for several verbs stays in one fold."""
    records = list(map(json.loads, (data / "places" / "event-places.jsonl").read_text("utf-8").splitlines()))
    filters = annotate_documents([{"id": record["id"], "text": record["text"]} for record in records])
    for record, found in zip(records, filters, strict=True):
        wanted = {term: (0, 1.0, True) for term in [term_of(record["verb"]["text"])] if term}
        (sentence,) = split_sentences(record["text"], 0, {0: 0}, found, wanted).values()
        places, gold = sentence.places, record["gold_places"]
        marked = [it for it in places if any(it.start < mark["end"] and mark["start"] < it.end for mark in gold)]
        areas = {area for mention in marked for area in (mention.place, *mention.place.within)}
        for mention in places if sentence.hits else ():
            if mention.use != "dateline":
                features = mention_features(sentence, mention, [other.place for other in places])
                right = mention in marked or (mention.use == "literal" and mention.place in areas)
                fold = zlib.crc32(record["text"].encode()) % folds
                yield yes_or_no({"labelled_sentence": 1.0, **features}, right, fold, WEIGHT)
