"""Every column of the corpus at $CORPUS, beside gemmi's reading of text and biotite's of binary."""

import gzip
import io

import gemmi
import msgpack
import numpy as np
import pytest
from biotite.structure.io import pdbx
from conftest import CORPUS

import deltapack
from deltapack import cif

pytestmark = [
    pytest.mark.skipif(not CORPUS, reason="CORPUS is not set"),
    pytest.mark.filterwarnings("ignore::deltapack.FormatWarning"),
]

# biotite refuses these or misreads them, so the text beside them, which gemmi reads, stands in.
TWINS = {
    "astral-utf16.bcif": "astral-utf16.cif",
    "astral.molstar.bcif": "astral.cif",
    "delta-no-origin.bcif": "delta-no-origin.cif",
    "mask-absent.bcif": "mask-absent.cif",
    "mask-empty-map.bcif": "mask-empty-map.cif",
}
# biotite undoes this file's quantization in single precision, and we in double.
TOLERANCES = {"density.bcif": 1e-6}
REFUSED = {"0emp.bcif": "the file is empty"}


def files(*patterns):
    found = (
        [path for pattern in patterns for path in (CORPUS / "binarycif").glob(pattern)]
        if CORPUS
        else []
    )
    assert found or not CORPUS
    return pytest.mark.parametrize(
        "path", sorted(found), ids=lambda it: f"{it.parent.name}/{it.name}"
    )


def unpacked(path):
    return gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()


def columns(block):
    return {
        it.tag.lower(): it for category in block.values() for it in category.values() if len(it)
    }


def by_gemmi(path):
    for block in gemmi.cif.read(str(path)):
        tags = [
            tag
            for it in block
            if not it.frame
            for tag in (it.loop.tags if it.loop else it.pair[:1])
        ]
        found = {}
        for tag in tags:
            raw = list(block.find_values(tag))
            mask = np.array([{".": 1, "?": 2}.get(cell, 0) for cell in raw])
            found[tag.lower()] = np.array([gemmi.cif.as_string(cell) for cell in raw]), mask
        yield {tag: cells for tag, cells in found.items() if len(cells[0])}


def mended(value, key=None):
    """A container without the quirks that biotite refuses. No encoded byte changes."""
    if isinstance(value, list):
        return [mended(item) for item in value]
    if isinstance(value, dict):
        value = {mended(key): mended(item, mended(key)) for key, item in value.items()}
        # An old ModelServer says that its decimals were integers, and has an origin as a string.
        if value.get("kind") == "FixedPoint" and value["srcType"] < 32:
            value["srcType"] = 33
        if isinstance(value.get("origin"), str):
            value["origin"] = int(value["origin"])
        return value
    # An old python-ihm wrote its strings as bytes.
    return value.decode() if isinstance(value, bytes) and key not in ("data", "offsets") else value


def by_biotite(path):
    container = msgpack.packb(mended(msgpack.unpackb(unpacked(path))))
    for block in pdbx.BinaryCIFFile.read(io.BytesIO(container)).values():
        yield {
            f"_{category}.{name}".removesuffix(".").lower(): (
                it.data.array,
                it.mask and it.mask.array,
            )
            for category in block
            for name, it in block[category].items()
            if len(it)
        }


def assert_same(path, peers_blocks):
    if path.name in REFUSED:
        with pytest.raises(deltapack.Error, match=REFUSED[path.name]):
            cif.read(path)
        return
    for block, theirs in zip(cif.read(path).blocks, peers_blocks, strict=True):
        ours = columns(block)
        assert ours.keys() == theirs.keys()
        for tag, (values, mask) in theirs.items():
            mask = np.zeros(len(values)) if mask is None else mask
            assert np.array_equal(ours[tag].mask, mask), tag
            mine, values = ours[tag].to_numpy()[mask == 0], values[mask == 0]
            if mine.dtype.kind == values.dtype.kind == "U":
                assert np.array_equal(mine, values), tag
            else:
                # One of the two has numbers, and a single stands for the decimal that it prints as.
                dtype = np.float32 if values.dtype == np.float32 else np.float64
                mine, values = mine.astype(np.float64).astype(dtype), values.astype(dtype)
                assert np.allclose(mine, values, 0, TOLERANCES.get(path.name, 0), True), tag


@files("*/*.cif", "*/*.cif.gz")
def test_text_is_read_as_by_gemmi(path):
    assert_same(path, by_gemmi(path))


@files("*/*.bcif", "*/*.bcif.gz")
def test_binary_is_read_as_by_biotite(path):
    twin = TWINS.get(path.name)
    assert_same(path, by_gemmi(path.with_name(twin)) if twin else by_biotite(path))


@files("py-mmcif/*.cif.gz", "ciftools-java/*.cif.gz", "molstar/*.cif.gz")
def test_types_are_the_same_from_text_and_from_anothers_binary(path):
    twin = path.with_name(path.name.replace(".cif.gz", ".bcif"))
    text, binary = (columns(cif.read(it).block) for it in (path, twin))
    kinds = [
        {tag: it[tag].to_numpy().dtype.kind for tag in text if tag in binary}
        for it in (text, binary)
    ]
    assert len(kinds[0]) > 300
    assert kinds[0] == kinds[1]


@files("py-mmcif/*.cif.gz", "py-mmcif/????.bcif")
def test_biotite_builds_the_same_structure(path):
    data = unpacked(path)
    own = (
        pdbx.CIFFile.read(io.StringIO(data.decode()))
        if ".cif" in path.name
        else pdbx.BinaryCIFFile.read(path)
    )
    options = {
        "extra_fields": ["atom_id", "b_factor", "occupancy", "charge"],
        "include_bonds": True,
    }
    assert pdbx.get_structure(cif.read(path).to_biotite(), **options) == pdbx.get_structure(
        own, **options
    )
