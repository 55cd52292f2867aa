"""The examples of the manual run, and their assertions hold."""

import gzip
import re
import shutil
from pathlib import Path

import pytest
from conftest import FIXTURES, HELIX, ROOT


@pytest.mark.filterwarnings("ignore:the .glb leaves out")
@pytest.mark.parametrize("page", ["docs/python.md", "README.md", "crates/python/README.md"])
def test_the_examples_run(page):
    Path("entries").mkdir()
    entry = HELIX.read_bytes() + b"_refine.ls_d_res_high 1.5\n"
    for name in ["1aki.cif.gz", "components.cif.gz", "entries/1aki.cif.gz"]:
        Path(name).write_bytes(gzip.compress(entry))
    shutil.copy(FIXTURES / "x3d/samples/vtk-export.x3db", "paraview.x3db")
    for name in ["particles.star", "shifts.nef"]:
        shutil.copy(FIXTURES / "binarycif/samples" / name, name)
    examples = re.findall(
        r"^```python\n(.*?)^```", (ROOT / page).read_text(), re.MULTILINE | re.DOTALL
    )
    names = {}
    for example in examples:
        exec(example, names)  # noqa: S102
    assert names["x"].dtype == "float64"
