"""Sources, targets, options and errors."""

import errno
import gzip
import io
import pickle
import tarfile
from pathlib import Path

import pytest
from conftest import FIXTURES, HELIX

import deltapack

FLAG = FIXTURES / "flvc/samples/flag.vox"
SUMMARY = deltapack.check(HELIX)


class Trickle:
    """A stream that moves a few bytes at a time, and then may fail."""

    def __init__(self, data=b"", failure=None):
        self.data, self.failure = io.BytesIO(data), failure

    def read(self, size):
        chunk = self.data.read(min(size, 999))
        if not chunk and self.failure:
            raise self.failure
        return chunk

    def write(self, data):
        if self.failure:
            raise self.failure
        return self.data.write(data[:999])


@pytest.mark.parametrize("wrap", [bytes, bytearray, memoryview, io.BytesIO, Trickle, gzip.compress])
def test_any_source_gives_the_same(wrap):
    assert deltapack.check(wrap(HELIX.read_bytes())) == SUMMARY


def test_any_target_gets_the_same():
    result = deltapack.convert(str(HELIX), Path("a.bcif"))
    expected = Path("a.bcif").read_bytes()
    assert (result.read, result.written) == (HELIX.stat().st_size, len(expected))
    with open("b.bcif", "wb") as plain, gzip.open("c.bcif.gz", "wb") as zipped:
        deltapack.convert(HELIX, plain)
        deltapack.convert(HELIX, zipped, to="bcif")
    deltapack.convert(HELIX, slow := Trickle(), to="bcif")
    deltapack.convert(HELIX, "-", to="bcif")
    assert Path("b.bcif").read_bytes() == Path("-").read_bytes() == slow.data.getvalue() == expected
    assert gzip.decompress(Path("c.bcif.gz").read_bytes()) == expected


def test_a_file_objects_own_exception_comes_through():
    failure = ConnectionResetError("gone")
    for call in [
        lambda: deltapack.check(Trickle(gzip.compress(HELIX.read_bytes())[:5000], failure)),
        lambda: list(deltapack.cif.blocks(Trickle(HELIX.read_bytes(), failure))),
        lambda: deltapack.convert(HELIX, Trickle(failure=failure), to="cif"),
    ]:
        with pytest.raises(ConnectionResetError) as raised:
            call()
        assert raised.value is failure


@pytest.mark.parametrize(
    ("source", "target", "number", "name"),
    [
        ("absent.cif", "out.cif", errno.ENOENT, "absent.cif"),
        (".", "out.cif", errno.EISDIR, "."),
        (HELIX, "absent/out.cif", errno.ENOENT, "absent/out.cif"),
        (HELIX, "/dev/full", errno.ENOSPC, "/dev/full"),
    ],
)
def test_a_failing_file_is_an_os_error(source, target, number, name):
    with pytest.raises(OSError) as raised:
        deltapack.convert(source, target, to="cif")
    assert (raised.value.errno, raised.value.filename) == (number, name)


def test_bad_content_has_its_place_and_cause_and_pickles():
    Path("bad.cif").write_text("data_A\n_a.b 'open\n")
    Path("old.bcif").write_bytes(b"old")
    with pytest.raises(deltapack.Error) as raised:
        deltapack.convert("bad.cif", "old.bcif")
    error = pickle.loads(pickle.dumps(raised.value))
    assert str(error) == "bad.cif: _a.b at line 2, column 6: the quote is not closed on its line"
    assert (error.kind, error.file, error.line, error.column) == ("invalid", "bad.cif", 2, 6)
    assert (error.context, error.cause) == ("_a.b", "the quote is not closed on its line")
    assert sorted(path.name for path in Path().iterdir()) == ["bad.cif", "old.bcif"]
    assert Path("old.bcif").read_bytes() == b"old"


def test_a_message_cannot_control_the_terminal():
    Path("\x1b[2J.cif").write_text("data_A _a.b")
    with pytest.raises(deltapack.Error, match=r"^\\x1b\[2J\.cif: "):
        deltapack.check("\x1b[2J.cif")


@pytest.mark.parametrize(
    ("source", "keyword", "value"),
    [
        (HELIX, "max_memory", "1k"),
        (FLAG, "max_voxels", 1),
        (FIXTURES / "x3d/samples/scene.x3d", "max_depth", 2),
    ],
)
def test_limits_are_keywords(source, keyword, value):
    with pytest.raises(deltapack.Error, match=f"`{keyword}` raises the limit"):
        deltapack.check(source, **{keyword: value})


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"levle": 1}, TypeError, "levle"),
        ({"level": 10}, ValueError, "from 0 to 9"),
        ({"threads": 0}, ValueError, "threads"),
        ({"numbers": "some"}, ValueError, "exact or value"),
        ({"dialect": "vtk"}, ValueError, "`dialect` applies to x3db"),
        ({"to": "flvc"}, ValueError, "converts to cif, bcif"),
    ],
)
def test_wrong_options_are_named(options, error, message):
    with pytest.raises(error, match=message):
        deltapack.convert(HELIX, "out.bcif", **options)


@pytest.mark.parametrize("source", [3, None, io.StringIO("data_A")])
def test_what_is_no_source_is_a_type_error(source):
    with pytest.raises(TypeError, match="a path, bytes or a binary file"):
        deltapack.check(source)


def test_advice_is_in_keywords():
    with pytest.warns(deltapack.FormatWarning, match="swap_up=True turns it upright"):
        deltapack.convert(FLAG, "flag.qef")


def test_a_file_that_is_named_like_a_flag_keeps_its_name():
    Path("a --level b.cif").write_text("data_A _a.b")
    with pytest.raises(deltapack.Error, match=r"^a --level b\.cif: "):
        deltapack.check("a --level b.cif")


def test_a_list_is_not_split_at_its_commas():
    text = b"data_a _t.x 1 data_b _t.x 2 data_a,b _t.x 3"
    assert list(deltapack.cif.read(text, block=["a,b"])) == ["a,b"]
    assert list(deltapack.cif.read(text, block="a,b")) == ["a", "b"]
    assert list(deltapack.cif.read(text, block=iter(["b"]), drop=())) == ["b"]


def test_inspect_and_diff():
    report = deltapack.inspect(FLAG, preview="flag.png")
    assert (report["format"], report["voxels"]) == ("vox", len(deltapack.voxels.read(FLAG)))
    assert Path("flag.png").read_bytes().startswith(b"\x89PNG")
    a, b = b"data_A _a.b 1.0", b"data_A _a.b 1.1"
    assert len(deltapack.diff(a, b)) == 1
    assert deltapack.diff(a, b, tolerance=0.2) == []


def test_a_batch_goes_on_after_a_bad_file():
    Path("bad.cif").write_text("data_A _a.b")
    with tarfile.open("shard.tar", "w") as archive:
        archive.add(HELIX, "deep/helix.cif")
    with pytest.warns(deltapack.FormatWarning, match="bad.cif"):
        batch = deltapack.convert_many(["bad.cif", "shard.tar"], "out", to="bcif.gz")
    batch = pickle.loads(pickle.dumps(batch))
    assert batch.written == [Path("out/deep/helix.bcif.gz")]
    assert batch.failed["bad.cif"].kind == "truncated"
    again = deltapack.convert_many("shard.tar", "out", to="bcif.gz", skip_existing=True)
    assert (again.written, again.existing) == ([], batch.written)
