"""`filter`, `assign`, `drop` and `decimals`."""

import io
import pickle

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import deltapack
from deltapack import cif

TEXT = b"""data_1ABC
_entry.id 1ABC
loop_
_atom_site.id _atom_site.label_comp_id _atom_site.label_alt_id _atom_site.label_seq_id
_atom_site.Cartn_x _atom_site.occupancy _atom_site.pdbx_formal_charge _atom_site.mine
1 ALA A 7 -0.000 1.00 +1 0070
2 ALA ? 8 1.500  0.50 ?  1.50
3 HOH . . 4.0    .    -1 '.'
4 HOH . . nan    ?    ?  x
5 GLY B 9 2.250  1.00 0  ?
_cell.length_a 59.060
"""
SPELLED = {
    "id": "1 2 3 4 5",
    "label_comp_id": "ALA ALA HOH HOH GLY",
    "label_alt_id": "A ? . . B",
    "label_seq_id": "7 8 . . 9",
    "Cartn_x": "-0.000 1.500 4.0 nan 2.250",
    "occupancy": "1.00 0.50 . ? 1.00",
    "pdbx_formal_charge": "+1 ? -1 ? 0",
    "mine": "0070 1.50 '.' x ?",
}


def written(content, to, **options):
    out = io.BytesIO()
    cif.write(out, content, to=to, **options)
    return out.getvalue()


def cells_of(category):
    def spelled(column):
        cells = zip(column.to_numpy(str), column.mask, strict=True)
        return " ".join([text if text != "." else "'.'", ".", "?"][mask] for text, mask in cells)

    return {name: spelled(column) for name, column in category.items()}


def spelled(atoms):
    """The cells, which must be the same in memory, in both encodings and in a pickle."""
    files = [written({"A": {"atom_site": atoms}}, to) for to in ["cif", "bcif", "bcif.gz"]]
    for copy in [cif.read(it).block["atom_site"] for it in files]:
        assert list(cells_of(copy).items()) == list(cells_of(atoms).items())
    assert cells_of(pickle.loads(pickle.dumps(atoms))) == cells_of(atoms)
    return cells_of(atoms)


def rows(*picked):
    return {name: " ".join(it.split()[row] for row in picked) for name, it in SPELLED.items()}


@pytest.fixture(params=["cif", "bcif"])
def block(request):
    return cif.read(written(cif.read(TEXT), request.param)).block


@pytest.fixture
def atoms(block):
    return block["atom_site"]


def test_filter_keeps_spellings_and_masks(atoms):
    assert spelled(atoms.filter(atoms["label_comp_id"] != "HOH")) == rows(0, 1, 4)
    assert spelled(atoms.filter([3, -1, 0, 0, 2])) == rows(3, 4, 0, 0, 2)
    assert spelled(atoms.filter(slice(2, 4))) == rows(2, 3)
    assert spelled(atoms.filter([0])) == rows(0)
    assert cells_of(atoms) == SPELLED


def test_a_filtered_column_keeps_its_type(atoms):
    for picked in [[0], [2, 3], []]:
        types = [it.to_numpy().dtype.kind for it in atoms.filter(picked).values()]
        assert "".join(types[:-1]) == "iUUiffi"


@pytest.mark.parametrize(
    "mask",
    [
        [True, None, False, False, True],
        pd.Series([True, None, False, False, True], dtype="boolean"),
        pl.Series([True, None, False, False, True]),
        pa.array([True, None, False, False, True]),
        np.ma.array([True, True, False, False, True], mask=[0, 1, 0, 0, 0]),
        np.array([0, 4], np.uint8),
        pl.Series([0, 4]),
    ],
)
def test_filter_takes_the_arrays_of_other_libraries(atoms, mask):
    assert cells_of(atoms.filter(mask)) == rows(0, 4)


@pytest.mark.parametrize(
    ("picked", "error"),
    [
        ([True, False], deltapack.Error),
        ([5], IndexError),
        ([-6], IndexError),
        (np.array([2**64 - 1], np.uint64), IndexError),
        ([0.0], TypeError),
        ([0, None], TypeError),
        (True, TypeError),
        (np.ones((5, 1), bool), TypeError),
    ],
)
def test_filter_refuses_what_picks_no_rows_for_sure(atoms, picked, error):
    with pytest.raises(error):
        atoms.filter(picked)


@pytest.mark.parametrize(
    ("name", "values", "cells"),
    [
        ("occupancy", [0.3, 1, None, None, 0.25], "0.30 1.00 . ? 0.25"),
        ("occupancy", np.array([0.3, 1, 1, np.nan, np.nan], "f4"), "0.30 1.00 1.00 ? ?"),
        ("occupancy", [0.125, 0.5, 0.1, -0.0, 0.2], "0.125 0.50 0.10 -0.00 0.20"),
        ("occupancy", [0.125, 0.5, 0.1, 1 / 3, 1e-9], f"0.125 0.50 0.1 {1 / 3} 1e-9"),
        ("occupancy", 1, "1.00 1.00 1.00 1.00 1.00"),
        ("occupancy", None, "? ? . ? ?"),
        ("occupancy", cif.Masked([1, 1, 1, 1, 0.5], [0, 1, 2, 1, 0]), "1.00 . ? . 0.50"),
        ("Cartn_x", [-0.0, 1.5, 4, np.nan, 7], "-0.000 1.500 4.0 nan 7.000"),
        ("Cartn_x", [0.0, 1.5, 5, 1, 3e9], "0.000 1.500 5.000 1.000 3000000000"),
        ("label_alt_id", ["C", "", "", None, ""], "C ? . . "),
        ("label_seq_id", [1.0, 2.0, np.nan, np.nan, np.nan], "1 2 . . ?"),
        ("label_comp_id", "UNK", "UNK UNK UNK UNK UNK"),
        ("pdbx_formal_charge", [1, 2, -1, None, 0], "+1 2 -1 ? 0"),
        ("pdbx_formal_charge", 0, "0 0 0 0 0"),
        ("new", pa.chunked_array([[1, 2], [None, 4, 5]]), "1 2 ? 4 5"),
    ],
)
def test_assign_changes_only_the_cells_that_differ(atoms, name, values, cells):
    assigned = spelled(atoms.assign(**{name: values}))
    assert list(assigned.items()) == list((SPELLED | {name: cells}).items())


@pytest.mark.parametrize("table_of", [cif.Category.to_pandas, cif.Category.to_arrow, pl.DataFrame])
def test_a_table_that_is_assigned_back_changes_nothing(block, atoms, table_of):
    assert spelled(atoms.assign(table_of(atoms))) == SPELLED
    whole = block.assign(atom_site=table_of(atoms))["atom_site"]
    assert spelled(whole) == SPELLED | {"Cartn_x": "-0.000 1.500 4.0 ? 2.250"}


def test_a_table_of_other_rows_keeps_what_holds_for_a_whole_column(block, atoms):
    frame = atoms.to_pandas().iloc[[2, 4]]
    cells = spelled(block.assign(atom_site=frame)["atom_site"])
    assert (cells["label_seq_id"], cells["occupancy"]) == (". 9", "? 1.00")


def test_an_uncertainty_stays_with_its_number():
    cell = cif.read(b"data_A loop_ _atom_site.Cartn_x 1.20(3) 2.50 3.75").block["atom_site"]
    x = cell["Cartn_x"].to_numpy(float)
    x[1] = 7
    assert spelled(cell.assign(Cartn_x=x)) == {"Cartn_x": "1.20(3) 7.00 3.75"}


def test_arithmetic_leaves_masked_cells_missing(atoms):
    moved = atoms.assign(label_seq_id=atoms["label_seq_id"] + 100, occupancy=atoms["occupancy"] / 2)
    changes = {"label_seq_id": "107 108 . . 109", "occupancy": "0.50 0.25 . ? 0.50"}
    assert spelled(moved) == SPELLED | changes


def test_zeros_in_the_place_of_masked_integers_get_a_warning(atoms):
    with pytest.warns(deltapack.FormatWarning, match=r"label_seq_id: 0 .*2 rows.*Masked"):
        assigned = atoms.assign(label_seq_id=atoms["label_seq_id"].to_numpy())
    assert cells_of(assigned)["label_seq_id"] == "7 8 0 0 9"


def test_assign_finds_a_column_by_any_of_its_names(atoms):
    assigned = atoms.assign({"_atom_site.CARTN_X": atoms["occupancy"]})
    assert spelled(assigned) == SPELLED | {"Cartn_x": SPELLED["occupancy"]}


@pytest.mark.parametrize("values", [[1], [1] * 6, np.zeros((5, 3))])
def test_assign_refuses_another_shape(atoms, values):
    with pytest.raises(deltapack.Error, match=r"_atom_site\.id"):
        atoms.assign(id=values)


def test_drop(block, atoms):
    assert list(atoms.drop("MINE", ["_atom_site.id", "occupancy"])) == [
        name for name in SPELLED if name not in ["mine", "id", "occupancy"]
    ]
    assert list(block.drop("_Entry", "cell")) == ["atom_site"]
    for container in [block, atoms]:
        with pytest.raises(KeyError, match="typo"):
            container.drop("typo")


def test_a_block_keeps_its_name_and_its_order(block, atoms):
    edited = block.assign(ATOM_SITE=atoms.filter([0]), note={"text": "dry"}, cell={"length_a": 7})
    back = cif.read(written(edited, "bcif")).block
    assert (back.name, list(back)) == ("1ABC", ["entry", "atom_site", "cell", "note"])
    assert cells_of(back["atom_site"]) == rows(0)
    assert cells_of(back["cell"]) == {"length_a": "7.000"}
    assert written(block.assign(atom_site=atoms), "cif") == written(block, "cif")


def test_a_global_block_stays_one():
    (block,) = cif.read(b"global_ _a.b 1 _c.d 2").blocks
    assert written(block.drop("a").assign(e={"f": 1}), "cif").startswith(b"global_\n")


@pytest.mark.parametrize("to", ["cif", "bcif"])
def test_decimals_round_the_named_items_and_report_it(to):
    x = np.random.default_rng(1).normal(size=1000) * 30
    columns = {"Cartn_x": x, "Cartn_y": x.astype("f4"), "B_iso_or_equiv": 1.0, "mine": x}
    out = io.BytesIO()
    result = cif.write(out, {"A": {"atom_site": columns}}, to=to, decimals="pdb")
    atoms = cif.read(out.getvalue()).block["atom_site"]
    assert atoms["Cartn_x"].to_numpy(str).tolist() == [f"{it:z.3f}" for it in x]
    assert atoms["B_iso_or_equiv"].to_numpy(str)[0] == "1.00"
    assert atoms["mine"].to_list() == x.tolist()
    assert result.written == len(out.getvalue())
    assert result.notes == [
        "the largest change is 0.0005 in _atom_site.Cartn_x, 0.0005 in _atom_site.Cartn_y"
    ]


def test_decimals_are_a_mapping_or_text(block):
    for decimals in [{"atom_site.occupancy": np.int64(1)}, "_ATOM_SITE.occupancy=1"]:
        result = deltapack.convert(TEXT, "a.bcif", decimals=decimals)
        assert cells_of(cif.read("a.bcif").block["atom_site"])["occupancy"] == "1.0 0.5 . ? 1.0"
        assert result.notes == ["the bytes: the largest change is 0"]
    with pytest.warns(deltapack.FormatWarning, match="no item `a,b=c`"):
        written(block, "cif", decimals={"a,b=c": 1})
    for decimals in [3, {"cell.length_a": -1}, {"cell.length_a": 1.5}, {"entry.id": 1}]:
        with pytest.raises(deltapack.Error):
            written(block, "cif", decimals=decimals)
