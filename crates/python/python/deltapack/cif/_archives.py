"""Files, folders and tar archives, as blocks or as one table."""

import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial
from typing import Any, Literal, TypeAlias, Unpack

import numpy as np

from .. import _files, _native
from .._errors import Error, FormatWarning, printable
from .._files import Path
from .._options import CifReading, Names, Reading
from . import _foreign
from ._containers import Block

Errors: TypeAlias = Literal["warn", "raise"]
Failures: TypeAlias = dict[str, Error | OSError]

_STRINGS = {"str", "string", "utf8", "large_string", "string_view", "object"}


class Entries(Iterator[tuple[str, Block]]):
    """What `entries` returns: an iterator of the name of a file and a block of it.

    Attributes:
        failed: The error of each file so far that gave no blocks, by its name.
    """

    def __init__(self, native: _native.Entries, errors: Errors) -> None:
        self._native = native
        self._errors = errors
        self.failed: Failures = {}

    def __next__(self) -> tuple[str, Block]:
        while (told := self._native.next()) is not None:
            name, what = told
            if isinstance(what, _native.Block):
                return name, Block(what)
            _hear(self.failed, self._errors, name, what)
        raise StopIteration


class Scan:
    """What `scan` returns: a table that polars, DuckDB and pyarrow take as an Arrow stream.

    The files are read anew each time that it is taken.

    Attributes:
        columns: The names of its columns.
        failed: The error of each file that gave no rows in the latest pass, by its name.
    """

    def __init__(self, native: _native.Scan, errors: Errors, again: Callable[[], "Scan"]) -> None:
        self._native = native
        self._errors = errors
        self._again = again
        self.columns = native.column_names()
        self.failed: Failures = {}

    def __arrow_c_schema__(self) -> object:
        return self._native.schema(_foreign.is_called_by_polars())

    def __arrow_c_stream__(self, requested_schema: object = None) -> object:
        return self._native.stream(self._begin, _foreign.is_called_by_polars())

    def _begin(self) -> "Callable[[str, _native._Remark], None]":
        self.failed = {}
        return partial(_hear, self.failed, self._errors)

    def __repr__(self) -> str:
        return f"<deltapack.cif.Scan: {self.columns}>"

    def __reduce__(self) -> tuple[object, ...]:
        return self._again, ()


def entries(
    sources: Path | Iterable[Path],
    categories: Names | None = None,
    *,
    errors: Errors = "warn",
    **options: Unpack[CifReading],
) -> Entries:
    """Yield `(name, block)` for each block of the CIF files in files, folders and tar archives.

    They come in the order of `sources`, of the names in a folder, and of an archive's members.
    Other threads read ahead. `categories` chooses as in `read`.

    A bad file gives no blocks and a warning, and is listed in `.failed` of the result. With
    `errors="raise"` its error is raised.
    """
    native = _native.Entries(_files.paths(sources), [*options.items(), ("only", categories)])
    return Entries(native, _checked(errors))


def scan(
    sources: Path | Iterable[Path],
    category: str,
    columns: Names | None = None,
    *,
    types: Mapping[str, Any] | None = None,
    errors: Errors = "warn",
    **options: Unpack[Reading],
) -> Scan:
    """One category of all the blocks that `entries` gives, as a table for Arrow's readers.

    Its columns are `source`, `block`, and then `columns`. Without those, the first entry that has
    the category gives them. Masked cells are null, and so is a column that an entry lacks.

    A column has the type of the mmCIF dictionary, or else is strings. `types` gives it another:
    `str`, `int`, `float`, or int32, int64, float32 or float64 of NumPy, pyarrow or polars.

    A bad file, or one with a cell that does not fit its type, gives no rows and a warning, and is
    listed in `.failed` of the result. With `errors="raise"` it ends the stream with an error.
    """
    if "only" in options:
        raise TypeError("a scan chooses by `category` and `columns`, not by `only`")
    paths, errors = _files.paths(sources), _checked(errors)
    if isinstance(columns, str):
        columns = [name.strip() for name in columns.split(",")]
    names = None if columns is None else list(columns)
    kinds = [(name, _type_name(kind)) for name, kind in (types or {}).items()]
    native = _native.Scan(paths, category, names, kinds, [*options.items()])
    again = partial(scan, paths, category, names, types=types, errors=errors, **options)
    return Scan(native, errors, again)


def _checked(errors: Errors) -> Errors:
    if errors not in ("warn", "raise"):
        raise Error(f'`errors` is "warn" or "raise", not {errors!r}', kind="usage")
    return errors


def _type_name(kind: Any) -> str:
    name = str(kind).lower()
    if name in _STRINGS:
        return "strings"
    if hasattr(kind, "bit_width"):
        # pyarrow's `float` has 32 bits.
        return {"float": "float32", "double": "float64"}.get(name, name)
    if type(kind).__module__.startswith("polars."):
        return name
    dtype = np.dtype(kind)
    return "strings" if dtype.kind in "UTO" else dtype.name


def _hear(failed: Failures, errors: Errors, name: str, remark: "_native._Remark") -> None:
    if not isinstance(remark, str):
        failed[name] = remark
        if errors == "raise":
            raise remark
    warnings.warn(printable(str(remark)), FormatWarning, stacklevel=3)
