"""Save frames, and loops of tags without a dot."""

import io
import pickle
import shutil
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import polars as pl
import pynmrstar
import pytest
import starfile
from conftest import FIXTURES

import deltapack
from deltapack import cif

SAMPLES = FIXTURES / "binarycif/samples"
pytestmark = pytest.mark.filterwarnings("ignore:.*BinaryCIF has no save frames")


def written(content, to):
    out = io.BytesIO()
    cif.write(out, content, to=to)
    return out.getvalue()


def tokens(content, to="cif"):
    return " ".join(it for it in written(content, to).decode().split() if it != "#")


@pytest.fixture(params=["cif", "bcif"])
def read(request):
    def read(source):
        file = cif.read(source)
        return file if request.param == "cif" else cif.read(written(file, "bcif"))

    return read


def test_a_loop_is_a_table(read):
    block = read(SAMPLES / "particles.star")["particles"]
    loop = block.loop("_rlndefocusu")
    frame = loop.to_pandas()
    assert list(frame) == list(loop) == list(block) == list(block.loops[0])
    assert frame["rlnTomoName"].tolist() == ["00031", "00031", "00032"]
    assert frame["rlnOpticsGroup"].dtype == np.int32
    assert frame["rlnDefocusU"].tolist() == [12500.25, 9800, 0]
    np.testing.assert_array_equal(frame["rlnMaxValueProbDistribution"], [0.25, 1.5e-4, np.nan])
    assert pl.DataFrame(loop).dtypes == [pl.String, pl.String, pl.Int32, pl.Float64, pl.Float64]
    assert loop["_rlnDefocusU"].tag == "_rlnDefocusU"
    assert loop["rlnDefocusU"] == block["rlnDefocusU"][""]
    assert np.isnan(block["rlnMaxValueProbDistribution"][""].to_numpy(float)[2])
    with pytest.raises(KeyError):
        block.loop("rlnTypo")


@pytest.mark.parametrize("has_pyarrow", [True, False])
def test_the_frame_of_a_loop_is_the_users_to_change(has_pyarrow, monkeypatch):
    if not has_pyarrow:
        monkeypatch.delitem(sys.modules, "pyarrow")
    frame = cif.read(b"data_A loop_ _i _j _f _s 1 1 1.5 a 2 ? ? ?").block.loop("i").to_pandas()
    assert [*map(str, frame.dtypes)] == ["int32", "Int32", "float64", "str"]
    assert frame.isna().sum().tolist() == [0, 1, 1, 1]
    frame.loc[0] = [7, 7, 0.5, "new"]
    assert frame.loc[0].tolist() == [7, 7, 0.5, "new"]


def test_the_loops_of_a_small_molecule(read):
    block = read(SAMPLES / "molecule.cif").block
    assert [(len(it), it.row_count) for it in block.loops] == [(1, 1), (2, 2), (2, 2)]
    assert block.loop("cell_length_b")["cell_length_a"].to_numpy(float).tolist() == [5.64]
    (atoms,) = cif.read(SAMPLES / "molecule.cif", ["atom_site"]).block.loops
    assert list(atoms) == ["atom_site_label", "atom_site_fract_x"]


@pytest.mark.parametrize("name", ["particles.star", "molecule.cif", "shifts.nef", "items.dic"])
def test_copies_are_written_alike(read, name):
    file, to = read(SAMPLES / name), name.split(".")[1]
    expected = written(cif.read(SAMPLES / name), to)
    assert written(file, to) == written(pickle.loads(pickle.dumps(file)), to) == expected
    for change in [lambda it: it, lambda it: pickle.loads(pickle.dumps(it))]:
        blocks = []
        for block in file.blocks:
            for loop in block.loops:
                block = block.assign(change(loop))
            blocks.append(block.assign(block.frames))
        assert written(blocks, to) == expected


def test_a_loop_is_edited_in_its_place(read):
    block = read(b"data_A _p 1 loop_ _x _y _z 1.50 a 0 2.50 b 0 _q 2").block
    loop = block.loop("x").filter([1]).assign({"_x": 7, "w": "c"}).drop("z")
    expected = "data_A _p 1 loop_ _x _y _w 7.00 b c _q 2"
    assert tokens(block.assign(loop)) == tokens(block.assign(y=loop)) == expected
    assert tokens(block.assign(x=loop.to_pandas())) == expected
    assert block.assign(loop)["w"][""].to_list() == ["c"]
    for content in [loop, [loop], {"any": loop}]:
        assert tokens({"B": content}) == "data_B loop_ _x _y _w 7.00 b c"
    assert tokens({"B": dict(block)}) == tokens(block).replace("data_A", "data_B")


@pytest.mark.parametrize("table_of", [pd.DataFrame, pl.DataFrame])
def test_starfile_reads_the_tables_that_we_write(table_of):
    tables = {
        "optics": {"rlnOpticsGroup": [1], "rlnVoltage": [300.5]},
        "particles": {"rlnImageName": ["1@a b.mrcs", "2@a.mrcs"], "rlnX": [0.5, np.nan]},
    }
    cif.write("out.star", {name: table_of(columns) for name, columns in tables.items()})
    for name, frame in starfile.read("out.star").items():
        pd.testing.assert_frame_equal(frame, pd.DataFrame(tables.pop(name)))
    assert not tables


def test_frames_are_like_blocks(read):
    block = read(SAMPLES / "shifts.nef").block
    assert (len(block), list(block.frames)) == (
        0,
        ["nef_nmr_meta_data", "nef_chemical_shift_list_a"],
    )
    frame = block.frames["save_NEF_chemical_shift_list_a"]
    assert frame["nef_chemical_shift"]["value"].to_list() == [52.1, None]
    assert [it.name for it in frame.loops] == ["nef_chemical_shift"]
    assert "2 frames" in repr(block)
    assert block == cif.read(SAMPLES / "shifts.nef").block != block.drop(frame.name)
    assert list(cif.read(written({"B": block}, "nef")).block.frames) == list(block.frames)
    assert list(block.drop("nef_nmr_meta_data").frames) == [frame.name]


def test_pynmrstar_reads_a_frame_that_we_have_edited_and_one_that_we_have_made(read):
    block = read(SAMPLES / "shifts.nef").block
    frame = block.frames["nef_chemical_shift_list_a"]
    shifts = frame["nef_chemical_shift"].to_pandas().iloc[:1].assign(value=50)
    cif.write("a.nef", block.assign({frame.name: frame.assign(nef_chemical_shift=shifts)}))
    entry = pynmrstar.Entry.from_file("a.nef")
    assert (len(entry), entry[1]["_nef_chemical_shift"].data) == (2, [["7", "CA", "50.00"]])

    head = {"sf_category": "list", "sf_framecode": "new"}
    cif.write("b.str", {"1": {"save_new": {"list": head, "shift": shifts}}})
    assert pynmrstar.Entry.from_file("b.str")["new"]["_shift"].data == [["7", "CA", "50"]]


def test_a_scan_looks_into_frames():
    scan = cif.scan(SAMPLES / "items.dic", "item_type")
    assert pl.DataFrame(scan).select("block", "code").rows() == [("items.dic", "float")]


def test_a_batch_takes_and_gives_the_names_of_the_family():
    Path("in").mkdir()
    for name in ["particles.star", "shifts.nef", "entry.str", "items.dic"]:
        shutil.copy(SAMPLES / name, Path("in", name.upper()))
    batch = deltapack.convert_many("in", "out", to="nef.gz")
    names = [f"{it}.nef.gz" for it in ["ENTRY", "ITEMS", "PARTICLES", "SHIFTS"]]
    assert [path.name for path in batch.written] == names
    report = deltapack.inspect("out/SHIFTS.nef.gz")
    assert report["blocks"][0]["frames"][0]["categories"][1]["rows"] == 1


@pytest.mark.parametrize("start", ["MODEL        1", "MODEL 1", "TITLE     A PEPTIDE"])
def test_the_pdb_format_is_named(start):
    with pytest.raises(deltapack.Error, match=r"PDB format.*gemmi convert"):
        deltapack.check(f"{start}\nATOM      1  N   GLY A   1\n".encode())
