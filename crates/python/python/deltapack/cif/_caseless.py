"""Mappings whose keys are matched by the rule for names."""

from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from typing import TypeVar

from .. import _native

V = TypeVar("V")

# So many names are searched for one by one, before all are listed.
_MAX_SEARCHES = 32


class Caseless(Mapping[str, V]):
    """A mapping whose keys are matched in any letter case, unless one matches exactly."""

    _noun = _name = ""

    _found: dict[str, V]

    def _list(self) -> dict[str, V]:
        raise NotImplementedError

    def _search(self, name: str) -> V | None:
        """The value of just that name, which is quicker to make than all of them."""
        return None

    @cached_property
    def _entries(self) -> dict[str, V]:
        # What has been handed out stays, with the cells that it has decoded.
        self._found = self._list() | self._found
        return self._found

    @cached_property
    def _index(self) -> tuple[_native.Names, list[V]]:
        return _native.Names(list(self._entries)), list(self._entries.values())

    def __getitem__(self, name: str) -> V:
        found = self._found
        if name in found:
            return found[name]
        is_worth_searching = len(found) < _MAX_SEARCHES and isinstance(name, str)
        if is_worth_searching and (value := self._search(name)) is not None:
            return found.setdefault(name, value)
        if name in self._entries:
            return self._entries[name]
        names, values = self._index
        position = names.find(self._noun, self._name, name) if isinstance(name, str) else None
        if position is None:
            raise KeyError(name)
        return values[position]

    def __iter__(self) -> Iterator[str]:
        return iter(self._entries)

    def __len__(self) -> int:
        return len(self._entries)

    def _names(self) -> str:
        shown = [repr(name) for name, _ in zip(self, range(5), strict=False)]
        return f"{len(self)} {self._noun} [{', '.join(shown + ['...'] * (len(self) > 5))}]"


def listed(names: tuple[str | Iterable[str], ...]) -> list[str]:
    return [name for it in names for name in ([it] if isinstance(it, str) else it)]
