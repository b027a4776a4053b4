"""The manual's table of promised names is what the packages export, no more and no less."""

import re
from importlib import import_module
from pathlib import Path

PAGE = Path(__file__).parents[1] / "docs" / "python-api.md"


def test_the_manual_lists_exactly_what_is_exported():
    rows = re.findall(r"^\| `(brachia\S+)` \|([^|]+)\|", PAGE.read_text(encoding="utf-8"), re.M)
    assert len(rows) >= 10
    for name, listed in rows:
        module = import_module(name)
        assert sorted(re.findall(r"`(\w+)`", listed)) == sorted(module.__all__)
        assert all(hasattr(module, each) for each in module.__all__)
