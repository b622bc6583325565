from collections import Counter

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from rapidfuzz.distance import OSA

from girsys.annotate.annotator import text_of
from girsys.annotate.tags import Tags
from girsys.index.folder.columns import ColumnWriter, RaggedColumn
from girsys.index.folder.vocabulary import Vocabulary, VocabularyWriter
from girsys.index.packed.batch import Batch
from girsys.index.packed.forward_builder import ForwardBuilder
from girsys.index.packed.place_table import PlaceTable
from girsys.records.document import Document
from girsys.records.filter import Filter
from girsys.records.forward_index import TERM

# Terms on either side of eight bytes, some of which begin alike.
WORDS = ["x", "x1", "1234567", "12345678", "123456789", "123456780", "город", "горо", "the"]
# These two share a key.
WORDS += ["plumless", "buckeroo"]


def batch_of(documents):
    texts, forward = [text_of(Document("d", " ".join(words))) for words in documents], ForwardBuilder()
    for text in texts:
        forward.add(text, Tags.of(Filter("d")))
    blank = [b""] * len(texts)
    return Batch(["d"] * len(texts), blank, [text.terms for text in texts], blank, forward.build(), PlaceTable(), [])


@given(st.lists(st.lists(st.lists(st.sampled_from(WORDS), max_size=8), min_size=1, max_size=4), min_size=1, max_size=3))
def test_frequencies_and_terms_are_those_of_a_plain_reading(groups):
    batches, columns = list(map(batch_of, groups)), ColumnWriter(None)
    writer = VocabularyWriter(columns)
    for batch in batches:
        writer.add(batch)
        columns.add("terms", batch.forward.terms.rows.tobytes())
        columns.add_counts("terms", batch.forward.terms.counts)
    writer.finish()
    files = columns.in_memory()
    vocabulary, lines = Vocabulary(files), [terms for batch in batches for terms in batch.terms]
    occurrences = Counter(" ".join(lines).split())
    expected = {term: (sum(term in line.split() for line in lines), count) for term, count in occurrences.items()}
    terms = vocabulary.terms.lines(np.arange(len(vocabulary.terms)))
    assert dict(zip(terms, vocabulary.frequencies.tolist(), strict=True)) == expected
    slots = vocabulary.slots(RaggedColumn(files, "terms", TERM), np.arange(len(lines))[::-1])
    assert vocabulary.terms.joined(slots, " ") == lines[::-1]


@given(st.text("abé1ж", max_size=5), st.sets(st.text("abé1ж", min_size=1, max_size=6), max_size=30))
def test_no_similar_term_is_missed(term, terms):
    columns = ColumnWriter(None)
    columns.add_names("vocabulary", terms)
    columns.add("vocabulary.frequencies", b"")
    assert set(Vocabulary(columns.in_memory()).similar(term)) == {t for t in terms if OSA.distance(term, t) <= 2}
