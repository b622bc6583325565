from dataclasses import replace

import pytest

from girsys.errors import InputError
from girsys.formats.corpora.corpus import CorpusOptions, Tally, read_corpus
from girsys.formats.corpora.readers import tagged
from girsys.records.document import Document

LAYOUTS = """<DOC id="NYT_ENG_20020101.0001" type="story" >
<HEADLINE>
Ash &amp; smoke
</HEADLINE>
<DATELINE>
GOMA, Congo (BC-CONGO-ASH-NYT)
</DATELINE>
<TEXT>
<P>
AT&T said 1 < 2.
</P>
<P>
Ash fell.
</P>
</TEXT>
</DOC>
<DOC id="NYT_ENG_20020102.0002" type="story" ><DATELINE>BC-ASH-NYT</DATELINE><TEXT>A slug is no place.</TEXT></DOC>
<DOC id="XIE20010320.0268" type="story"><DATELINE>LIMA, March 20 (Xinhua)</DATELINE><TEXT><P>Rain.</TEXT></DOC>
<DOC><DOCNO> KT1998_1 </DOCNO><HEADLINE>Floods</HEADLINE><DATE>19980821</DATE><TEXT>Seoul is wet.</TEXT></DOC>
<doc><docno>EN-1</docno><headline>Snow</headline><date>2000-02-06</date><text>Osaka is white.</text></doc>
<DOC><DOCNO>FT911-1</DOCNO><DATE>910514
</DATE><TEXT>One.<!-- PJG 1 --></TEXT><TEXT>Two&hyph;fold.</TEXT></DOC>
<DOC><DOCNO>LA010289-0001</DOCNO>No tags here.</DOC>
"""
DOCUMENTS = [
    Document("NYT_ENG_20020101.0001", "GOMA, Congo -- AT&T said 1 < 2.\n\nAsh fell.", "2002-01-01", "Ash & smoke"),
    Document("NYT_ENG_20020102.0002", "A slug is no place.", "2002-01-02"),
    Document("XIE20010320.0268", "LIMA, March 20 (Xinhua) -- Rain.", "2001-03-20"),
    Document("KT1998_1", "Seoul is wet.", "1998-08-21", "Floods"),
    Document("EN-1", "Osaka is white.", "2000-02-06", "Snow"),
    Document("FT911-1", "One.\n\nTwo-fold.", "1991-05-14"),
    Document("LA010289-0001", "No tags here.", "1989-01-02"),
]


@pytest.mark.parametrize("block", [1, 7, 50, 1 << 20])
def test_geotime_and_trec_layouts_wherever_the_blocks_end(saved, monkeypatch, block):
    monkeypatch.setattr(tagged, "_BLOCK", block)
    documents = list(read_corpus(saved("nyt_eng_200201", LAYOUTS)))
    assert [replace(document, source="", metadata={}) for document in documents] == DOCUMENTS
    assert [document.source for document in documents[1:4]] == ["New York Times", "Xinhua", ""]
    assert documents[0].metadata == {"type": "story"}


def test_reuters(saved):
    text = """<!DOCTYPE lewis SYSTEM "lewis.dtd">
<REUTERS OLDID="9" NEWID="1"><DATE> 2-MAR-1987 605:12:19.12</DATE>
<PLACES><D>bolivia</D><D>uk</D></PLACES><UNKNOWN>&#5;f</UNKNOWN><TEXT>&#2;
<TITLE>TIN &lt;T> UP</TITLE><DATELINE>  LA PAZ, March 2 - </DATELINE><BODY>Tin rose.
&#3;</BODY></TEXT></REUTERS>
<REUTERS NEWID="2"><TEXT TYPE="BRIEF">&#2;******<TITLE>TIN DOWN</TITLE>Blah blah blah.&#3;</TEXT></REUTERS>
<REUTERS NEWID="3"><TEXT TYPE="UNPROC">&#2;Tin is flat.&#3;</TEXT></REUTERS>"""
    places = {"places": ["bolivia", "uk"]}
    assert list(read_corpus(saved("a.sgm", text))) == [
        Document("1", "LA PAZ, March 2 - Tin rose.", "1987-03-02", "TIN <T> UP", "", "Reuters", places),
        Document("2", "", None, "TIN DOWN", source="Reuters"),
        Document("3", "Tin is flat.", source="Reuters"),
    ]


def test_tags_can_be_named(saved):
    path = saved("a", '<DOC key="k"><WHEN>2004</WHEN><A>one</A><TEXT>no</TEXT><B>two</B></DOC>')
    options = CorpusOptions(id_field="key", date_field="when", text_field="a,b")
    assert list(read_corpus(path, options)) == [Document("k", "one\n\ntwo", "2004", metadata={"key": "k"})]
    with pytest.raises(InputError, match="no document has a <typo>"):
        list(read_corpus(path, CorpusOptions(id_field="key", date_field="typo")))


def test_a_lost_tag_loses_one_document_and_says_so(saved):
    lines = ["<DOC id=a>open", "<DOC id=b>x</DOC>", "unopened</DOC>", "<DOC>no id</DOC>", "<DOC id=c>cut"]
    tally = Tally()
    assert [d.id for d in read_corpus(saved("a", "\n".join(lines)), CorpusOptions(skip_bad=True), tally)] == ["b"]
    assert (tally.read, [error.line for error in tally.skipped]) == (5, [1, 3, 4, 5])


def test_the_real_reuters_file(shared_data):
    documents = list(read_corpus(shared_data / "formats/corpora/reut2-021.sgm"))
    assert [document.id for document in documents] == [str(id) for id in range(21001, 21579)]
    assert {document.date[:7] for document in documents} == {"1987-10"}
    assert all(d.content.strip() and "&#" not in d.content and "Blah blah" not in d.text for d in documents)
