"""The plugin in docs/plugins.md, installed as a package of its own."""

import os
import re
import subprocess
import sys
import tomllib
from pathlib import Path
from zipfile import ZipFile

import pytest

PAGE = Path(__file__).parents[2] / "docs" / "plugins.md"
USE = """
import runpy, sys
from brachia.control import installed

runpy.run_path("test_loadcell.py")["test_it_keeps_the_contract"]()
assert "pytest" not in sys.modules and "jr3" in installed().plugins
print(installed().failures)
"""


def wheel(folder, name, entry_points, files):
    """Packed here, since a build back end would have to be downloaded."""
    stem = f"{name.replace('-', '_')}-1.0"
    groups = [
        f"[{group}]\n" + "".join(f"{key} = {value}\n" for key, value in entries.items())
        for group, entries in entry_points.items()
    ]
    metadata = {
        "METADATA": f"Metadata-Version: 2.1\nName: {name}\nVersion: 1.0\n",
        "WHEEL": "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
        "entry_points.txt": "".join(groups),
        "RECORD": "",
    }
    with ZipFile(path := folder / f"{stem}-py3-none-any.whl", "w") as archive:
        for place, text in (
            files | {f"{stem}.dist-info/{k}": v for k, v in metadata.items()}
        ).items():
            archive.writestr(place, text)
    return path


def test_the_page_s_plugin_installs_and_keeps_the_contract_beside_broken_ones(tmp_path):
    pytest.importorskip("pip")
    page = PAGE.read_text(encoding="utf-8")
    files = dict(re.findall(r"^`([\w/.]+)`\n\n```\w+\n(.*?)^```", page, re.MULTILINE | re.DOTALL))
    project = tomllib.loads(files.pop("pyproject.toml"))["project"]
    (tmp_path / "test_loadcell.py").write_text(files.pop("test_loadcell.py"), encoding="utf-8")
    broken = {"brachia.devices": {"crashes": "crashes:PLUGIN", "mistaken": "mistaken:PLUGIN"}}
    sources = {"crashes.py": "import vendor_sdk", "mistaken.py": "PLUGIN = 3"}
    wheels = (
        wheel(tmp_path, project["name"], project["entry-points"], files),
        wheel(tmp_path, "brachia-broken", broken, sources),
    )
    site = tmp_path / "site"
    offline = ["--no-index", "--no-deps", "--disable-pip-version-check", "--target", site]
    subprocess.run([sys.executable, "-m", "pip", "install", "-q", *offline, *wheels], check=True)

    used = subprocess.run(
        [sys.executable, "-c", USE],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": str(site)},
        capture_output=True,
        text=True,
    )
    assert used.returncode == 0, used.stderr
    assert "No module named 'vendor_sdk'. Update or uninstall brachia-broken." in used.stdout
    assert "mistaken:PLUGIN is not a brachia.control.Plugin" in used.stdout
