"""Writing the columns and tables of other libraries."""

import array
import collections
import io
import sys
from decimal import Decimal

import duckdb
import gemmi
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import deltapack
from deltapack import cif

LONG = 2**60 + 1
TEXT = """data_A loop_
_atom_site.id _atom_site.label_alt_id _atom_site.label_seq_id _atom_site.Cartn_x
_atom_site.pdbx_PDB_ins_code _atom_site.pdbx_formal_charge
1 A 7 1.5 ? ?
2 ? . ? ? ?
3 B ? 2.25 ? ?
4 . 8 . ? ?
"""


def written(categories, to="cif"):
    out = io.BytesIO()
    cif.write(out, {"A": categories}, to=to)
    return out.getvalue()


def spelled(column):
    cells = zip(column.to_numpy(str), column.mask, strict=True)
    return " ".join([text, ".", "?"][mask] for text, mask in cells)


def through(values, to="cif"):
    return spelled(cif.read(written({"c": {"v": values}}, to)).block["c"]["v"])


def dictionary(indices, values, kind=None):
    return pa.DictionaryArray.from_arrays(pa.array(indices, pa.int8()), pa.array(values, kind))


class Plain:
    def __array__(self, dtype=None, copy=None):
        return np.array([1, 2])


class WithMask:
    def __array__(self, dtype=None, copy=None):
        return np.ma.array([1, 2], mask=[0, 1])


class WithNulls(Plain):
    null_count = 1


class Capsule(Plain):
    def __arrow_c_array__(self, requested_schema=None):
        return pa.array([1, None]).__arrow_c_array__(requested_schema)


class Stream(Plain):
    def __arrow_c_stream__(self, requested_schema=None):
        return pa.chunked_array([[1], [None]], pa.int8()).__arrow_c_stream__(requested_schema)


ARROW = [
    (dictionary([0, None, 1, None], ["A", "B"]), "A ? B ?"),
    (dictionary([0, 1, None], ["A", None]), "A ? ?"),
    (dictionary([0, 1, None], ["A", None], pa.string_view()), "A ? ?"),
    (dictionary([0, 1], ["A", None], pa.large_string()), "A ?"),
    (dictionary([1, 0, None], [LONG, None]), f"? {LONG} ?"),
    (dictionary([0, None], [0.1], pa.float32()), "0.1 ?"),
    (dictionary([None, None], [], pa.string()), "? ?"),
    (pa.array(["x", "A", None, "y"]).slice(1, 2), "A ?"),
    (pa.array([9, 1, None, 9]).slice(1, 2), "1 ?"),
    (pa.array(["A", None], pa.large_string()), "A ?"),
    (pa.array(["A", None], pa.string_view()), "A ?"),
    (pa.nulls(2), "? ?"),
    (pa.nulls(2, pa.int64()), "? ?"),
    (pa.array([LONG, None]), f"{LONG} ?"),
    (pa.array([2**64 - 1, None], pa.uint64()), f"{2**64 - 1} ?"),
    (pa.array([True, None, False]), "1 ? 0"),
    (pa.array(np.array([1.5, 2], np.float16), mask=np.array([False, True])), "1.5 ?"),
    (pa.array([0.1, None, np.nan], pa.float32()), "0.1 ? ?"),
    (pa.array([Decimal("1.50"), None]), "1.50 ?"),
]


@pytest.mark.parametrize("to", ["cif", "bcif"])
@pytest.mark.parametrize(("values", "cells"), ARROW)
def test_arrows_nulls_are_masked_and_its_integers_exact(values, cells, to):
    assert through(values, to) == cells
    assert through(pa.chunked_array([values, values[:0], values]), to) == f"{cells} {cells}"
    assert through(pd.Series(pd.arrays.ArrowExtensionArray(values)), to) == cells


@pytest.mark.parametrize("to", ["cif", "bcif"])
@pytest.mark.parametrize(
    ("values", "cells"),
    [
        (pl.Series([LONG, None]), f"{LONG} ?"),
        (pl.Series([2**64 - 1, None], dtype=pl.UInt64), f"{2**64 - 1} ?"),
        (pl.Series([2**70 + 1, None], dtype=pl.Int128), f"{2**70 + 1} ?"),
        (pl.Series([0.1, None, np.nan], dtype=pl.Float32), "0.1 ? ?"),
        (pl.Series([True, None, False]), "1 ? 0"),
        (pl.Series([None, None]), "? ?"),
        (pl.Series([None, None], dtype=pl.String), "? ?"),
        (pl.Series(["x", "A", None])[1:], "A ?"),
        (pl.Series([None, "A"], dtype=pl.Categorical), "? A"),
        (pl.Series([None, "B"], dtype=pl.Enum(["A", "B"])), "? B"),
        (pl.Series([Decimal("1.50"), None]), "1.50 ?"),
        (pd.Series([LONG, None], dtype="Int64"), f"{LONG} ?"),
        (pd.array([2**64 - 1, None], dtype="UInt64"), f"{2**64 - 1} ?"),
        (pd.Series([0.1, None], dtype="Float32"), "0.1 ?"),
        (pd.Series([True, None, False], dtype="boolean"), "1 ? 0"),
        (pd.Series([True, np.nan, False, pd.NA]), "1 ? 0 ?"),
        (pd.Series(["A", None], dtype="string", index=[5, 5]), "A ?"),
        (pd.Series([None, None], dtype="category"), "? ?"),
        (pd.Categorical.from_codes([0, -1], [LONG]), f"{LONG} ?"),
        (pd.Categorical(np.array([0.1, np.nan], np.float32)), "0.1 ?"),
        (pd.Index([LONG, None], dtype="int64[pyarrow]"), f"{LONG} ?"),
        ([LONG, None], f"{LONG} ?"),
        ([LONG, 0.5], f"{LONG} 0.5"),
        ([-1, 2**31], f"-1 {2**31}"),
        ((1.0, "a", True, 1e20), "1.0 a True 1e+20"),
        ([True, False], "1 0"),
        ([False, False], "0 0"),
        (np.zeros(2, bool), "0 0"),
        ([np.float32(0.1), None, np.int8(2)], "0.1 ? 2"),
        ([np.uint64(2**64 - 1), np.int8(-1)], f"{2**64 - 1} -1"),
        ([Decimal("0.10"), Decimal("NaN")], "0.10 ?"),
        (range(2**63 - 1, 2**63 + 1), f"{2**63 - 1} {2**63}"),
        (collections.deque(["a", np.nan]), "a ?"),
        (array.array("f", [0.1]), "0.1"),
        (np.float32(0.1), "0.1"),
        (np.ma.array([{}, 1], object, mask=[1, 0]), "? 1"),
        (Plain(), "1 2"),
        (WithMask(), "1 ?"),
        (Capsule(), "1 ?"),
        (Stream(), "1 ?"),
        (cif.Masked(pa.array([1, None, None]), [0, 1, 0]), "1 . ?"),
        (cif.Masked(["A", False, None], [0, 1, 0]), "A . ?"),
        (cif.Masked(cif.read(b"data_A loop_ _a.b 1 ? 3").block["a"]["b"], [0, 0, 1]), "1 ? ."),
    ],
)
def test_no_value_or_gap_is_lost(values, cells, to):
    assert through(values, to) == cells


@pytest.mark.parametrize(
    "values",
    [
        WithNulls(),
        pa.array([b"a", None]),
        pa.array([1, None], pa.date32()),
        pa.table({"a": [1]}),
        pl.Series([1, None], dtype=pl.Date),
        pl.DataFrame({"a": [1]}),
        pd.Series(pd.to_timedelta([1, None])),
        [pa.scalar(1)],
        [np.timedelta64(1)],
        {1, 2},
        iter([1]),
    ],
)
def test_an_unknown_kind_of_column_is_an_error(values):
    with pytest.raises(TypeError, match=r"^_c\.v: "):
        through(values)


@pytest.mark.parametrize(
    "values", [pa.array([[1], [2]]), pd.DataFrame({"a": [1, None]}), cif.Masked([1, 2], [0])]
)
def test_a_wrong_shape_is_an_error(values):
    with pytest.raises(deltapack.Error, match=r"^_c\.v: "):
        through(values)


@pytest.mark.parametrize("values", [Capsule(), Stream()])
def test_a_capsule_needs_no_pyarrow(values, monkeypatch):
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    assert through(values) == "1 ?"


def test_polars_needs_no_pyarrow(monkeypatch):
    frame = pl.DataFrame({"v": [LONG, None], "w": ["A", None]})
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    category = cif.read(written({"c": frame})).block["c"]
    assert [spelled(it) for it in category.values()] == [f"{LONG} ?", "A ?"]


@pytest.mark.parametrize(
    "table_of",
    [
        lambda table: table,
        lambda table: {name: table[name] for name in table.column_names},
        lambda table: table.to_batches()[0],
        lambda table: table.to_pandas(types_mapper=pd.ArrowDtype),
        pl.from_arrow,
        lambda table: pa.RecordBatchReader.from_batches(table.schema, table.to_batches(1)),
        lambda table: table.to_struct_array().chunk(0),
        duckdb.from_arrow,
    ],
)
def test_our_own_arrow_table_comes_back(table_of):
    atoms = cif.read(TEXT.encode()).block["atom_site"]
    back = cif.read(written({"atom_site": table_of(atoms.to_arrow())}, "bcif")).block["atom_site"]
    assert list(back) == list(atoms)
    assert [it.to_list() for it in back.values()] == [it.to_list() for it in atoms.values()]


@pytest.mark.parametrize(
    "as_dict",
    [
        lambda atoms: pl.DataFrame(atoms).to_dict(as_series=False),
        lambda atoms: pa.table(atoms).to_pydict(),
        lambda atoms: pa.table(duckdb.sql("FROM atoms")).to_pydict(),
    ],
)
def test_a_category_is_an_arrow_stream(as_dict):
    atoms = cif.read(TEXT.encode()).block["atom_site"]
    assert as_dict(atoms) == {name: column.to_list() for name, column in atoms.items()}


@pytest.mark.parametrize("longest", ["", "é", "12345678", "123456789", "more than twelve bytes"])
def test_strings_of_any_length_are_valid_arrow(longest):
    cells = ["a", None, longest, "", "😀", longest] * 300
    category = cif.read(written({"c": {"v": cells}})).block["c"]
    table = pa.table(category)
    table.validate(full=True)
    assert (table["v"].type, table["v"].to_pylist()) == (pa.string(), cells)
    assert pl.DataFrame(category)["v"].to_list() == cells


def test_a_column_is_an_arrow_stream():
    column = cif.read(TEXT.encode()).block["atom_site"]["label_seq_id"]
    assert pl.Series(column).to_list() == pa.chunked_array(column).to_pylist() == [7, None, None, 8]
    assert pa.array(column, pa.int64()).type == pa.int64()


def test_polars_takes_a_category_without_pyarrow(monkeypatch):
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    frame = pl.DataFrame(cif.read(TEXT.encode()).block["atom_site"])
    assert frame.dtypes[:4] == [pl.Int32, pl.String, pl.Int32, pl.Float64]


def test_the_types_of_sql_are_written():
    query = duckdb.sql("SELECT 1.50 AS d, sum(7) AS s, NULL AS n, 'x'::ENUM('x') AS e, true AS t")
    category = cif.read(written({"c": query}, "bcif")).block["c"]
    assert [spelled(it) for it in category.values()] == ["1.50", "7", "?", "x", "1"]


def test_a_stream_that_fails_is_an_error():
    def batches():
        yield pa.record_batch({"v": [1]})
        raise ValueError("no more")

    reader = pa.RecordBatchReader.from_batches(pa.schema({"v": pa.int64()}), batches())
    with pytest.raises(ValueError, match="no more"):
        written({"c": reader})


@pytest.mark.parametrize(
    ("values", "row"),
    [
        (["A", False], 2),
        ([False, None], 1),
        ([False, False], 1),
        (pd.Series([None, False]), 2),
        (pd.Series([False, False]), 1),
        (pl.Series([None, False]), 2),
        (np.array(["A", None, False], object), 3),
    ],
)
def test_false_is_not_taken_for_a_value_where_gemmi_means_a_dot(values, row):
    with pytest.raises(deltapack.Error, match=f"row {row} is False.*Masked") as raised:
        written({"atom_site": {"label_alt_id": values}})
    assert (raised.value.kind, raised.value.context) == ("usage", "_atom_site.label_alt_id")


def test_gemmis_category_is_written_as_the_error_advises():
    columns = gemmi.cif.read_string(TEXT)[0].get_mmcif_category("_atom_site.")
    with pytest.raises(deltapack.Error, match="Masked"):
        written({"_atom_site.": columns})
    masked = {key: cif.Masked(it, [int(v is False) for v in it]) for key, it in columns.items()}
    assert deltapack.diff(TEXT.encode(), written({"_atom_site.": masked})) == []


@pytest.mark.parametrize("category", ["atom_site", "_atom_site", "_atom_site."])
@pytest.mark.parametrize("column", ["id", "_atom_site.id", "ATOM_SITE.id"])
def test_keys_may_have_the_parts_of_a_tag(category, column):
    read = cif.read(TEXT.encode(), ["atom_site.id"]).block["atom_site"]
    for columns in [{column: [1, 2, 3, 4]}, {column: read["id"]}, read]:
        assert written({category: columns}) == written({"atom_site": read})


@pytest.mark.parametrize("to", ["cif", "bcif"])
def test_two_keys_for_one_tag_are_an_error(to):
    with pytest.raises(deltapack.Error, match="twice"):
        written({"c": {"v": [1], "_c.v": [2]}}, to)
