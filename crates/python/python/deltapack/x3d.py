"""X3D scenes as trees and as meshes, from and to `.x3db` or `.x3d`."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any, Unpack

import numpy as np

from . import _files, _native
from ._commands import Conversion
from ._errors import warned
from ._files import Source, Target
from ._mesh import Mesh
from ._options import Reading, X3dWriting

__all__ = ["Mesh", "Node", "Scene", "read", "write"]


def read(source: Source, **options: Unpack[Reading]) -> Scene:
    """Read a scene in any dialect, from a path, bytes or a binary file."""
    return Scene(warned(_native.read_x3d(_files.source(source), [*options.items()])))


def write(
    target: Target,
    content: Scene | Mesh | Iterable[Mesh],
    *,
    to: str | None = None,
    **options: Unpack[X3dWriting],
) -> Conversion:
    """Write `.x3db`, `.x3d` or `.glb` to a path, which is replaced only if all goes well, or a file.

    `content` is a scene that was read, or meshes, which get a viewpoint that shows them all.
    `to` is a format such as "x3db.gz"; by default the target's name tells it. With a `tolerance`,
    the `notes` of the result have the largest error.
    """
    keywords = [*options.items(), ("to", to)]
    if isinstance(content, Scene):
        result = content._native.write(_files.target(target), keywords)
    else:
        meshes = [*content] if isinstance(content, Iterable) else [content]
        for mesh in meshes:
            if not isinstance(mesh, Mesh):
                raise TypeError(f"expected a Scene or Mesh objects, found {type(mesh).__name__}")
        # Made anew, as an attribute may have been set to anything since.
        result = _native.write_meshes(_files.target(target), [*map(replace, meshes)], keywords)
    return Conversion(None, warned(result), notes=result[2])


class Scene:
    """A tree of nodes. Names of nodes and fields are matched in any letter case."""

    def __init__(self, native: _native.Scene) -> None:
        self._native = native

    @property
    def root(self) -> Node:
        """The outermost element; in a whole scene, `X3D`."""
        return Node(self, 0)

    def find_all(self, name: str) -> list[Node]:
        """Every node called `name`, such as "Coordinate", in the order of the file."""
        return self.root.find_all(name)

    def find_def(self, name: str) -> Node | None:
        """The first node whose `DEF` is exactly `name`."""
        index = self._native.find_def(name)
        return None if index is None else Node(self, index)

    def meshes(self, *, max_memory: int | str | None = None) -> list[Mesh]:
        """A mesh in world space for each shape that a player shows, in the order of the file.

        A warning counts what they leave out, such as text and prototypes. `max_memory` bounds
        them all together; by default it is that of `read`.
        """
        found = warned(self._native.meshes([("max_memory", max_memory)]))
        return [Mesh(**fields) for fields in found]

    def __repr__(self) -> str:
        return f"<deltapack.x3d.Scene: {self._native.node_count()} nodes>"

    def __reduce__(self) -> tuple[object, ...]:
        return _load, (self._native.dump(),)


def _load(dumped: bytes) -> Scene:
    return Scene(_native.Scene.load(dumped))


class Node(Mapping[str, Any]):
    """One element of a scene, as a mapping of the fields that the file gives it.

    A list of numbers is an array: (N, 3) for an `MFVec3f`, (N,) for an `MFInt32`. One vector
    is (3,), and one number or truth value is Python's own. An `MFString` is a list of strings.
    All else is a string, and so is a value that does not fit its field's type.

    A `USE` node has the fields of its `DEF`.
    """

    def __init__(self, scene: Scene, index: int) -> None:
        self._scene = scene
        self._index = index

    @property
    def name(self) -> str:
        """Its type, such as "Shape"."""
        return self._scene._native.name(self._index)

    @property
    def text(self) -> str:
        """The text directly inside it, such as a script's source."""
        return self._scene._native.text(self._index)

    @property
    def parent(self) -> Node | None:
        """The node that it is written in."""
        index = self._scene._native.parent(self._index)
        return None if index is None else Node(self._scene, index)

    @property
    def children(self) -> list[Node]:
        """The nodes written directly inside it. For a `USE` node, `resolve` it first."""
        return [Node(self._scene, index) for index in self._scene._native.children(self._index)]

    def resolve(self) -> Node:
        """The node that its `USE` names, or else itself."""
        return Node(self._scene, self._scene._native.resolve(self._index))

    def find_all(self, name: str) -> list[Node]:
        """Every node called `name` among this one and those written inside it."""
        found = self._scene._native.find_all(self._index, name)
        return [Node(self._scene, index) for index in found]

    def __getitem__(self, field: str) -> Any:
        native = self._scene._native
        value = native.field(self._index, field) if isinstance(field, str) else None
        if value is None:
            raise KeyError(field)
        shape = native.field_shape(self._index, field)
        if shape is None or not isinstance(value, np.ndarray):
            return value
        is_list, components = shape
        if is_list:
            return value if components == 1 else value.reshape(-1, components)
        return value.item() if len(value) == 1 else value

    def _fields(self) -> dict[str, None]:
        native = self._scene._native
        holders = self._index, native.resolve(self._index)
        return {name: None for holder in holders for name in native.field_names(holder)}

    def __iter__(self) -> Iterator[str]:
        return iter(self._fields())

    def __len__(self) -> int:
        return len(self._fields())

    def __bool__(self) -> bool:
        """True, even without fields, so that `if node.parent:` does what it seems to."""
        return True

    def __eq__(self, other: object) -> bool:
        """Whether the two are the same element of the same scene."""
        return isinstance(other, Node) and (self._scene, self._index) == (
            other._scene,
            other._index,
        )

    def __hash__(self) -> int:
        return hash((self._scene, self._index))

    def __repr__(self) -> str:
        return f"<deltapack.x3d.Node {self.name!r}: fields {list(self)}>"
