import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import brachia
from brachia.kernel_cache import cached_kernel

PROGRAM = """
from brachia.arrays import kernel
from brachia.geometry import GRAVITY, dot

@kernel
def weight(mass):
    return dot((0.0, 0.0, mass), (0.0, 0.0, GRAVITY))

print(weight(2.0), len(weight.stats.cache_hits))
"""
# A kernel that another calls is compiled into that one.
UNCOMPILED = """
import sys
from importlib import import_module
from pathlib import Path

from brachia.sessions.compiling import compile_benches, compile_workspace

compile_benches(), compile_workspace()
for package in map(import_module, ("brachia", "brachia_devices")):
    root = Path(package.__file__).parent
    for path in (each for each in root.rglob("*.py") if b"\\n@kernel" in each.read_bytes()):
        module = import_module(".".join(path.relative_to(root.parent).with_suffix("").parts))
        own = {name: each for name, each in vars(module).items() if hasattr(each, "py_func")}
        called = {name for each in own.values() for name in each.py_func.__code__.co_names}
        missed = [name for name, each in own.items() if not (each.signatures or name in called)]
        if missed or not own:
            print(path.name, *missed)
"""


def test_a_cached_kernel_follows_an_edit_to_the_shared_geometry(tmp_path):
    package = tmp_path / "brachia"
    package.mkdir()
    (package / "__init__.py").touch()
    for name in ("arrays.py", "errors.py", "geometry.py", "kernel_cache.py"):
        shutil.copy(Path(brachia.__file__).with_name(name), package)
    (program := tmp_path / "program.py").write_text(PROGRAM)

    def run():
        return subprocess.check_output([sys.executable, program], text=True).split()

    assert run() == ["19.6133", "0"]
    assert run() == ["19.6133", "1"]
    geometry = package / "geometry.py"
    geometry.write_bytes(geometry.read_bytes().replace(b"9.80665", b"1.62"))
    assert run() == ["3.24", "0"]


def scaled(value):
    return 1.2345 * value


def run_afresh():
    compiled = cached_kernel(scaled)
    return compiled(2.0), len(compiled.stats.cache_hits)


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setattr("numba.config.CACHE_DIR", str(tmp_path))
    assert run_afresh() == (2.469, 0)
    return tmp_path


def test_a_damaged_cache_is_rebuilt(cache):
    right, wrong = np.float64(1.2345).tobytes(), np.float64(7).tobytes()
    cuts = (lambda whole: b"", lambda whole: whole[:-40], lambda whole: bytes(len(whole)))
    damages = [(suffix, cut) for suffix in ("nbi", "nbc") for cut in cuts]
    for suffix, damage in (*damages, ("nbc", lambda whole: whole.replace(right, wrong))):
        [file] = cache.rglob(f"*.{suffix}")
        file.write_bytes(damage(file.read_bytes()))
        assert [run_afresh(), run_afresh()] == [(2.469, 0), (2.469, 1)]


def test_a_cache_that_cannot_be_written_costs_only_time(cache, caplog):
    [file] = cache.rglob("*.nbc")
    file.unlink()
    file.mkdir()
    assert run_afresh() == (2.469, 0)
    assert "was not kept" in caplog.text


def test_the_set_up_leaves_no_kernel_to_compile():
    missed = subprocess.check_output([sys.executable, "-c", UNCOMPILED], text=True)
    assert not missed, "call these in runtime/warm_up.py or sessions/compiling.py"
