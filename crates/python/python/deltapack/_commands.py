"""The commands that work on files of any format."""

import json
import pathlib
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Unpack

from . import _files, _native
from ._errors import Error, warned
from ._files import Path, Source, Target
from ._options import AnyReading, Converting


@dataclass(frozen=True)
class Conversion:
    """What `convert`, `cif.write` or `x3d.write` did.

    Attributes:
        read: The size of the source in bytes, if it is a file of known size.
        written: The size of the target.
        notes: What each lossy option cost, such as the largest error within a tolerance.
    """

    read: int | None
    written: int
    notes: list[str]


@dataclass(frozen=True, repr=False)
class Batch:
    """What `convert_many` did.

    Attributes:
        written: The outputs that were written.
        existing: Those that `skip_existing` left alone.
        failed: The error of each input that was not converted, by its name.
        notes: What each lossy option cost.
    """

    written: list[pathlib.Path]
    existing: list[pathlib.Path]
    failed: dict[str, Error | OSError]
    notes: list[str]

    def __repr__(self) -> str:
        counts = len(self.written), len(self.existing), len(self.failed)
        return "<deltapack.Batch: {} written, {} already there, {} failed>".format(*counts)


def convert(
    source: Source, target: Target, *, to: str | None = None, **options: Unpack[Converting]
) -> Conversion:
    """Convert a file. Nothing is lost unless an option allows it.

    `source` is a path, bytes or a binary file, and is recognized by its content.
    `target` is a path, which is replaced only if all goes well, or a binary file.
    `to` is a format such as "bcif.gz"; by default the target's name tells it.
    The other options are the command's flags: `max_memory="8G"`, `only=["atom_site"]`.
    """
    files = _files.source(source), _files.target(target)
    result = _native.convert(*files, [*options.items(), ("to", to)])
    return Conversion(*warned(result), notes=result[2])


def convert_many(
    sources: Path | Iterable[Path],
    out_dir: Path,
    *,
    to: str,
    skip_existing: bool = False,
    **options: Unpack[Converting],
) -> Batch:
    """Convert files, folders and tar archives into `out_dir`, on all cores.

    A bad file does not stop the rest: it gets a warning, and its error is in the result.
    After Ctrl-C, `skip_existing` goes on from where the batch was.
    """
    (written, existing, failed), warnings, notes = _native.convert_many(
        _files.paths(sources), _files.path(out_dir), skip_existing, [*options.items(), ("to", to)]
    )
    warned((None, warnings + [str(error) for _, error in failed], notes))
    return Batch([*map(pathlib.Path, written)], [*map(pathlib.Path, existing)], dict(failed), notes)


def check(source: Source, **options: Unpack[AnyReading]) -> str:
    """Decode every value, and sum up the content in a few words, such as "1002 voxels"."""
    return warned(_native.check(_files.source(source), [*options.items()]))


def inspect(
    source: Source, *, preview: Target | None = None, **options: Unpack[AnyReading]
) -> dict[str, Any]:
    """Describe a file's structure and encodings, with the keys of `deltapack inspect --json`.

    `preview` is where to draw a voxel model as a PNG.
    """
    picture = None if preview is None else _files.target(preview)
    report: dict[str, Any] = json.loads(
        warned(_native.inspect(_files.source(source), picture, [*options.items()]))
    )
    return report


def diff(a: Source, b: Source, *, tolerance: float = 0, **options: Unpack[AnyReading]) -> list[str]:
    """Return a line for each of the first differences in content, so none if there is none.

    The two may be of any formats of one family, such as `.cif` and `.bcif`.
    """
    files = _files.source(a), _files.source(b)
    return warned(_native.diff(*files, [*options.items(), ("tolerance", tolerance)]))
