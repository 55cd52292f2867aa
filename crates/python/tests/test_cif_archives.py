"""`entries` and `scan`."""

import gzip
import io
import os
import pickle
import signal
import subprocess
import sys
import tarfile
import time
import warnings
from pathlib import Path

import duckdb
import numpy as np
import polars as pl
import pyarrow as pa
import pytest
from conftest import HELIX

import deltapack
from deltapack import cif

BAD = b"data_BAD _atom_site.id 'open\n"


def entry(name, columns="id Cartn_x", cells="1 1.5  2 ?", to=None):
    tags = " ".join(f"_atom_site.{it}" for it in columns.split())
    text = f"data_{name} _entry.id {name} loop_ {tags} {cells}\n".encode()
    if to is None:
        return text
    out = io.BytesIO()
    deltapack.convert(text, out, to=to)
    return out.getvalue()


def save(files):
    for name, data in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_bytes(data)
    return list(files)


def tar(*members):
    out = io.BytesIO()
    with tarfile.open(fileobj=out, mode="w") as archive:
        for name, data in members:
            info = tarfile.TarInfo(name)
            info.size = len(data)
            archive.addfile(info, io.BytesIO(data))
    return out.getvalue()


def heard(action):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        result = action()
    return result, [str(it.message) for it in caught if it.category is deltapack.FormatWarning]


def by_pyarrow(scan):
    table = pa.table(scan)
    table.validate(full=True)
    return table.to_pydict()


def by_polars(scan):
    return pl.DataFrame(scan).to_dict(as_series=False)


def by_duckdb(scan):
    return pa.table(duckdb.sql("FROM scan")).to_pydict()


any_reader = pytest.mark.parametrize("read", [by_pyarrow, by_polars, by_duckdb])


@pytest.fixture
def mixed():
    inner = tar(("z.bcif.gz", entry("C", to="bcif.gz")), ("README", b"hi"), ("y", entry("D")))
    save(
        {
            "last.cif": entry("F") + entry("G"),
            "set/b/in.tar.gz": gzip.compress(inner),
            "set/a.CIF": entry("A").decode().encode("utf-16"),
            "set/b/0.bcif": entry("B", to="bcif"),
            "set/._a.cif": b"\0\5",
            "set/notes.txt": b"hi",
            "set/c.cif.zst": pa.compress(entry("E"), "zstd", asbytes=True),
        }
    )
    return ["set", Path("last.cif")]


NAMES = ["set/a.CIF", "set/b/0.bcif", "set/b/in.tar.gz/z.bcif.gz", "set/b/in.tar.gz/y"]
NAMES += ["set/c.cif.zst", "last.cif", "last.cif"]


@pytest.mark.parametrize("threads", [1, 3])
def test_entries_come_in_a_fixed_order(mixed, threads):
    found = list(cif.entries(mixed, categories=["atom_site.id"], threads=threads))
    assert [(name, block.name) for name, block in found] == list(zip(NAMES, "ABCDEFG", strict=True))
    assert {(*block, *block["atom_site"]) for _, block in found} == {("atom_site", "id")}


def test_entries_warn_only_of_a_name_that_no_file_has():
    files = save({"a.cif": entry("A"), "b.cif": b"data_B _cell.length_a 1"})
    found, told = heard(lambda: list(cif.entries(files, ["cell", "typo"])))
    assert (len(found), told) == (2, ["no category or column matches `typo`"])


def test_a_bad_entry_is_passed_over_or_raised():
    files = save({"a.cif": entry("A") + BAD, "b.cif": entry("B")})
    entries = cif.entries([*files, "absent.cif"])
    found, told = heard(lambda: [block.name for _, block in entries])
    assert (found, len(told), list(entries.failed)) == (["B"], 2, ["a.cif", "absent.cif"])
    assert entries.failed["a.cif"].line == 2
    assert isinstance(entries.failed["absent.cif"], FileNotFoundError)
    with pytest.raises(deltapack.Error, match=r"a\.cif: .* line 2"):
        next(cif.entries(files, errors="raise"))


@any_reader
def test_a_scan_is_one_table_and_can_be_taken_again(mixed, read):
    scan = cif.scan(iter(mixed), "_ATOM_SITE.")
    expected = {
        "source": np.repeat(NAMES, 2).tolist(),
        "block": list("AABBCCDDEEFFGG"),
        "id": [1, 2] * 7,
        "Cartn_x": [1.5, None] * 7,
    }
    assert scan.columns == list(expected)
    assert read(scan) == read(scan) == read(pickle.loads(pickle.dumps(scan))) == expected


@any_reader
@pytest.mark.parametrize("threads", [1, 3])
def test_a_long_scan_has_every_cell(read, threads):
    rows = np.arange(30_000)
    columns = {"id": rows, "Cartn_x": rows / 8, "label_comp_id": [f"R{it % 999}" for it in rows]}
    cif.write("long.bcif", {"L": {"atom_site": columns}})
    files = [*save({"short.cif": entry("S")}), "long.bcif"] * 8
    table = read(cif.scan(files, "atom_site", columns, threads=threads))
    assert table["source"] == (["short.cif"] * 2 + ["long.bcif"] * 30_000) * 8
    for name, short in zip(columns, [[1, 2], [1.5, None], [None, None]], strict=True):
        assert table[name] == [*short, *columns[name]] * 8


def test_the_types_are_the_dictionarys_whatever_the_first_entry_has():
    columns = "id label_asym_id label_seq_id occupancy mine"
    files = save(
        {"a.cif": entry("A", columns, "1 1 . 1 7"), "b.cif": entry("B", columns, "2 B 3 .5 x")}
    )
    table = pa.table(cif.scan(files, "atom_site"))
    assert [str(it) for it in table.schema.types[2:]] == [
        "int32",
        "string",
        "int32",
        "double",
        "string",
    ]
    assert table["mine"].to_pylist() == ["7", "x"]


@pytest.mark.parametrize(
    ("kinds", "arrow", "cell", "value"),
    [
        ([str, "str", pa.string(), pl.String, np.str_], pa.string(), "1.50", "1.50"),
        ([float, "float64", pa.float64(), pl.Float64], pa.float64(), "1.2(3)", 1.2),
        ([np.float32, "float32", pa.float32(), pl.Float32()], pa.float32(), "1.5", 1.5),
        ([np.int32, pa.int32(), pl.Int32], pa.int32(), "7.0", 7),
        ([int, "int64", pa.int64(), pl.Int64], pa.int64(), str(2**60 + 1), 2**60 + 1),
    ],
)
def test_types_override_the_dictionary(kinds, arrow, cell, value):
    files = save({"a.cif": entry("A", "Cartn_x", f"{cell} .")})
    for kind in kinds:
        x = pa.table(cif.scan(files, "atom_site", types={"cartn_x": kind}))["Cartn_x"]
        assert (x.type, x.to_pylist()) == (arrow, [value, None])


@pytest.mark.parametrize(
    "arguments",
    [
        {"columns": ["id", "ID"]},
        {"columns": ["id"], "types": {"typo": str}},
        {"types": {"id": complex}},
        {"errors": "ignore"},
    ],
)
def test_wrong_arguments_are_an_error_at_once(arguments):
    with pytest.raises(deltapack.Error) as raised:
        cif.scan(HELIX, "atom_site", **arguments)
    assert raised.value.kind == "usage"


@any_reader
def test_the_first_entry_gives_the_columns_and_one_warning_names_the_rest(read):
    files = {"0.cif": b"data_N _cell.length_a 1", "a.cif": entry("A")}
    files |= {"b.cif": entry("B", "ID occupancy", "3 1"), "c.cif": entry("C", "p OCCUPANCY", "1 1")}
    table, (told,) = heard(lambda: read(cif.scan(save(files), "atom_site")))
    assert (table["id"], table["Cartn_x"]) == ([1, 2, 3, None], [1.5, None, None, None])
    assert told.endswith("left out: occupancy, p")


@pytest.mark.parametrize(
    ("sources", "category", "columns", "warning"),
    [
        (HELIX, "typo", None, "no entry has the category `typo`"),
        (HELIX, "entry", "id,typo", "no entry has these columns, which are null: typo"),
        (".", "entry", None, "found no CIF file"),
    ],
)
def test_what_is_nowhere_gets_one_warning(sources, category, columns, warning):
    _, (told,) = heard(lambda: by_polars(cif.scan(sources, category, columns)))
    assert told.endswith(warning)


def test_a_column_called_source_gets_its_whole_name():
    files = save({"a.cif": b"data_A _diffrn_source.source SYNCHROTRON"})
    table = by_duckdb(cif.scan(files, "diffrn_source"))
    assert table == {"source": ["a.cif"], "block": ["A"], "diffrn_source.source": ["SYNCHROTRON"]}


def test_entries_of_one_row_come_in_few_batches():
    save({"a.tar": tar(*[(f"{n}.cif", entry(n)) for n in range(600)])})
    ids = pa.table(cif.scan("a.tar", "entry"))["id"]
    assert (ids.to_pylist(), ids.num_chunks) == ([str(n) for n in range(600)], 3)


@any_reader
@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (entry("X") + BAD, "the quote is not closed"),
        (entry("X") + entry("Y", cells="1 1 7A 2"), "row 2 holds `7A`.*`types`"),
        (entry("X", cells="1 1.2(3)", to="bcif"), r"row 1 holds `1\.2\(3\)`"),
        (entry("X", to="bcif.gz")[:-9], "ends"),
    ],
)
def test_a_bad_file_gives_no_rows_and_one_warning(read, data, cause):
    save({"a.tar": tar(("a.cif", entry("A")), ("x.cif", data), ("b.cif", entry("B")))})
    scan = cif.scan("a.tar", "atom_site")
    table, told = heard(lambda: read(scan))
    assert table["block"] == list("AABB")
    assert {"a.tar/x.cif": told[0]} == {name: str(it) for name, it in scan.failed.items()}
    assert len(told) == 1
    with pytest.raises(Exception, match=rf"a\.tar/x\.cif: .*{cause}"):
        read(cif.scan("a.tar", "atom_site", errors="raise"))


def test_a_file_that_would_expand_past_the_limit_fails():
    cif.write("a.bcif", {"A": {"c": {"v": ["x" * 10_000] * 1000}}})
    scan = cif.scan("a.bcif", "c", max_memory="1M")
    assert heard(lambda: by_pyarrow(scan))[0]["v"] == []
    assert scan.failed["a.bcif"].kind == "memory-limit"


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_the_last_member_of_a_name_counts(pack):
    save({"a.tar": pack(tar(("a.cif", BAD), ("b.cif", entry("B")), ("./a.cif", entry("A"))))})
    assert [block.name for _, block in cif.entries("a.tar")] == ["B", "A"]


def test_a_cut_archive_gives_its_whole_members():
    save({"a.tar": tar(("a.cif", entry("A")), ("b.cif", entry("B")))[:1550]})
    scan = cif.scan("a.tar", "entry")
    table, told = heard(lambda: by_polars(scan))
    assert (table["id"], len(told), list(scan.failed)) == (["A"], 1, ["a.tar"])


def damaged(padding):
    members = [("a.cif", entry("A", cells="1 45.168")), ("noise.png", os.urandom(padding))]
    return gzip.compress(tar(*members), 0).replace(b"45.168", b"95.168")


def test_a_damaged_archive_gives_no_rows():
    scan = cif.scan(save({"a.tar.gz": damaged(0), "b.cif": entry("B")}), "atom_site")
    table, told = heard(lambda: by_polars(scan))
    assert (table["block"], len(told), list(scan.failed)) == (["B", "B"], 1, ["a.tar.gz"])


def test_damage_that_shows_after_rows_were_given_is_an_error():
    with pytest.raises(pa.ArrowException, match="do not trust what it has given"):
        by_pyarrow(cif.scan(save({"a.tar.gz": damaged(17 << 20)}), "atom_site"))


def test_a_member_too_large_to_hold_is_read():
    save({"a.tar": tar(("a.cif", entry("A") + b"#\n" * (9 << 20)), ("b.cif", entry("B")))})
    assert by_polars(cif.scan("a.tar", "entry"))["id"] == ["A", "B"]


def test_entries_that_a_parent_has_started_do_not_hang_its_child():
    started, fresh = cif.entries([HELIX] * 100), cif.entries([HELIX] * 3)
    next(started)
    if (child := os.fork()) == 0:
        signal.alarm(20)
        try:
            next(started)
        except OSError:
            os._exit(len(list(fresh)))
        os._exit(0)
    assert os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) == 3


@pytest.mark.parametrize(
    "work",
    [
        "for _ in cif.entries(files): pass",
        "cif.scan(files, 'absent')",
        "polars.DataFrame(cif.scan(files, 'absent', ['id']))",
        "pyarrow.table(scan)",
        "duckdb.sql('SELECT count(*) FROM scan').fetchall()",
        "duckdb.sql(\"COPY (FROM scan) TO 'a.parquet'\")",
    ],
)
def test_ctrl_c_ends_a_scan(work):
    save({"a.tar": tar(*[(f"{n}.cif", HELIX.read_bytes()) for n in range(200)])})
    script = f"""
import duckdb, polars, pyarrow
from deltapack import cif
files = ["a.tar"] * 100_000
scan = cif.scan(files, "entry", ["id"])
print(flush=True)
{work}
print("done")
"""
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-c", script], **pipes) as process:
        try:
            process.stdout.readline()
            time.sleep(1)
            process.send_signal(signal.SIGINT)
            out, errors = process.communicate(timeout=20)
        finally:
            process.kill()
    assert process.returncode != 0 and out == ""
    assert "KeyboardInterrupt" in errors or "Query interrupted" in errors
