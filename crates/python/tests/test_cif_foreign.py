"""The files of gemmi and biotite, both ways."""

import io

import gemmi
import numpy as np
import pytest
from biotite.structure.io import pdbx
from conftest import FIXTURES, HELIX

import deltapack
from deltapack import cif

TEXT = """data_A
_struct.title
;  two lines, with
 spaces
;
loop_
_c.code
_c.score
_c.note
0070 1.50 .
0071 -0.000 ?
0072 2.25 '#1'
data_B
_entry.id B
"""


def written(content, to="cif"):
    out = io.BytesIO()
    cif.write(out, content, to=to)
    return out.getvalue()


@pytest.mark.parametrize("to", ["cif", "bcif"])
@pytest.mark.parametrize(
    "content_of",
    [
        gemmi.cif.read_string,
        lambda text: {block.name: block for block in gemmi.cif.read_string(text)},
        pdbx.CIFFile.deserialize,
        lambda text: dict(pdbx.CIFFile.deserialize(text)),
        lambda text: list(pdbx.CIFFile.deserialize(text).values()),
    ],
)
def test_a_whole_file_is_written_as_its_text_would_be(content_of, to):
    assert written(content_of(TEXT), to) == written(cif.read(TEXT.encode()), to)


@pytest.mark.parametrize("to", ["cif", "bcif"])
def test_a_category_that_biotite_has_changed(to):
    file = pdbx.CIFFile.deserialize(TEXT)
    file["A"]["c"]["code"] = ["0070", "0071", "data_x"]
    expected = cif.read(TEXT.replace("0072", "'data_x'").encode())
    assert written(file, to) == written(expected, to)


def test_biotites_binary_file():
    packed = written(cif.read(TEXT.encode()), "bcif")
    file = pdbx.BinaryCIFFile.read(io.BytesIO(packed))
    assert deltapack.diff(packed, written(file, "bcif")) == []
    with pytest.raises(TypeError, match="no name"):
        written(file["A"])


@pytest.mark.parametrize("kind", [pdbx.CIFFile, pdbx.BinaryCIFFile])
def test_a_structure_that_biotite_has_set(kind):
    extra = ["b_factor", "occupancy", "charge"]
    atoms = pdbx.get_structure(pdbx.CIFFile.read(HELIX), model=1, extra_fields=extra)
    file = kind()
    pdbx.set_structure(file, atoms)
    back = pdbx.BinaryCIFFile.read(io.BytesIO(written(file, "bcif")))
    assert pdbx.get_structure(back, model=1, extra_fields=extra) == atoms


@pytest.mark.parametrize("sample", ["syntax.cif", "dotless.cif", "../helix.cif"])
def test_gemmi_gets_every_cell_and_gives_it_back(sample):
    path = FIXTURES / "binarycif/samples" / sample
    document = cif.read(written(cif.read(path), "bcif")).to_gemmi()
    assert written(document) == written(cif.read(path))


def test_a_global_block_comes_back_from_gemmi():
    file = cif.read(b"global_ _a.b 1 data_A _a.b 2")
    assert written(file.to_gemmi()) == written(file)


def test_gemmi_builds_the_structure_of_a_block():
    block = cif.read(written(cif.read(HELIX), "bcif")).block
    structure = gemmi.make_structure_from_block(block.to_gemmi())
    x = [it.atom.pos.x for it in structure[0].all()]
    np.testing.assert_array_equal(x, block["atom_site"]["Cartn_x"])
    assert deltapack.diff(HELIX, written(block.to_gemmi())) == []
