import os
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[3]
FIXTURES = ROOT / "fixtures"
HELIX = FIXTURES / "binarycif/helix.cif"
CORPUS = os.environ.get("CORPUS") and Path(os.environ["CORPUS"]).resolve()


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
