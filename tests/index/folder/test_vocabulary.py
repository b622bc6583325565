from collections import Counter

from hypothesis import given
from hypothesis import strategies as st

from girsys.annotate.annotator import text_of
from girsys.annotate.tags import Tags
from girsys.index.folder.columns import ColumnWriter, MappedFiles
from girsys.index.folder.vocabulary import Vocabulary, VocabularyWriter
from girsys.index.packed.batch import Batch
from girsys.index.packed.forward_builder import ForwardBuilder
from girsys.index.packed.place_table import PlaceTable
from girsys.records.document import Document
from girsys.records.filter import Filter

# Terms on either side of eight bytes, some of which begin alike.
WORDS = ["x", "x1", "1234567", "12345678", "123456789", "123456780", "город", "горо", "the"]


def batch_of(documents):
    texts, forward = [text_of(Document("d", " ".join(words))) for words in documents], ForwardBuilder()
    for text in texts:
        forward.add(text, Tags.of(Filter("d")))
    blank = [b""] * len(texts)
    return Batch(["d"] * len(texts), blank, [text.terms for text in texts], blank, forward.build(), PlaceTable())


@given(st.lists(st.lists(st.lists(st.sampled_from(WORDS), max_size=8), min_size=1, max_size=4), min_size=1, max_size=3))
def test_frequencies_are_those_of_a_plain_count(tmp_path_factory, groups):
    batches, writer = list(map(batch_of, groups)), VocabularyWriter()
    for batch in batches:
        writer.add(batch)
    folder = tmp_path_factory.mktemp("vocabulary") / "columns"
    columns = ColumnWriter(folder)
    writer.write(columns)
    columns.finish()
    documents = [terms.split() for batch in batches for terms in batch.terms]
    occurrences = Counter(term for terms in documents for term in terms)
    expected = [(sum(word in terms for terms in documents), occurrences[word]) for word in WORDS]
    assert Vocabulary(MappedFiles(folder)).frequencies(WORDS).tolist() == expected
    assert len(writer) == len(occurrences)
