import io
import pickle

import numpy as np
import pytest
import trimesh
from conftest import FIXTURES

import deltapack
from deltapack import x3d

MESHES = FIXTURES / "x3d/meshes"
CORNERS = [[0, 0, 0], [1, 0, 0], [0, 1, 0]]


def read_back(content, **options):
    x3d.write("out.x3db", content, **options)
    return x3d.read("out.x3db").meshes()


def test_meshes_are_in_world_space():
    scene = x3d.read(
        b"<X3D><Transform translation='10 0 0' scale='2 2 2'><Shape DEF='Lid'>"
        b"<Appearance><Material diffuseColor='1 0.5 0' transparency='0.25'/></Appearance>"
        b"<TriangleSet><Coordinate point='0 0 0 1 0 0 0 1 0'/></TriangleSet>"
        b"</Shape></Transform></X3D>"
    )
    (mesh,) = pickle.loads(pickle.dumps(scene.meshes()))
    assert mesh.positions.tolist() == [[10, 0, 0], [12, 0, 0], [10, 2, 0]]
    assert (mesh.triangles.tolist(), mesh.lines.shape) == ([[0, 1, 2]], (0, 2))
    assert (mesh.color.tolist(), mesh.colors, mesh.normals) == ([1, 0.5, 0, 0.75], None, None)
    assert repr(mesh) == "<deltapack.x3d.Mesh 'Lid': 3 vertices, 1 triangles, 0 lines>"
    mesh.positions += 1


def test_what_the_meshes_lack_is_a_warning():
    scene = x3d.read(b"<X3D><Viewpoint/><Shape><Text/></Shape></X3D>")
    with pytest.warns(UserWarning, match="the meshes leave out 1 text$"):
        assert scene.meshes() == []


@pytest.mark.parametrize("name", ["faces", "groups", "sets", "solids"])
@pytest.mark.parametrize("dialect", ["portable", "vtk", "standard"])
def test_meshes_that_were_read_come_back(name, dialect):
    given = x3d.read(MESHES / f"{name}.x3d").meshes()
    for found, mesh in zip(read_back(given, dialect=dialect), given, strict=True):
        np.testing.assert_allclose(found.positions, mesh.positions, atol=1e-5)
        np.testing.assert_equal(vars(found) | {"positions": 0}, vars(mesh) | {"positions": 0})


def test_a_mesh_of_trimesh_goes_in_and_comes_out_as_it_is():
    ball = trimesh.creation.icosphere()
    ball.visual.vertex_colors = (ball.vertices * 127 + 128).astype(np.uint8)
    mesh = x3d.Mesh(ball.vertices, triangles=ball.faces, colors=ball.visual.vertex_colors)
    (found,) = read_back(mesh)
    assert np.array_equal(found.triangles, ball.faces)
    assert np.array_equal(np.round(found.colors * 255), ball.visual.vertex_colors)
    x3d.write("ball.glb", mesh)
    loaded = trimesh.load_mesh("ball.glb")
    assert loaded.is_watertight and loaded.volume == pytest.approx(ball.volume)


def test_a_tolerance_bounds_the_whole_error():
    points = np.random.default_rng(1).random((3000, 3)) * 100 + [5e5, 6e6, 0]
    exact = x3d.write("exact.x3db", x3d.Mesh(points))
    rough = x3d.write("rough.x3db", x3d.Mesh(points), tolerance=0.01)
    error = np.abs(x3d.read("rough.x3db").meshes()[0].positions - points).max()
    assert error <= float(rough.notes[0].split()[-1]) <= 0.01
    assert rough.written < 0.8 * exact.written


def test_arrays_may_have_any_type_and_strides():
    points = np.asfortranarray(np.array(CORNERS, ">i2"))[::-1]
    mesh = x3d.Mesh(points, np.array([[0, 9, 1, 9, 2]], np.uint64)[:, ::2], colors=[255, 51, 0])
    (found,) = read_back(iter([mesh]))
    assert (found.positions.tolist(), found.triangles.tolist()) == (CORNERS[::-1], [[0, 1, 2]])
    np.testing.assert_allclose(found.colors, [[1, 0.2, 0]] * 3)


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"triangles": [[0, 1, 3]], "name": "Lid"}, r"`Lid`: triangles\[0\] has 3"),
        ({"triangles": [[0, 1, -1]]}, r"triangles\[0\] has -1"),
        ({"triangles": [[0, 1, 2**32]]}, "triangles"),
        ({"triangles": [[0, 1, 2, 0]]}, "triangles"),
        ({"triangles": [[0, 1, 1.5]]}, "triangles"),
        ({"normals": [[0, 1]] * 3}, r"normals must have the shape \(N, 3\)"),
        ({"colors": [[0.0, 255.0, 0.0]] * 3}, "a channel goes from 0 to 1"),
        ({"colors": [[1, 0, 0]] * 2}, "colors has 2 rows"),
    ],
)
def test_a_bad_mesh_leaves_the_old_file(fields, message, tmp_path):
    (tmp_path / "out.x3db").write_bytes(b"old")
    with pytest.raises((deltapack.Error, TypeError), match=message):
        x3d.write("out.x3db", [x3d.Mesh(CORNERS, **fields)])
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"old"]


@pytest.mark.filterwarnings("ignore:.*leaves out")
@pytest.mark.parametrize("to", ["x3d", "x3db.gz", "glb"])
def test_a_scene_is_written_as_it_is_converted(to):
    written, converted = io.BytesIO(), io.BytesIO()
    x3d.write(written, x3d.read(MESHES / "groups.x3d"), to=to)
    deltapack.convert(MESHES / "groups.x3d", converted, to=to)
    assert written.getvalue() == converted.getvalue()


def test_the_limit_of_reading_holds_for_the_meshes():
    grid = b"<X3D><Shape><ElevationGrid xDimension='300' zDimension='300'/></Shape></X3D>"
    scene = x3d.read(grid, max_memory="1M")
    with pytest.raises(deltapack.Error, match="ElevationGrid number 1: needs"):
        scene.meshes()
    assert len(scene.meshes(max_memory="100M")[0].positions) == 90_000
