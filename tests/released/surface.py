"""What programs can call, as plain values. `python -m tests.released.surface` prints it."""

import argparse
import inspect
import json
import re
from enum import Enum
from importlib import import_module
from pathlib import Path
from unittest.mock import patch

from brachia.cli import main


def surface(page):
    """Each callable's arguments in order, with "=" where optional; each command's flags."""
    rows = re.findall(r"^\| `(brachia\S+)` \|([^|]+)\|", page.read_text(encoding="utf-8"), re.M)
    found = {}
    for module, names in rows:
        for name in re.findall(r"`(\w+)`", names):
            thing = getattr(import_module(module), name)
            found[f"{module}.{name}"] = _arguments(thing)
            members = inspect.getmembers(thing) if inspect.isclass(thing) else ()
            for member, value in members:
                own = getattr(value, "__module__", None) or ""
                if member[0] != "_" and (own.startswith("brachia") or isinstance(value, property)):
                    found[f"{module}.{name}.{member}"] = _arguments(value)
    return found | _flags()


def _arguments(thing):
    plain = inspect.isclass(thing) and not issubclass(thing, Enum | BaseException)
    if not (plain or inspect.isroutine(thing)):
        return []
    parameters = inspect.signature(thing).parameters.values()
    starred = (inspect.Parameter.VAR_KEYWORD, inspect.Parameter.VAR_POSITIONAL)
    return [p.name + "=" * (p.default is not p.empty or p.kind in starred) for p in parameters]


def _flags():
    def caught(parser, *_):
        raise LookupError(parser)

    try:
        with patch.object(argparse.ArgumentParser, "parse_known_args", caught):
            main([])
    except LookupError as error:
        [parser] = error.args
    [commands] = (each.choices for each in parser._actions if isinstance(each.choices, dict))
    return {
        f"brachia {name} {flag}": []
        for name, command in commands.items()
        for flag in command._option_string_actions
    }


if __name__ == "__main__":
    lines = (
        f" {json.dumps(k)}: {json.dumps(v)}" for k, v in surface(Path("docs/python-api.md")).items()
    )
    print("{\n" + ",\n".join(lines) + "\n}")
