"""The tables of other libraries as columns."""

from collections.abc import Mapping
from typing import Any

from .. import _native
from .._errors import Error
from . import _cells, _foreign


def columns(key: str, table: Any) -> "tuple[str, list[_native._NewColumn]]":
    """The plain name of the category that `key` names, and the columns of `table`."""
    return named(key, items(table, f"the category {key!r}"))


def loop(pairs: list[tuple[str, Any]]) -> "list[_native._NewColumn]":
    """The columns of a loop, whose names are whole tags."""
    return named("", [(name.removeprefix("_"), values) for name, values in pairs])[1]


def is_table(thing: object) -> bool:
    """Whether it is a table of another library, and no plain mapping."""
    return hasattr(thing, "iloc") or (_cells.is_arrow(thing) and not isinstance(thing, Mapping))


def named(key: str, pairs: list[tuple[str, Any]]) -> "tuple[str, list[_native._NewColumn]]":
    category, names = _native.Names.plain(key, [name for name, _ in pairs])
    if len(set(names)) < len(dict(pairs)):
        raise Error(f"_{category}.{max(names, key=names.count)} is given twice", kind="usage")
    plain = zip(names, pairs, strict=True)
    return category, [_cells.column(category, name, values) for name, (_, values) in plain]


def items(table: Any, what: str) -> list[tuple[str, Any]]:
    found: list[tuple[str, Any]]
    if _foreign.is_a(table, "polars", "DataFrame"):
        found = [(series.name, series) for series in table.get_columns()]
    elif _cells.is_arrow(table) and not isinstance(table, Mapping) and not hasattr(table, "iloc"):
        # The stream of pandas would need pyarrow, and hold the index too.
        found = [*_native.ArrowColumn.of_table(table)]
    elif hasattr(table, "items"):
        found = list(table.items())
    else:
        raise TypeError(f"{what} must be a mapping of columns, not {type(table).__name__}")
    if not all(isinstance(name, str) for name, _ in found):
        raise TypeError(f"the columns of {what} must have strings as names")
    return found
