import json

import pytest

from dueshop import limits
from dueshop_schemas import UnreadableJSON, parse_json, read_problem
from tests.unit.documents.samples import faults


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_json_reads_the_same_in_any_unicode_encoding(encoding):
    assert parse_json('{"name": "Fräse 旋盤"}'.encode(encoding)) == {"name": "Fräse 旋盤"}


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (b"", "empty"),
        (b'{"jobs": [1,\n 2 3]}', "line 2, column 4"),
        (b'{"name": "open', "unterminated string at line 1"),
        ('{\n"name": "Fräse"}'.encode("cp1252"), "Line 2 is not UTF-8"),
        (b"[" * 100_000, "nested"),
        (b"[" + b"0," * limits.JSON_VALUES + b"0]", "more than 4,000,000 values"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_unreadable_json_says_why(text, words):
    with pytest.raises(UnreadableJSON, match=words):
        parse_json(text)


def test_a_key_given_twice_is_refused_at_its_place():
    assert list(faults(b'{"jobs": [{"due": 1, "id": "A", "due": 2}]}', parse_json)) == ["/jobs/0/due"]


@pytest.mark.parametrize("literal", ["NaN", "Infinity", "-Infinity", "1e999", "9" * 400, "9" * 5000], ids=len)
def test_a_number_that_no_float_holds_is_refused_at_its_place(literal):
    text = '{"jobs": [{"id": "A", "operations": [{"machine": "M", "duration": HERE}]}]}'
    document = parse_json(text.replace("HERE", literal).encode())
    assert list(faults(document)) == ["/jobs/0/operations/0/duration"]


def test_half_a_surrogate_pair_is_refused_in_words_that_can_be_encoded():
    text = rb'{"\ud800": 1, "metadata": ["\udc00"], "jobs": [{"id": "\ud83d", "operations": []}]}'
    found = faults(text, lambda text: read_problem(parse_json(text)))
    assert set(found) == {"/\\ud800", "/metadata/0", "/jobs/0/id", "/jobs/0/operations"}
    assert json.dumps(found, ensure_ascii=False).encode()
