import os
from pathlib import Path
from tempfile import TemporaryDirectory
from uuid import uuid4

import numpy as np
import pytest
from hypothesis import settings

from brachia.plugins.lab_streaming import CONFIGURATION, LOOPBACK_ONLY

settings.register_profile("seeded", derandomize=True, max_examples=60, deadline=None, database=None)
settings.load_profile("seeded")

DATA = Path(os.environ.get("BRACHIA_TEST_DATA", Path(__file__).parents[2] / "shared" / "data"))

# Lab Streaming Layer multicasts unless told not to. Every process that a test starts inherits this.
if not os.environ.get(CONFIGURATION):
    _folder = TemporaryDirectory(prefix="brachia-lsl-")
    _file = Path(_folder.name, "lsl_api.cfg")
    _file.write_text(f"{LOOPBACK_ONLY}SessionID = {uuid4().hex}\n")
    os.environ[CONFIGURATION] = str(_file)

os.environ["BRACHIA_NO_SOUND"] = "1"


@pytest.fixture(scope="session")
def data():
    """The folder of real recordings, which is no part of the project."""
    if not DATA.is_dir():
        pytest.skip("the real recordings are absent: set BRACHIA_TEST_DATA to their folder")
    return DATA


@pytest.fixture
def rng():
    return np.random.default_rng(7)


@pytest.fixture(autouse=True)
def data_folder(tmp_path, monkeypatch):
    """No test touches the user's own data."""
    folder = tmp_path / "brachia-data"
    monkeypatch.setenv("BRACHIA_DATA", str(folder))
    return folder
