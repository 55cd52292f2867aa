"""Has gemmi make the edit of `readers/binarycif/edited.rs`, and compares our text with that.

usage: edit_by_gemmi.py (SOURCE OURS EXPECTED)...

It writes each EXPECTED, and fails unless every cell of OURS is spelled as there.
"""

import sys

import gemmi


def edit(document: gemmi.cif.Document) -> None:
    table = document.sole_block().find_mmcif_category("_atom_site.")
    residue, chain, b_factor = (
        list(table.tags).index(f"_atom_site.{name}")
        for name in ["label_comp_id", "auth_asym_id", "B_iso_or_equiv"]
    )
    rows = [list(row) for row in table if row[residue] != "HOH"]
    first_chain = rows[0][chain]
    for index, row in enumerate(rows):
        if row[chain] == first_chain:
            row[chain] = "Z"
        if index % 3 > 0:
            row[b_factor] = f"{index % 400 / 4:.2f}"
    table.loop.set_all_values([list(column) for column in zip(*rows, strict=True)])


def cells(document: gemmi.cif.Document) -> list[tuple[str, list[str | None]]]:
    """In order, and with `None` and the empty string for `?` and `.`."""
    block = document.sole_block()
    tags = [tag for it in block for tag in (it.loop.tags if it.loop else it.pair[:1])]
    masks = {"?": None, ".": ""}
    return [
        (tag, [masks.get(it, gemmi.cif.as_string(it)) for it in block.find_values(tag)])
        for tag in tags
    ]


def main(paths: list[str]) -> None:
    for source, ours, expected in zip(
        paths[::3], paths[1::3], paths[2::3], strict=True
    ):
        document = gemmi.cif.read(source)
        edit(document)
        # biotite finds a value only where the PDB puts it.
        document.write_file(expected, gemmi.cif.Style.Pdbx)
        pairs = zip(cells(gemmi.cif.read(ours)), cells(document), strict=True)
        for found, wanted in pairs:
            if found != wanted:
                sys.exit(f"{source}: {wanted[0]} differs after the edit")


if __name__ == "__main__":
    main(sys.argv[1:])
