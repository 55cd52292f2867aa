"""How names find things. The Rust crate and the JavaScript package run the same table of cases."""

import io
import json
import pickle
import warnings

import pytest
from conftest import FIXTURES

import deltapack
from deltapack import cif

CASES = json.loads((FIXTURES / "binarycif/names.json").read_bytes())


@pytest.fixture(params=["cif", "bcif"])
def data(request):
    text, out = "\n".join(CASES["text"]).encode(), io.BytesIO()
    deltapack.convert(text, out, to="bcif")
    return text if request.param == "cif" else out.getvalue()


@pytest.mark.parametrize(("asked", "expected"), CASES["blocks"])
def test_blocks_are_found(data, asked, expected):
    file = cif.read(data)
    assert (file[asked].name if asked in file else None) == expected


@pytest.mark.parametrize(("category", "asked", "expected"), CASES["columns"])
def test_categories_and_their_columns_are_found(data, category, asked, expected):
    block = cif.read(data).blocks[0]
    assert block.get(category, {}).get(asked, [None])[0] == expected


@pytest.mark.parametrize(("options", "expected"), CASES["selections"])
def test_a_selection_picks_all_that_matches(data, options, expected):
    rest = {name: names for name, names in options.items() if name != "only"}
    with warnings.catch_warnings(action="error"):
        blocks = cif.read(data, options.get("only"), **rest).blocks
    columns = [it for block in blocks for category in block.values() for it in category.values()]
    assert " ".join(column[0] for column in columns) == expected


def test_a_dotless_tag_and_its_namesake_are_one_mapping(data):
    assert [it.tag for it in cif.read(data).blocks[0]["a"].values()] == ["_a", "_a.b"]


def test_a_key_that_no_file_can_have_is_absent(data):
    assert [key in cif.read(data) for key in ["\ud800", b"Main", None]] == [False] * 3


def test_names_survive_pickling(data):
    for category in cif.read(data).blocks[0].values():
        tags = [column.tag for column in category.values()]
        assert [it.tag for it in pickle.loads(pickle.dumps(category)).values()] == tags
        assert [pickle.loads(pickle.dumps(it)).tag for it in category.values()] == tags


def test_each_of_very_many_names_is_found():
    """A pass over all names for each of them would take many minutes."""
    numbers = range(50_000)
    block = cif.read(b"data_A " + b" ".join(b"_c%d.v 1" % n for n in numbers)).block
    assert [block[f"_C{n}"]["V"].tag for n in numbers] == [f"_c{n}.v" for n in numbers]


def test_a_lookup_gives_one_object_and_leaves_the_order():
    block = cif.read(b"data_A _a.x 1 _b.x 2 _b.y 3 _b.z 4").block
    category, column = block["b"], block["b"]["z"]
    assert (list(block), list(category)) == (["a", "b"], ["x", "y", "z"])
    assert block["_B"] is category
    assert list(category.values())[2] is column
    assert "\ud800" not in cif.read(b"data_A _a.x 1").block
