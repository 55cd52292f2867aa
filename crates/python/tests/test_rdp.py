import json

import numpy as np
import pytest
from conftest import FIXTURES

import deltapack
from deltapack import rdp

FIELD = bytes.fromhex("8809260977")
POINTS = [[234, 335], [272, 344], [272, 335]]


def test_the_specs_field():
    assert rdp.decode_points(FIELD, count=3, base=(234, 326)).tolist() == POINTS
    assert rdp.encode_points(np.asfortranarray(POINTS, ">i8"), np.array([234, 326])) == FIELD


def test_faults_have_their_place():
    with pytest.raises(deltapack.Error) as raised:
        rdp.decode_points(FIELD, count=10**9)
    assert (raised.value.kind, raised.value.offset) == ("truncated", 5)
    with pytest.warns(deltapack.FormatWarning, match="leaves 1"):
        rdp.decode_points(FIELD + b"\0", 3)


@pytest.mark.parametrize("points", [[[0.5, 0]], [[2**31, 0]], [[20_000, 0]], [1, 2]])
def test_points_that_do_not_fit_are_refused(points):
    with pytest.raises(deltapack.Error):
        rdp.encode_points(points)


def test_orders_inherit_across_updates_and_precede_a_fault():
    data = bytes.fromhex((FIXTURES / "rdp/samples/shapes.hex").read_text())
    lines = (FIXTURES / "rdp/samples/shapes.jsonl").read_text().splitlines()
    last = list(rdp.Decoder().orders(data))[-1]["length"]
    decoder = rdp.Decoder()
    orders = [*decoder.orders(data[:-last]), *decoder.orders(data[-last:])]
    assert [it["points"].tolist() for it in orders] == [json.loads(it)["points"] for it in lines]
    delivered = []
    with pytest.raises(deltapack.Error, match="order 4"):
        delivered.extend(rdp.Decoder().orders(data[:-1]))
    assert len(delivered) == 3
