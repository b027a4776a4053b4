"""Programs written against a release keep working. Each JSON file is one release's `surface`."""

import json
from pathlib import Path

import pytest

from tests.released.surface import surface

HERE = Path(__file__).parent


@pytest.mark.parametrize("release", sorted(HERE.glob("*.json")), ids=lambda path: path.stem)
def test_every_released_name_flag_and_argument_is_still_there(release):
    now, broken = surface(HERE.parents[1] / "docs" / "python-api.md"), []
    for name, before in json.loads(release.read_text(encoding="utf-8")).items():
        after = now.get(name)
        kept = after is not None and len(after) >= len(before)
        kept = kept and all(
            new in (old, old + "=") for old, new in zip(before, after, strict=False)
        )
        if not (kept and all(added.endswith("=") for added in after[len(before) :])):
            broken.append((name, before, after))
    assert not broken
