import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from girsys.errors import InputError
from girsys.formats import json_lines
from girsys.formats.json_lines import read_json_lines


@pytest.mark.parametrize(
    ("text", "lines"),
    [
        ('{"a": 1}\n\n\ufeff{"a": 2}', [1, 3]),
        ('{"a": 1}{"a": 2}\n', [1, 1]),
        ('// mine\n[\n{"a": 1},\n{"a": 2},\n]\n', [3, 4]),
        ('{\n "a": 1\n}\n{\n "a": 2\n}\n', [1, 4]),
        ('[{"a": 1}]\n[{"a": 2}]', [1, 2]),
        ('{"data": [{"a": 1}]}\n{"a": 2}', [1, 2]),
        ('{"documents": [{"a": 1},\n{"a": 2}], "count": 2}', [1, 2]),
    ],
)
def test_shapes(saved, text, lines):
    assert list(read_json_lines(saved("a", text))) == list(zip(lines, [{"a": 1}, {"a": 2}], strict=True))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"a": 1}\n{"a": \n', "line 2: this is not valid JSON"),
        ('{"a": 1}\n[1]\n', "line 2: expected a JSON object"),
        ('[{"a": 1},\n{"a": 2}', "line 2: .*cut short"),
        ('[{"a": 1}]\nand so on', "line 2: this is not valid JSON"),
        ('{"data": [{"a": 1}],\n"count" 2}', "line 2: this is not valid JSON"),
        pytest.param('{"a":' * 101 + "1" + "}" * 101, "nested deeper than the limit of 100", id="deep"),
        pytest.param('{"a":' + "[" * 100_000, "nested deeper", id="deeper"),
    ],
)
def test_faults_are_named(saved, text, message):
    with pytest.raises(InputError, match=message):
        list(read_json_lines(saved("a", text)))


values = st.recursive(st.none() | st.integers() | st.text(), lambda inner: st.lists(inner, max_size=3), max_leaves=4)


@given(st.lists(st.dictionaries(st.text(max_size=3), values, max_size=3), max_size=4), st.sampled_from([None, 1]))
def test_an_array_reads_back_wherever_its_blocks_end(saved, monkeypatch, records, indent):
    monkeypatch.setattr(json_lines, "_BLOCK", 3)
    assert [record for _, record in read_json_lines(saved("a", json.dumps(records, indent=indent)))] == records
