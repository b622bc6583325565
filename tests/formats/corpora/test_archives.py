import bz2
import gzip
import io
import lzma
import zipfile

import ncompress
import pytest
import zstandard

from girsys import limits
from girsys.errors import InputError
from girsys.formats.corpora.corpus import CorpusOptions, read_corpus

RECORD = b'{"id": "a", "text": "x"}\n'


def zipped(content):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("inner", content)
    return buffer.getvalue()


def test_a_trec_disk(saved, tmp_path):
    saved("fr94/fr940104.0z", ncompress.compress(b"<DOC><DOCNO>FR940104-0-00001</DOCNO><TEXT>Rule.</TEXT></DOC>"))
    saved("fr94/readmefr.z", ncompress.compress(b"About"))
    assert [(d.id, d.date, d.text) for d in read_corpus(tmp_path)] == [("FR940104-0-00001", "1994-01-04", "Rule.")]


def test_zstandard_in_several_frames_and_cut_short(saved):
    content = zstandard.compress(RECORD) + zstandard.compress(RECORD.replace(b"a", b"b"))
    assert [document.id for document in read_corpus(saved("a.zst", content))] == ["a", "b"]
    with pytest.raises(InputError, match="cut short"):
        list(read_corpus(saved("a.zst", content[:-3])))


@pytest.mark.parametrize(
    "pack",
    [gzip.compress, bz2.compress, lzma.compress, zstandard.compress, lambda data: ncompress.compress(data), zipped],
)
def test_what_unpacks_too_far_is_refused_before_it_is_parsed(saved, monkeypatch, pack):
    path = saved("a", pack(RECORD + b"\n" * 2_000_000))
    monkeypatch.setattr(limits, "UNPACKED_FREELY", 1 << 20)
    with pytest.raises(InputError, match="unpacks past the limit of 1 MB"):
        next(read_corpus(path, CorpusOptions(skip_bad=True)))


@pytest.mark.parametrize(("pack", "layers"), [(zipped, 3), (gzip.compress, 4)])
def test_archives_nest_only_so_deep(saved, pack, layers):
    content = RECORD
    for _ in range(layers):
        content = pack(content)
    assert [document.id for document in read_corpus(saved("a", content))] == ["a"]
    with pytest.raises(InputError, match="nested deeper than the limit of 3"):
        list(read_corpus(saved("a", pack(content))))
