"""Fails if a command, a flag or a flag's value is gone.

Usage: command_api.py RELEASED CURRENT, which are snapshots of all help pages.
"""

import re
import sys
from pathlib import Path

from promises import Interface, compare

USAGE = re.compile(r"^Usage: (deltapack(?: [a-z][\w-]*)*)(.*)", re.MULTILINE)
# A flag or an argument, and its help, which may go on in lines that are indented further.
ENTRY = re.compile(
    r"^ {2,6}(?:(-\w), )?(?:(--[\w-]+)( <)?|[<\[])(.*(?:\n+ {7}.*)*)", re.MULTILINE
)


def values(text: str) -> list[str]:
    """The possible values, which clap lists in a line or one below the other."""
    if in_a_line := re.search(r"\[possible values: ([^]]*)]", text):
        return re.split(r",\s+", in_a_line[1])
    return re.findall(r"^ +- ([^\s:]+)", text, re.MULTILINE)


def read(snapshot: str) -> Interface:
    interface = Interface()
    for page in Path(snapshot).read_text(encoding="utf-8").split("\n-----\n"):
        ((command, usage),) = USAGE.findall(page)
        interface.offers.add((command, "exists"))
        for flag in re.findall(r" (--[\w-]+)", usage):
            interface.demands.add((command, f"requires {flag}"))
        for short, flag, has_value, text in ENTRY.findall(page):
            subject = f"{command} {flag or 'ARGUMENT'}"
            facts = [f"takes {value}" for value in values(text)]
            if flag:
                facts.append("takes a value" if has_value else "stands alone")
            if short:
                facts.append(f"is also {short}")
            interface.offers.update((subject, fact) for fact in facts)
    return interface


if __name__ == "__main__":
    compare("command", read(sys.argv[1]), read(sys.argv[2]))
