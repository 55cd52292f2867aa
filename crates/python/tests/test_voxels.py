import pickle

import numpy as np
import pytest
from conftest import FIXTURES

import deltapack
from deltapack import voxels

POSITIONS = np.array([[0, 0, 0], [1, -2, 3], [5, 5, 5]])


def in_order(volume):
    order = np.lexsort(volume.positions.T[::-1])
    return volume.positions[order], {name: it[order] for name, it in volume.attributes.items()}


@pytest.mark.parametrize(
    "dtype", ["?", "i1", "u1", "<i2", ">u2", ">i4", "<u4", ">i8", "<u8", ">f4", "<f8"]
)
def test_attributes_keep_their_type_in_any_layout(dtype):
    wind = np.arange(12).astype(dtype).reshape(2, 6).T[::-2]
    voxels.write("a.flvc", np.asfortranarray(POSITIONS.astype(">i2")), wind=wind, level=wind[:, 0])
    positions, attributes = in_order(pickle.loads(pickle.dumps(voxels.read("a.flvc"))))
    assert positions.tolist() == POSITIONS.tolist()
    assert attributes["wind"].dtype == np.dtype(dtype).newbyteorder("=")
    assert attributes["wind"].tolist() == wind.tolist()
    assert attributes["level"].tolist() == wind[:, 0].tolist()


def test_fields_of_a_packed_record_are_taken():
    records = np.array([(1, (0, 0, 0), 0.5)], [("a", "u1"), ("at", "i4", 3), ("heat", "f8")])
    voxels.write("a.ply", records["at"], {"heat": records["heat"]}, ply_encoding="ascii")
    assert voxels.read("a.ply").attributes["heat"].tolist() == [0.5]


@pytest.mark.parametrize(
    "bad", [0.5, np.nan, np.inf, 2**31, -(2**31) - 1, 2**70, np.float32(2**31), np.uint32(2**31)]
)
def test_a_position_is_never_cast(bad, tmp_path):
    with pytest.raises(deltapack.Error, match=r"positions\[0, 0\]: .* not a whole number"):
        voxels.write("a.flvc", np.array([[bad] * 3]))
    assert list(tmp_path.iterdir()) == []


def test_whole_floats_and_no_voxels_are_taken():
    for positions in [[[1.0, 2.0, -3.0]], []]:
        voxels.write("a.flvc", positions)
        assert voxels.read("a.flvc").positions.tolist() == positions


@pytest.mark.parametrize(
    ("positions", "heat", "error"),
    [
        (POSITIONS[:, :2], [1, 2, 3], deltapack.Error),
        (POSITIONS, [1, 2], deltapack.Error),
        (POSITIONS, np.zeros((3, 256)), deltapack.Error),
        (POSITIONS, np.ma.array([1, 2, 3], mask=[0, 1, 0]), deltapack.Error),
        (POSITIONS, ["a", "b", "c"], TypeError),
        (POSITIONS, 1.0, TypeError),
    ],
)
def test_arrays_that_do_not_fit_are_refused(positions, heat, error):
    with pytest.raises(error):
        voxels.write("a.flvc", positions, heat=heat)


def test_repeated_positions_get_a_warning():
    with pytest.warns(deltapack.FormatWarning, match="1 merged"):
        voxels.write("a.flvc", [[1, 1, 1], [1, 1, 1]], heat=[1, 2])
    assert voxels.read("a.flvc").attributes["heat"].tolist() == [2]


@pytest.mark.parametrize("sample", ["attributes.flvc", "flag.vox", "empty.flvc"])
def test_a_volume_is_written_as_it_was_read(sample):
    path = FIXTURES / "flvc/samples" / sample
    voxels.write("a.flvc.gz", voxels.read(path))
    assert deltapack.diff(path, "a.flvc.gz") == []


def test_alpha_comes_first_unless_a_modifier_says_otherwise():
    color = np.array([[255, 10, 20, 30]], np.uint8)
    voxels.write("a.vox", [[0, 0, 0]], color=color)
    last = voxels.Volume(
        np.zeros((1, 3)), {"color": np.roll(color, -1)}, {"color": voxels.ALPHA_LAST}
    )
    voxels.write("b.vox", last)
    assert voxels.read("b.vox").attributes["color"].tolist() == color.tolist()
    assert deltapack.diff("a.vox", "b.vox") == []


def test_snapping_is_asked_for_and_reported():
    table = b"x,y,z\n0.1,0,0\n"
    with pytest.raises(deltapack.Error, match="cell_size=X"):
        voxels.read(table, from_="csv")
    assert "largest move" in voxels.read(table, from_="csv", cell_size=1).notes[0]


def test_points_in_units_come_back_where_they_were():
    points = np.array([[500000.123, 5400000.5, -2.0], [np.nan, 0, 0], [500001.0, 5400000.25, 3.0]])
    with pytest.raises(deltapack.Error, match="cell_size=X"):
        voxels.write("a.flvc", points)
    with pytest.raises(deltapack.Error, match='origin="500000,5400001,-2"'):
        voxels.write("a.flvc", points, cell_size=0.001)
    origin = points[::2].min(axis=0)
    with pytest.warns(deltapack.FormatWarning, match="1 of them"):
        (note,) = voxels.write("a.flvc", points, heat=[1, 2, 3], cell_size=0.001, origin=origin)
    assert 'to_units=0.001 origin="500000.123,5400000.25,-2"' in note
    volume = voxels.read("a.flvc")
    voxels.write("a.npy", volume, to_units=0.001, origin=origin)
    back = np.sort(np.load("a.npy"), order="heat")
    assert back.tolist() == [(*points[0], 1), (*points[2], 3)]


def test_an_attribute_may_still_be_named_origin_or_rgba():
    voxels.write("a.flvc", POSITIONS, origin=[1, 2, 3], rgba=[4, 5, 6])
    assert list(voxels.read("a.flvc").attributes) == ["origin", "rgba"]


@pytest.mark.parametrize("name", ["a.flvc", "a.vox", "a.ply", "a.csv", "a.npy"])
@pytest.mark.parametrize("given", [[255, 0, 9, 200], [255, 0, 9]])
def test_rgba_starts_with_red_in_every_format(name, given):
    voxels.write(name, [[0, 0, 0]], rgba=[given])
    rgba = voxels.read(name).rgba
    assert (rgba.dtype, rgba.tolist()) == (np.uint8, [[*given, 255][:4]])
    assert voxels.read(name, drop="color").rgba is None


def test_float16_gets_a_warning():
    with pytest.warns(deltapack.FormatWarning, match="'heat' is float16"):
        voxels.write("a.flvc", [[0, 0, 0]], heat=np.array([0.5], np.float16))
    assert voxels.read("a.flvc").attributes["heat"].dtype == np.float32
