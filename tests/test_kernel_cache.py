import shutil
import subprocess
import sys
from pathlib import Path

import brachia

PROGRAM = """
from brachia.arrays import kernel
from brachia.geometry import GRAVITY, dot

@kernel
def weight(mass):
    return dot((0.0, 0.0, mass), (0.0, 0.0, GRAVITY))

print(weight(2.0), len(weight.stats.cache_hits))
"""


def test_a_cached_kernel_follows_an_edit_to_the_shared_geometry(tmp_path):
    package = tmp_path / "brachia"
    package.mkdir()
    (package / "__init__.py").touch()
    for name in ("arrays.py", "errors.py", "geometry.py"):
        shutil.copy(Path(brachia.__file__).with_name(name), package)
    (program := tmp_path / "program.py").write_text(PROGRAM)

    def run():
        return subprocess.check_output([sys.executable, program], text=True).split()

    assert run() == ["19.6133", "0"]
    assert run() == ["19.6133", "1"]
    geometry = package / "geometry.py"
    geometry.write_bytes(geometry.read_bytes().replace(b"9.80665", b"1.62"))
    assert run() == ["3.24", "0"]
