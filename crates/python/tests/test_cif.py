import gzip
import io
import pickle

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from conftest import FIXTURES, HELIX

import deltapack
from deltapack import cif

TEXT = b"""data_1ABC
_chem_comp.id 742
_chem_comp.formula_weight 180
loop_
_atom_site.id
_atom_site.label_seq_id
_atom_site.label_alt_id
_atom_site.Cartn_x
1 7 . -0.000
2 . A ?
3 ? B 1.5
4 8 A 2.25
"""


def converted(data, to):
    out = io.BytesIO()
    deltapack.convert(data, out, to=to)
    return out.getvalue()


def written(content, to="cif"):
    out = io.BytesIO()
    cif.write(out, content, to=to)
    return out.getvalue()


def column_of(values, to="bcif"):
    return cif.read(written({"A": {"c": {"v": values}}}, to)).block["c"]["v"]


@pytest.fixture(params=["cif", "bcif", "bcif.gz"])
def file(request):
    return cif.read(converted(TEXT, request.param))


@pytest.fixture
def atoms(file):
    return file.block["atom_site"]


def test_containers_are_mappings_in_any_letter_case(file):
    assert list(file) == ["1ABC"]
    assert list(file["1abc"]) == ["chem_comp", "atom_site"]
    atoms = file.block["_ATOM_SITE"]
    assert list(atoms) == ["id", "label_seq_id", "label_alt_id", "Cartn_x"]
    assert (len(atoms), atoms.row_count, len(atoms["cartn_X"])) == (4, 4, 4)
    assert atoms["_atom_site.Cartn_x"].tag == "_atom_site.Cartn_x"
    assert "cell" not in file.block and 3 not in atoms and atoms.get("y") is None


def test_an_item_has_the_type_of_the_dictionary(file, atoms):
    component = file.block["chem_comp"]
    assert component["id"].to_numpy().tolist() == ["742"]
    assert component["formula_weight"].to_numpy().dtype == np.float64
    assert atoms["id"].to_numpy().dtype == np.int32


def test_the_mask_tells_dot_from_question_mark(atoms):
    assert atoms["label_seq_id"].mask.tolist() == [0, 1, 2, 0]
    assert atoms["label_seq_id"].to_numpy().tolist() == [7, 0, 0, 8]
    assert atoms["label_seq_id"].to_list() == [7, None, None, 8]
    assert atoms["label_alt_id"].to_numpy().tolist() == ["", "A", "B", "A"]
    np.testing.assert_array_equal(atoms["Cartn_x"], [0, np.nan, 1.5, 2.25])
    assert atoms["id"].mask.tolist() == [0] * 4


def test_a_dtype_converts_and_never_cuts(atoms):
    assert atoms["Cartn_x"].to_numpy(str).tolist() == ["-0.000", "", "1.5", "2.25"]
    assert atoms["id"].to_numpy(np.uint8).dtype == np.uint8
    with pytest.raises(deltapack.Error, match="row 3"):
        atoms["Cartn_x"].to_numpy(int)
    with pytest.raises(deltapack.Error, match="fits uint8"):
        column_of([1, 256]).to_numpy(np.uint8)


def test_an_array_is_the_callers_own(atoms):
    atoms["id"].to_numpy()[0] = 99
    assert atoms["id"][0] == 1
    assert (atoms["label_alt_id"] == "A").tolist() == [False, True, False, True]


def test_strings_come_as_codes(atoms):
    codes, table = atoms["label_alt_id"].to_codes()
    assert (codes.tolist(), table) == ([-1, 0, 1, 0], ["A", "B"])


def test_pandas_gets_categories_and_missing_cells(atoms):
    frame = atoms.to_pandas()
    assert list(frame["label_alt_id"].cat.categories) == ["A", "B"]
    assert frame["label_seq_id"].dtype == pd.Int32Dtype()
    assert frame.isna().sum().tolist() == [0, 2, 1, 1]


def test_pandas_sorts_strings_alphabetically():
    names = column_of(["N", "CA", None, "O", "C"]).to_pandas()
    assert names.sort_values().tolist()[:4] == ["C", "CA", "N", "O"]


def test_a_category_is_not_taken_for_a_list_of_its_names(atoms):
    with pytest.raises(TypeError, match="to_pandas"):
        pd.DataFrame(atoms)


@pytest.mark.parametrize("to", ["cif", "bcif"])
@pytest.mark.parametrize("tag", ["atom_site.Cartn_x", "mine.x"])
def test_nan_is_a_float(tag, to):
    data = converted(f"data_A loop_ _{tag} 1.500 nan -inf".encode(), to)
    category, name = tag.split(".")
    floats = cif.read(data).block[category][name].to_numpy(float)
    np.testing.assert_array_equal(floats, [1.5, np.nan, -np.inf])


def test_a_masked_cell_is_neither_less_nor_greater(atoms):
    assert (atoms["Cartn_x"] > 2).tolist() == [False, False, False, True]
    assert (atoms["label_seq_id"] < 8).tolist() == [True, False, False, False]
    assert (atoms["label_seq_id"] >= atoms["id"]).tolist() == [True, False, False, True]
    assert (atoms["label_alt_id"] <= "A").tolist() == [False, True, False, True]


@pytest.mark.parametrize("dtype", [np.float64, np.float32])
def test_a_negative_zero_costs_a_few_bytes(dtype):
    values = np.round(np.cumsum(np.random.default_rng(1).normal(size=10_000)), 3).astype(dtype)
    values[5] = 0.0
    plain = written({"A": {"c": {"v": values}}}, "bcif")
    values[5] = -0.0
    signed = written({"A": {"c": {"v": values}}}, "bcif")
    assert len(signed) < len(plain) + 30
    column = cif.read(signed).block["c"]["v"]
    assert column.to_numpy(dtype).tobytes() == values.tobytes()
    assert column.to_numpy(str)[5] == "-0.000"


@pytest.mark.parametrize("text", [TEXT.decode(), "data_A _a.b " + "x" * 100_000])
def test_the_text_of_a_file_is_no_path(text):
    for call in [cif.read, deltapack.check, lambda it: deltapack.convert(it, "a.bcif")]:
        with pytest.raises(deltapack.Error, match="give it as bytes") as raised:
            call(text)
        assert len(str(raised.value)) < 200


def test_a_single_value_is_repeated():
    columns = {"q": 1.0, "id": [1, 2], "n": None, "s": "A", "m": cif.Masked("", 1)}
    category = cif.read(written({"A": {"c": columns}})).block["c"]
    cells = {"q": [1, 1], "id": [1, 2], "n": [None] * 2, "s": ["A", "A"], "m": [None] * 2}
    assert [(name, it.to_list()) for name, it in category.items()] == list(cells.items())
    assert category["m"].mask.tolist() == [1, 1]


def test_arrow_gets_dictionaries_and_nulls(atoms):
    table = atoms.to_arrow()
    assert table["label_alt_id"].type == pa.dictionary(pa.int32(), pa.string())
    assert table.to_pydict() == {name: column.to_list() for name, column in atoms.items()}


def test_one_long_string_does_not_exhaust_memory():
    text = written({"A": {"c": {"v": ["x" * 100_000] + ["y"] * 100_000}}})
    column = cif.read(text).block["c"]["v"]
    with pytest.raises(deltapack.Error, match="_c.v: needs") as raised:
        column.to_numpy()
    assert raised.value.kind == "memory-limit"
    assert column.to_numpy(object)[-1] == "y"


def test_categories_choose_what_is_read():
    block = cif.read(TEXT, categories=["atom_site.id"]).block
    assert {name: list(category) for name, category in block.items()} == {"atom_site": ["id"]}
    with pytest.warns(deltapack.FormatWarning, match="matches `cel`") as caught:
        assert len(cif.read(TEXT, categories="cel").block) == 0
    assert caught[0].filename == __file__


def test_several_blocks_are_not_one_and_none_is_lost():
    file = cif.read(b"data_A _a.b 1 data_A _a.b 2")
    with pytest.raises(deltapack.Error, match="2 blocks"):
        _ = file.block
    with pytest.warns(deltapack.FormatWarning, match="two blocks are named `A`.*gemmi refuses"):
        assert [block["a"]["b"][0] for block in cif.read(written(file)).blocks] == [1, 2]


def test_a_tag_beyond_ascii_is_written_with_a_warning():
    with pytest.warns(deltapack.FormatWarning, match="`_c.größe` is a name beyond ASCII"):
        assert "_c.größe" in written({"A": {"c": {"größe": 1}}}).decode()


def test_blocks_are_read_as_they_are_needed():
    stream = io.BytesIO(b"".join(b"data_%d\n_a.b '%s'\n" % (n, b"x" * 999) for n in range(20_000)))
    blocks = cif.blocks(stream, threads=2)
    assert next(blocks).name == "0"
    assert stream.tell() < len(stream.getvalue()) // 2
    assert sum(1 for _ in blocks) == 19_999


def test_blocks_before_a_fault_are_delivered():
    blocks = cif.blocks(b"data_A _a.b 1\ndata_B _a.b 'open\n")
    assert next(blocks).name == "A"
    with pytest.raises(deltapack.Error, match="line 2"):
        next(blocks)


def test_blocks_notice_a_wrong_checksum():
    packed = bytearray(gzip.compress(converted(TEXT, "bcif")))
    packed[-5] ^= 1
    with pytest.raises(deltapack.Error):
        list(cif.blocks(packed))


@pytest.mark.parametrize("sample", ["syntax.cif", "dotless.cif", "density.bcif", "../helix.cif"])
def test_what_was_read_is_written_and_pickled_whole(sample):
    path = FIXTURES / "binarycif/samples" / sample
    file = cif.read(path)
    for content in [file, dict(file), cif.blocks(path), pickle.loads(pickle.dumps(file))]:
        assert deltapack.diff(path, written(content, "bcif")) == []


def test_parts_are_pickled_alone(atoms):
    for part in [atoms, atoms["Cartn_x"]]:
        assert pickle.loads(pickle.dumps(part)) == part
    assert atoms["id"] != atoms["label_seq_id"]
    block = cif.read(HELIX).block
    assert len(pickle.dumps(block["entry"])) < len(pickle.dumps(block)) / 10


def test_the_loaders_that_stored_pickles_name_are_kept():
    def load(module, name, *arguments):
        call = pickle.dumps(arguments, 2).removeprefix(b"\x80\x02").removesuffix(b".") + b"R."
        return pickle.loads(f"cdeltapack.cif.{module}\n{name}\n".encode() + call)

    out = io.BytesIO()
    cif.write(out, {"A": {"c": {"v": [1, None]}}}, to="bcif")
    block = load("_containers", "_load_block", out.getvalue())
    assert load("_containers", "File", [block])["a"]["C"]["V"].to_list() == [1, None]
    assert load("_containers", "_load_category", out.getvalue()) == block["c"]
    assert load("_column", "_load", out.getvalue(), "v").tag == "_c.v"


def test_columns_that_were_read_keep_their_spelling(atoms):
    assert b"-0.000" in written({"A": {"point": {"x": atoms["Cartn_x"]}}})


@pytest.mark.parametrize("to", ["cif", "bcif"])
@pytest.mark.parametrize(
    ("values", "cells"),
    [
        (np.arange(6, dtype=">i8")[::-2], [5, 3, 1]),
        (np.array([0.1, np.nan], ">f4"), [0.1, None]),
        (np.array([1.5], np.float16), [1.5]),
        (np.array([2**32 - 1]), [2**32 - 1]),
        (np.ma.array([1, 2], mask=[0, 1]), [1, None]),
        (np.array([b"a", "é".encode()]), ["a", "é"]),
        (np.array(["a b", "?", "", "😀"]), ["a b", "?", "", "😀"]),
        (["a", None, float("nan")], ["a", None, None]),
        ([1, pd.NA], [1, None]),
        (["a", pd.NA], ["a", None]),
        ([1, None, 2.5], [1, None, 2.5]),
        (pd.Series([1, None], dtype="Int64"), [1, None]),
        (pd.Series(["a", None], dtype="category"), ["a", None]),
        (pd.Series([1.5, None], dtype="Float64"), [1.5, None]),
        ("one", ["one"]),
        (79.1, [79.1]),
    ],
)
def test_arrays_of_any_kind_are_written(values, cells, to):
    assert column_of(values, to).to_list() == cells


@pytest.mark.parametrize("values", [np.array([2**63 - 1, 1]), [2**70 + 1, 1]])
def test_long_integers_keep_their_digits(values):
    assert column_of(values).to_numpy(str).tolist() == [str(values[0]), "1"]


def test_a_mask_can_be_given():
    column = column_of(cif.Masked([1, 2, 3], [0, cif.Mask.INAPPLICABLE, cif.Mask.UNKNOWN]))
    assert column.mask.tolist() == [0, 1, 2]


def test_a_data_frame_is_a_category(atoms):
    back = cif.read(written({"A": {"atom_site": atoms.to_pandas()}})).block["atom_site"]
    assert [it.to_list() for it in back.values()] == [it.to_list() for it in atoms.values()]


@pytest.mark.parametrize(
    ("columns", "error"),
    [
        ({"a": [1], "b": [1, 2]}, deltapack.Error),
        ({"a": np.zeros((2, 3))}, deltapack.Error),
        ({"a": np.zeros(2, complex)}, TypeError),
        ({"a": [{}]}, TypeError),
        ({"a": cif.Masked([1], [3])}, deltapack.Error),
        ([1, 2], TypeError),
    ],
)
def test_what_is_no_table_leaves_the_old_file(tmp_path, columns, error):
    (old := tmp_path / "old.bcif").write_bytes(b"old")
    with pytest.raises(error):
        cif.write(old, {"A": {"c": {"a": 1}}, "B": {"c": columns}})
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"old"]


def test_repr_says_what_is_inside(file, atoms):
    assert repr(file) == "<deltapack.cif.File: 1 blocks ['1ABC']>"
    assert "'atom_site': 4 rows, 4 columns ['id'," in repr(atoms)
    assert repr(atoms["id"]) == "<deltapack.cif.Column '_atom_site.id': 4 rows>"
