"""The objects of gemmi, biotite and polars, which are never imported for this."""

import sys
from typing import Any

from .. import _native
from .._errors import warned

_BIOTITE = "biotite.structure.io.pdbx"


def is_a(thing: object, module: str, name: str) -> bool:
    return isinstance(thing, getattr(sys.modules.get(module), name, ()))


def is_gemmi_block(thing: object) -> bool:
    return isinstance(thing, getattr(getattr(sys.modules.get("gemmi"), "cif", None), "Block", ()))


def gemmi_text(block: Any) -> str:
    text: str = block.as_string()
    # gemmi reads `global_` as a block without a name, and writes that as `data_`.
    return text if block.name else text.replace("data_", "global_", 1)


def is_biotite_block(thing: object) -> bool:
    return is_a(thing, _BIOTITE, "CIFBlock") or is_a(thing, _BIOTITE, "BinaryCIFBlock")


def parsed(text: str) -> list[_native.Block]:
    return warned(_native.read_cif(text.encode(), [("from_", "cif")]))


def unparsed_text(container: object, name: str) -> str | None:
    """The text of a block or a category that biotite has not looked into.

    Its own parser would strip the lines of a text field.
    """
    if is_a(container, _BIOTITE, "CIFFile") or is_a(container, _BIOTITE, "CIFBlock"):
        parts = getattr(container, "_blocks", None) or getattr(container, "_categories", {})
        if isinstance(text := parts.get(name), str):
            return text
    return None


def biotite_column(column: Any) -> tuple[Any, Any, bool] | None:
    """Its values, its mask or `None`, and whether it is of text."""
    is_text = is_a(column, _BIOTITE, "CIFColumn")
    if not is_text and not is_a(column, _BIOTITE, "BinaryCIFColumn"):
        return None
    return column.data.array, None if column.mask is None else column.mask.array, is_text


def is_beyond_arrow(series: Any) -> bool:
    """Whether it is a series that polars gives through the C interface in a form of its own."""
    return is_a(series, "polars", "Series") and str(series.dtype) in ("Null", "Int128", "UInt128")


def is_called_by_polars() -> bool:
    """Whether polars has called our caller, which then gives it strings as views.

    It would convert any other layout, and does not say so in `requested_schema`. pyarrow cannot
    filter or sort views, so all others get the plain layout. The values are the same either way.
    """
    caller = sys._getframe(1).f_back
    return caller is not None and str(caller.f_globals.get("__name__")).startswith("polars.")
