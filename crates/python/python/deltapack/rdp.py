"""RDP's delta-encoded points, and the orders that carry them."""

import json
import operator
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arrays, _native
from ._errors import Error, warned

__all__ = ["Decoder", "decode_points", "encode_points"]


def decode_points(
    data: bytes | bytearray | memoryview, count: int, base: ArrayLike = (0, 0)
) -> NDArray[np.int32]:
    """Decode a field of `count` points that start from `base`, as an (N, 2) array."""
    if not 0 <= operator.index(count) < 2**32:
        raise Error(f"count cannot be {count}", kind="usage")
    numbers, spare = _native.decode_points(_bytes(data), count, _point(base))
    unread = [f"the field leaves {spare} of the bytes unread"] if spare else []
    return warned((numbers.reshape(-1, 2), unread, []))


def encode_points(points: ArrayLike, base: ArrayLike = (0, 0)) -> bytes:
    """Encode an (N, 2) array of absolute points that start from `base`."""
    return _native.encode_points(_arrays.coordinates(points, 2, "points"), _point(base))


class Decoder:
    """Reads the orders updates of one connection. Each order inherits from earlier ones."""

    def __init__(self) -> None:
        self._native = _native.OrderDecoder()

    def orders(
        self, data: bytes | bytearray | memoryview, *, counted: bool = False
    ) -> Iterator[dict[str, Any]]:
        """Decode the next update, with the keys of `deltapack rdp decode --all`.

        Polylines and polygons have `start`, and `points` as an (N, 2) array. `counted` data
        starts with its number of orders. A fault is raised after the orders before it.
        """
        return _orders(*self._native.decode(_bytes(data), counted))


def _orders(lines: str, failure: Error | None) -> Iterator[dict[str, Any]]:
    for order in json.loads(lines):
        if "points" in order:
            order["points"] = np.array(order["points"], np.int32).reshape(-1, 2)
        yield order
    if failure is not None:
        raise failure


def _bytes(data: bytes | bytearray | memoryview) -> bytes:
    # `bytes(3)` would be three zeros.
    return memoryview(data).tobytes()


def _point(base: ArrayLike) -> tuple[int, int]:
    x, y = _arrays.coordinates(np.asarray(base)[np.newaxis], 2, "base").tolist()
    return x, y
