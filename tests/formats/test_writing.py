import csv
import gzip
import io
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from girsys.errors import UsageError
from girsys.formats.writing import replacing, safe_file_name, write_csv


def test_a_failure_leaves_the_old_file_and_nothing_else(saved, tmp_path):
    path = saved("a.run", "old")
    with pytest.raises(KeyboardInterrupt), replacing(path) as stream:
        stream.write("new")
        raise KeyboardInterrupt
    assert (path.read_text(), list(tmp_path.iterdir())) == ("old", [path])


def test_folders_are_made_and_gz_is_compressed(tmp_path):
    with replacing(tmp_path / "runs" / "a.gz") as stream:
        stream.write("São\n")
    assert gzip.decompress((tmp_path / "runs" / "a.gz").read_bytes()) == "São\n".encode()
    with pytest.raises(UsageError, match="is a folder"), replacing(tmp_path):
        pass


def test_no_cell_is_a_formula():
    stream = io.StringIO()
    write_csv(stream, ["=a"], [["=1+1", "@x", "\t-1+2", "-1.5", -2, "a\r=b"]])
    rows = list(csv.reader(io.StringIO(stream.getvalue(), newline="")))
    assert rows == [["'=a"], ["'=1+1", "'@x", "'\t-1+2", "-1.5", "-2", "a\r=b"]]


def test_plain_ids_keep_their_names_and_others_differ():
    assert safe_file_name("NYT_ENG_20020101.0001") == "NYT_ENG_20020101.0001"
    assert len({safe_file_name(id) for id in ("a/b", "a_b", "a:b")}) == 3
    assert safe_file_name("NUL.txt").startswith("NUL_txt~")


@given(st.text(max_size=300) | st.text("./\\a"))
def test_no_id_is_a_path(id):
    assert re.fullmatch(r"(?![.-])[\w.~-]{1,120}", safe_file_name(id), re.ASCII)
