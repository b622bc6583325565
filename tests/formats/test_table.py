import csv
import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

from girsys.errors import InputError
from girsys.formats.decoding import open_text, peek_text
from girsys.formats.rows import strictly
from girsys.formats.table import find_layout, table_rows

ROWS = [{"name": "Lima, Peru", "lat": "-12"}, {"name": "Goma", "lat": "-1"}]


def read_table(path, names=()):
    with open_text(path) as stream:
        layout = find_layout(peek_text(stream), set(names))
        for line, row in strictly(table_rows(stream, str(path), layout)):
            yield line, {column.lower(): row.get(column, "") for column in layout.columns if column}


@pytest.mark.parametrize("names", [(), ("name", "lat")])
@pytest.mark.parametrize(
    "text",
    [
        'name,lat\n"Lima, Peru",-12\nGoma,-1',
        "Name;LAT\nLima, Peru;-12\n;\n\nGoma;-1\n",
        "sep=;\nname;lat\nLima, Peru;-12\nGoma;-1\n",
        "Our places\t\n\nname\tlat\nLima, Peru\t-12\nGoma\t-1\n",
        '# exported\n name , lat,\n "Lima, Peru", -12,\nGoma , -1,\n',
        "name|lat\nLima, Peru|-12\nname|lat\nGoma|-1\n",
    ],
)
def test_as_people_save_it(saved, text, names):
    assert [row for _, row in read_table(saved("a.csv", text), names=names)] == ROWS


def test_lines_count_the_breaks_inside_cells(saved):
    assert list(read_table(saved("a", 'a,b\n1,"x\ny"\n2,z\n'))) == [
        (2, {"a": "1", "b": "x\ny"}),
        (4, {"a": "2", "b": "z"}),
    ]


def test_quotes_in_unquoted_tsv_swallow_nothing(saved):
    texts = ['"Run," he said', '"never closed', "plain", 'closes"']
    path = saved("a.tsv", "id\ttext\n" + "".join(f"{number}\t{text}\n" for number, text in enumerate(texts)))
    assert [row["text"] for _, row in read_table(path)] == texts


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a,b\n1,2\n3,4,5\n6,7\n", "line 3: the row has 3 cells for 2 columns"),
        ('a,b\n1,2\n3,"open\n4,5\n', "line 3: a quoted cell is not closed"),
        ("a,A\n1,2\n", "two columns are named 'a'"),
    ],
)
def test_broken_tables(saved, text, message):
    with pytest.raises(InputError, match=message):
        list(read_table(saved("a.csv", text)))


cells = st.text('ab é",;|\n', max_size=8).map(lambda text: f"x{text}x")


@given(st.lists(st.tuples(cells, cells), min_size=1, max_size=5), st.sampled_from(",;\t|"))
def test_what_the_csv_module_writes_reads_back(saved, rows, separator):
    stream = io.StringIO()
    csv.writer(stream, delimiter=separator).writerows([("id", "text"), *rows])
    found = read_table(saved("a.csv", stream.getvalue()), names=("id", "text"))
    assert [(row["id"], row["text"]) for _, row in found] == rows
