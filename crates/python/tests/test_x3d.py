import pickle

import numpy as np
import pytest
from conftest import FIXTURES, HELIX

import deltapack
from deltapack import x3d

SAMPLES = FIXTURES / "x3d/samples"


@pytest.mark.parametrize("sample", ["scene.x3d", "portable.x3db", "standard.x3db"])
@pytest.mark.parametrize("copy", [lambda it: it, lambda it: pickle.loads(pickle.dumps(it))])
def test_fields_have_the_shape_of_their_type(sample, copy):
    scene = copy(x3d.read(SAMPLES / sample))
    (coordinate,) = scene.find_all("coordinate")
    assert (coordinate["point"].shape, coordinate["point"].dtype) == ((25, 3), np.float32)
    assert coordinate["point"][6].tolist() == [1, 0.25, 1]
    assert coordinate.parent["coordIndex"][:5].tolist() == [0, 5, 6, 1, -1]
    assert coordinate.parent["solid"] is False
    assert scene.find_all("TimeSensor")[0]["startTime"] == 1700000000.123456
    assert scene.find_all("fieldValue")[0]["value"].tolist() == [
        -24.7275123456,
        15.3421987654,
        550.5,
    ]
    (script,) = scene.find_all("Script")
    assert (script["url"], "function calm" in script.text) == (["wind.js"], True)
    assert [child.name for child in scene.root.children] == ["head", "Scene"]


def test_a_use_node_has_the_fields_of_its_def():
    scene = x3d.read(b'<X3D><Scene><Box DEF="B" size="1 2 3"/><Box USE="B"/></Scene></X3D>')
    used = scene.find_all("Box")[1]
    assert used.resolve() == scene.find_def("B") != used
    assert list(used) == ["USE", "DEF", "size"]
    assert pickle.loads(pickle.dumps(used))["size"].tolist() == [1, 2, 3]
    assert used.parent and used.get("solid") is None
    assert repr(scene) == "<deltapack.x3d.Scene: 4 nodes>"


def test_another_family_is_named():
    with pytest.raises(deltapack.Error, match="this is cif, which is no X3D format"):
        x3d.read(HELIX)
