import io

import numpy as np
import pytest
from conftest import FIXTURES

import deltapack
from deltapack import voxels

TYPES = ["?", "i1", "u1", "<i2", ">u2", ">i4", "<u4", "<i8", ">u8", "<f2", ">f2", ">f4", "<f8"]
LAYOUTS = [
    lambda it: it[..., 0].copy(),
    lambda it: np.asfortranarray(it[..., 1]),
    lambda it: it[::-1, 1::2, ::-1, 2],
    lambda it: np.broadcast_to(it[:1, :, :, 0], (5, 9, 20)),
    lambda it: it,
    lambda it: it[..., :1],
    lambda it: it.T[..., ::-3],
    lambda it: it[:0],
    lambda it: it[2:3, 2:3, 2:3, 0],
]


def blobs(dtype):
    values = np.random.default_rng(1).integers(-3, 100, (12, 9, 20, 4))
    values[:8, :8, :8] = 7
    values[:, :, 12:] = 0
    return values.astype(dtype)


def assert_same(back, grid):
    assert (back.shape, back.dtype) == (grid.shape, grid.dtype.newbyteorder("="))
    assert back.tobytes() == grid.astype(back.dtype).tobytes()


@pytest.mark.parametrize("dtype", TYPES)
def test_a_grid_comes_back_in_any_layout(dtype):
    for layout in LAYOUTS:
        grid = layout(blobs(dtype))
        voxels.write_grid("a.flvc", grid)
        assert_same(voxels.read_grid("a.flvc"), grid)
        assert_same(voxels.read_grid("a.flvc", region=((1, 0, 3), (7, 99, 11))), grid[1:7, :, 3:11])


@pytest.mark.parametrize("dtype", TYPES)
def test_numpy_loads_what_it_saved(dtype):
    for grid in [np.asfortranarray(blobs(dtype)), blobs(dtype)[..., 0]]:
        np.save("a.npy", grid)
        deltapack.convert("a.npy", "a.flvc")
        deltapack.convert("a.flvc", "b.npy")
        assert_same(np.load("b.npy"), grid)


def test_negative_zero_and_nan_keep_their_bits():
    grid = np.array([0, 2**31, 0x7FA00001, 0xFFC12345], "u4").view("f4").reshape(2, 1, 2)
    file = io.BytesIO()
    voxels.write_grid(file, grid, to="flvc.gz")
    back = voxels.read_grid(file.getvalue())
    assert_same(back, grid)
    back[0] = 1


def test_a_model_is_a_grid_of_rgba_and_goes_back():
    path = FIXTURES / "flvc/samples/flag.vox"
    grid = voxels.read_grid(path)
    assert grid[2, 1, 3].tolist() == [0, 0, 255, 255]
    voxels.write_grid("a.vox", grid)
    assert deltapack.diff(path, "a.vox") == []


def test_of_several_attributes_one_must_be_named():
    voxels.write("a.flvc", [[0, 0, 1]], heat=[2.5], label=[3])
    with pytest.raises(deltapack.Error, match='only="heat"'):
        voxels.read_grid("a.flvc")
    assert voxels.read_grid("a.flvc", only="label").tolist() == [[[0, 3]]]


def test_a_region_is_any_two_triples():
    voxels.write("a.flvc", [[-1, 0, 0], [0, 0, 0], [1, 0, 0]])
    for region in [np.array([[-1, 0, 0], [1, 1, 1]]), "-1,0,0:1,1,1"]:
        assert len(voxels.read("a.flvc", region=region)) == 2
    with pytest.raises(deltapack.Error, match="`region` cannot be"):
        voxels.read("a.flvc", region=((0, 0), (1, 1)))


@pytest.mark.parametrize(
    ("grid", "error"),
    [
        (np.ones((2, 2)), deltapack.Error),
        (np.ones((2, 2, 2, 0)), deltapack.Error),
        (np.ma.masked_all((2, 2, 2)), deltapack.Error),
        (np.ones((2, 2, 2), complex), TypeError),
        (np.ones((2, 2, 2), object), TypeError),
    ],
)
def test_what_is_no_grid_is_refused(grid, error, tmp_path):
    with pytest.raises(error):
        voxels.write_grid("a.flvc", grid)
    assert list(tmp_path.iterdir()) == []


def test_diff_sees_a_difference_in_shape_alone():
    np.save("a.npy", np.zeros((2, 2, 2), bool))
    voxels.write_grid("a.flvc", np.zeros((2, 2, 5), bool))
    assert deltapack.diff("a.npy", "a.flvc") == ["grid: the shape is [2, 2, 2] against [2, 2, 5]"]
