"""What a release pickled opens whole, and the options that no signature shows still work."""

import io
import os
import pickle
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pytest

import deltapack
from deltapack import cif, voxels, x3d

RELEASE = Path(__file__).resolve().parents[3] / "fixtures/released/32ff0cc"


def load(name: str) -> Any:
    return pickle.loads((RELEASE / f"pickles/{name}.pickle").read_bytes())


def words(content: Mapping[str, Any] | cif.Block) -> list[str]:
    """The words of its text, which has each cell's spelling whatever type its item has today."""
    text = io.BytesIO()
    cif.write(text, content, to="cif")
    return [word for word in text.getvalue().decode().split() if word != "#"]


def test_cif_file() -> None:
    file = load("cif-file")
    assert isinstance(file, cif.File)
    released = (RELEASE / "text.cif").read_text(encoding="utf-8").split()
    assert words(file) == [word for word in released if word != "#"]


def test_cif_block_and_category() -> None:
    block, category = load("cif-block"), load("cif-category")
    assert isinstance(block, cif.Block) and isinstance(category, cif.Category)
    assert (block.name, category.name, category.row_count) == ("odd", "atom_site", 4)
    tags = ["id", "label_comp_id", "label_alt_id", "Cartn_x", "B_iso_or_equiv"]
    cells = "1 742 . -0.000 4.0  2 742 A 1.458 2.612  3 742 ? 2.009 nan  4 742 . 1.251 ?"
    expected = ["data_odd", "loop_", *(f"_atom_site.{tag}" for tag in tags), *cells.split()]
    assert words(block) == words({"odd": {"atom_site": category}}) == expected


def test_cif_column() -> None:
    column = load("cif-column")
    assert isinstance(column, cif.Column)
    assert (column.name, column.tag) == ("B_iso_or_equiv", "_atom_site.B_iso_or_equiv")
    assert column.to_numpy(str).tolist() == ["4.0", "2.612", "nan", ""]
    assert column.mask.tolist() == [0, 0, 0, 2]


def test_cif_masked() -> None:
    masked = load("cif-masked")
    assert isinstance(masked, cif.Masked)
    assert masked == ([7, 0, 0], [cif.Mask.PRESENT, cif.Mask.INAPPLICABLE, cif.Mask.UNKNOWN])


def tree(node: x3d.Node) -> object:
    fields = {name: np.asarray(value).tolist() for name, value in node.items()}
    return node.name, fields, node.text.strip(), [tree(child) for child in node.children]


def test_x3d_scene() -> None:
    scene = load("x3d-scene")
    assert isinstance(scene, x3d.Scene)
    assert tree(scene.root) == tree(x3d.read(RELEASE / "scene.x3d").root)
    assert scene.find_all("TimeSensor")[0]["startTime"] == 1700000000.123456
    assert scene.find_all("Script")[0].text == "ecmascript: function calm(v) { return v < 1; }"


def test_x3d_node() -> None:
    node = load("x3d-node")
    assert isinstance(node, x3d.Node)
    assert (node.name, node["point"].shape) == ("Coordinate", (25, 3))
    assert node["point"][7].tolist() == [2, 0.5, 1]
    assert node.parent is not None and node.parent.name == "IndexedFaceSet"


def test_volume() -> None:
    volume = load("volume")
    assert isinstance(volume, voxels.Volume)
    assert volume.positions.tolist() == [[-1, 5, 0], [0, 6, 1]]
    assert {name: (it.dtype.name, it.tolist()) for name, it in volume.attributes.items()} == {
        "solid": ("bool", [True, False]),
        "color": ("uint8", [[10, 20, 33, 255], [11, 22, 30, 128]]),
        "flow": ("int16", [[-300, 7], [300, 7]]),
        "density": ("float32", [0.25, 1.5]),
    }
    assert (volume.modifiers, volume.notes) == ({"solid": 1, "color": voxels.ALPHA_LAST}, [])


def test_conversion() -> None:
    conversion = load("conversion")
    assert isinstance(conversion, deltapack.Conversion)
    assert (conversion.read, conversion.written) == (1382, 553)
    assert conversion.notes == ["source.x3d: the largest error is 0.006862654399999002"]


@pytest.mark.skipif(os.name == "nt", reason="it holds POSIX paths")
def test_batch() -> None:
    batch = load("batch")
    assert isinstance(batch, deltapack.Batch)
    assert (batch.written, batch.existing) == ([Path("out/new.bcif")], [Path("out/old.bcif")])
    assert batch.notes == []
    assert list(batch.failed) == ["bad.cif"]
    assert isinstance(batch.failed["bad.cif"], deltapack.Error)


def test_error() -> None:
    error = load("error")
    assert isinstance(error, deltapack.Error)
    cause = "the quote is not closed on its line"
    assert str(error) == f"bad.cif: _a.b at line 2, column 6: {cause}"
    assert (error.kind, error.file, error.context) == ("invalid", "bad.cif", "_a.b")
    assert (error.place, error.cause) == ("line 2, column 6", cause)
    assert (error.offset, error.line, error.column) == (None, 2, 6)


@pytest.mark.parametrize(
    "options",
    [
        {"to": "flvc", "level": 1, "bounds": "centred", "threads": 1},
        {"to": "vox", "reduce_colours": True},
        {"to": "ply", "ply_encoding": "ascii"},
    ],
)
def test_voxels_are_written_with_each_released_option(options: dict[str, Any]) -> None:
    """`.ci/api` cannot see these, as they share their keywords with the attributes."""
    file = io.BytesIO()
    voxels.write(file, voxels.read(RELEASE / "source.vox"), **options)
    assert deltapack.diff(file.getvalue(), RELEASE / "source.vox") == []
