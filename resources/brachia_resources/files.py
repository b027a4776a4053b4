"""Files that ship with Brachia: icons, target sets and simulator models."""

from importlib.resources import files


def read_text(name: str) -> str:
    return files("brachia_resources").joinpath(name).read_text(encoding="utf-8")
