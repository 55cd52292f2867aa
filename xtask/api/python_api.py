"""Fails if a name, an argument or an option of the Python package is gone, or became required.

Usage: python_api.py RELEASED CURRENT, which are folders that hold the package's source.

griffe reads the source, so nothing is built. Its own comparison is not used: to that, all the options
are one `**options`, and a private base class or constructor is part of the interface.
"""

import sys
from collections.abc import Iterator
from typing import NamedTuple

import griffe
from griffe import ParameterKind as Kind
from promises import Interface, compare

Annotation = str | griffe.Expr | None
Member = griffe.Object | griffe.Alias

# How an object prints and how it is pickled are its own affair.
UNPROMISED = {"__getstate__", "__reduce__", "__repr__", "__setstate__", "__slots__"}


class Parameter(NamedTuple):
    name: str
    kind: Kind | None
    annotation: Annotation
    is_required: bool


class Reader:
    """Lists what is public under the names that users have for it, wherever it is defined."""

    def __init__(self, folder: str) -> None:
        self.package = griffe.load(
            "deltapack", search_paths=[folder], allow_inspection=False
        )
        self.interface = Interface()
        self.add("deltapack", self.package)

    def offer(self, path: str, what: str) -> None:
        self.interface.offers.add((path, what))

    def add(self, path: str, member: Member) -> None:
        target = member.final_target if isinstance(member, griffe.Alias) else member
        self.offer(path, f"is of the kind {target.kind.value}")
        match target:
            case griffe.Module():
                for name, inner in target.members.items():
                    if name == "__version__" or is_exported(target, name):
                        self.add(f"{path}.{name}", inner)
            case griffe.Class():
                self.add_class(path, target)
            case griffe.Function():
                self.add_call(path, list(self.parameters(target)))
            case griffe.Attribute(value=str(value)) if target.name.isupper():
                self.offer(path, f"equals {value}")

    def add_class(self, path: str, class_: griffe.Class) -> None:
        bases = [base for it in (class_, *class_.mro()) for base in it.bases]
        foreign = {path_of(base) for base in bases if self.lookup(base) is None}
        for base in foreign - {"typing.Generic"}:
            self.offer(path, f"derives from {base}")
        if "typing.NamedTuple" in foreign:
            kind = Kind.positional_or_keyword
            fields = [
                Parameter(it.name, kind, it.annotation, it.value is None)
                for it in class_.attributes.values()
                if "property" not in it.labels
            ]
            self.add_call(path, fields)
        for name, inner in class_.all_members.items():
            if name == "__init__":
                self.add_constructor(path, inner)
            elif (
                inner.is_special or not name.startswith("_")
            ) and name not in UNPROMISED:
                self.add(f"{path}.{name}", inner)

    def add_constructor(self, path: str, init: Member) -> None:
        function = init.final_target if isinstance(init, griffe.Alias) else init
        assert isinstance(function, griffe.Function)
        parameters = list(self.parameters(function))
        # Nobody outside the package has an object of the native module to give.
        if not any("._native." in path_of(it.annotation) for it in parameters):
            self.add_call(path, parameters)

    def add_call(self, path: str, parameters: list[Parameter]) -> None:
        for position, (name, kind, annotation, is_required) in enumerate(parameters, 1):
            label = (
                f"argument {position}" if kind is Kind.positional_only else f"{name}="
            )
            if kind in (Kind.var_positional, Kind.var_keyword):
                self.offer(path, f"takes any {kind.value} arguments")
                continue
            if kind is not Kind.keyword_only:
                self.offer(path, f"takes argument {position}")
            if kind is Kind.positional_or_keyword:
                self.offer(path, f"takes {name} as argument {position}")
            self.offer(path, f"takes {label}")
            for value in self.literals(annotation):
                self.offer(path, f"takes {label}{value}")
            if is_required:
                self.interface.demands.add((path, f"requires {label}"))

    def parameters(self, function: griffe.Function) -> Iterator[Parameter]:
        """Without `self`, and with each key of an unpacked `TypedDict` as a keyword."""
        is_bound = (
            isinstance(function.parent, griffe.Class)
            and "staticmethod" not in function.labels
        )
        for it in list(function.parameters)[is_bound:]:
            annotation = it.annotation
            if isinstance(annotation, griffe.ExprSubscript) and is_typing(
                annotation, "Unpack"
            ):
                yield from self.keys(annotation.slice)
            else:
                yield Parameter(it.name, it.kind, annotation, it.default is None)

    def keys(self, typed_dict: Annotation) -> Iterator[Parameter]:
        class_ = self.lookup(typed_dict)
        if isinstance(class_, griffe.Attribute):
            yield from self.keys(class_.value)
            return
        if not isinstance(class_, griffe.Class):
            sys.exit(
                f"python: cannot read the keys of {typed_dict}; declare it as a class"
            )
        for owner in (class_, *class_.mro()):
            is_total = str(owner.keywords.get("total")) != "False"
            for name, key in owner.members.items():
                if isinstance(key, griffe.Attribute):
                    is_required = is_typing(key.annotation, "Required") or (
                        is_total and not is_typing(key.annotation, "NotRequired")
                    )
                    yield Parameter(
                        name, Kind.keyword_only, key.annotation, is_required
                    )

    def literals(
        self, annotation: Annotation, within: tuple[str, ...] = ()
    ) -> Iterator[str]:
        """The values of every `Literal` in a type, through its aliases."""
        match annotation:
            case griffe.ExprSubscript(slice=inner):
                for it in (
                    inner.elements if isinstance(inner, griffe.ExprTuple) else [inner]
                ):
                    if isinstance(it, str) and is_typing(annotation, "Literal"):
                        yield it
                    yield from self.literals(it, within)
            case griffe.ExprBinOp(left=left, right=right):
                yield from self.literals(left, within)
                yield from self.literals(right, within)
            case _:
                alias = self.lookup(annotation)
                if isinstance(alias, griffe.Attribute) and alias.path not in within:
                    yield from self.literals(alias.value, (*within, alias.path))

    def lookup(self, annotation: Annotation) -> griffe.Object | None:
        """What a name stands for, if that is in the package."""
        if not path_of(annotation).startswith("deltapack."):
            return None
        found: Member = self.package.modules_collection[path_of(annotation)]
        return found.final_target if isinstance(found, griffe.Alias) else found


def path_of(annotation: Annotation) -> str:
    return (
        annotation.canonical_path
        if isinstance(annotation, griffe.Expr)
        else str(annotation)
    )


def is_typing(annotation: Annotation, name: str) -> bool:
    return path_of(annotation) in (f"typing.{name}", f"typing_extensions.{name}")


def is_exported(module: griffe.Module, name: str) -> bool:
    if module.exports is not None:
        return name in map(str, module.exports)
    return not name.startswith("_") and name not in module.imports


if __name__ == "__main__":
    compare("python", Reader(sys.argv[1]).interface, Reader(sys.argv[2]).interface)
