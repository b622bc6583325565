import subprocess
import sys
from dataclasses import replace

import pytest

from girsys.annotate.gazetteer.lookup import Gazetteer
from girsys.errors import SetupError, UsageError
from girsys.index.ingest import job, journal, stream
from girsys.index.ingest.stream import BatchStream, select_part
from girsys.index.ingest.workers import Workers
from girsys.index.packed.batch import annotations_to_bytes
from girsys.records.document import Document

DOCUMENTS = [Document(f"d{n}", f"Storm {n} hit Lima on Monday.", "2004-12-26") for n in range(10)]


@pytest.fixture(autouse=True)
def small_jobs(monkeypatch):
    monkeypatch.setattr(job, "JOB_DOCUMENTS", 2)


def annotate(documents, **options):
    batches = BatchStream(Gazetteer.open(), **{"workers": 0, **options})
    return [
        (batch.ids, annotations_to_bytes(batch.terms, batch.filters, batch.forward, batch.labels), batch.places)
        for batch in batches.batches(documents)
    ], batches


def test_workers_give_what_one_process_gives_in_the_same_order():
    assert annotate(DOCUMENTS, workers=2)[0] == annotate(DOCUMENTS)[0]


def test_workers_start_from_a_script_on_stdin_with_no_main_guard(tmp_path):
    script = """
from girsys.annotate.gazetteer.lookup import Gazetteer
from girsys.index.ingest.stream import BatchStream
from girsys.records.document import Document
print([b.terms for b in BatchStream(Gazetteer.open(), workers=1).batches([Document("d", "Floods")])])
"""
    done = subprocess.run([sys.executable, "-"], input=script, text=True, capture_output=True, cwd=tmp_path)
    assert (done.stdout.strip(), done.stderr) == ("[['flood']]", "")


def test_a_small_corpus_starts_no_worker(monkeypatch):
    monkeypatch.setattr(stream, "Workers", None)
    assert annotate(DOCUMENTS[:5], workers=None)[1].annotated == 5


def test_a_worker_that_dies_is_reported(tmp_path):
    workers = Workers(1, tmp_path / "no gazetteer")
    with pytest.raises(SetupError, match="from d0 to d1"):
        workers.submit(next(job.jobs_of((document, None) for document in DOCUMENTS))).result()
    workers.close()


def test_documents_are_read_only_a_little_ahead():
    source = iter(DOCUMENTS * 100)
    batches = BatchStream(Gazetteer.open(), workers=0).batches(source)
    next(batches)
    batches.close()
    assert len(list(source)) >= 990


@pytest.mark.parametrize("change", [{"text": "Calm in Oslo."}, {"date": "2005-01-09"}, {"title": "Oslo"}])
def test_only_changed_work_is_done_again(tmp_path, change):
    annotate(DOCUMENTS, journal=tmp_path)
    changed = [*DOCUMENTS[:9], replace(DOCUMENTS[9], **change)]
    batches, counts = annotate(changed, journal=tmp_path)
    assert (counts.resumed, counts.annotated) == (8, 2)
    assert batches == annotate(changed)[0]


def test_torn_work_and_that_of_other_taggers_is_not_used(tmp_path, monkeypatch):
    expected, _ = annotate(DOCUMENTS, journal=tmp_path)
    cut, emptied, *_ = tmp_path.iterdir()
    cut.write_bytes(cut.read_bytes()[:-1])
    emptied.write_bytes(b"")
    batches, counts = annotate(DOCUMENTS, journal=tmp_path)
    assert (batches, counts.annotated) == (expected, 4)
    monkeypatch.setattr(journal, "annotator_fingerprint", lambda: "newer")
    assert annotate(DOCUMENTS, journal=tmp_path)[1].resumed == 0


def test_parts_share_out_every_document_once():
    parts = [[document.id for document in select_part(DOCUMENTS, f"{n}/3")] for n in (1, 2, 3)]
    assert all(parts) and sorted(id for part in parts for id in part) == [document.id for document in DOCUMENTS]
    for wrong in ("0/3", "4/3", "2", "a/b"):
        with pytest.raises(UsageError, match="2/8"):
            select_part(DOCUMENTS, wrong)
