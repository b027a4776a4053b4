"""The manual's promised names are what the packages export, and their docstrings are complete."""

import doctest
import inspect
import re
from enum import Enum
from importlib import import_module
from pathlib import Path

import pytest

PAGE = Path(__file__).parents[1] / "docs" / "python-api.md"
ROWS = re.findall(r"^\| `(brachia\S+)` \|([^|]+)\|", PAGE.read_text(encoding="utf-8"), re.M)
WITH_EXAMPLES = {
    *("SevenJointArm", "NineJointArm", "follow", "swivel_angle", "reachable_workspace"),
    *("Landmarks", "fit_swivel", "locate_shoulder", "SwivelTracker", "exchanged_work"),
    *("measure_reach", "split_reaches", "sparc", "summarise", "study_table"),
}


def promised_callables():
    """Functions, classes and their public methods, by name."""
    for module in (import_module(name) for name, _ in ROWS):
        for name in module.__all__:
            thing = getattr(module, name)
            if inspect.isfunction(thing):
                yield name, thing
            elif inspect.isclass(thing) and not issubclass(thing, Enum | BaseException):
                yield name, thing
                for method, function in inspect.getmembers(thing, inspect.isroutine):
                    home = getattr(function, "__module__", None) or ""
                    if not method.startswith("_") and home.startswith("brachia"):
                        yield f"{name}.{method}", function


CALLABLES = dict(promised_callables())


def arguments(thing):
    return {name for name in inspect.signature(thing).parameters if name[0] != "_"} - {"self"}


def documented(thing):
    """The names that head an entry under `Args:`, alone or with commas between."""
    section = (inspect.getdoc(thing) or "").partition("Args:\n")[2].partition("\n\n")[0]
    heads = re.findall(r"^    (\w+(?:, \w+)*): \S", section, re.M)
    return {name for head in heads for name in head.split(", ")}


def test_the_manual_lists_exactly_what_is_exported():
    assert len(ROWS) >= 10
    for name, listed in ROWS:
        module = import_module(name)
        assert sorted(re.findall(r"`(\w+)`", listed)) == sorted(module.__all__)
        assert all(hasattr(module, each) for each in module.__all__)


@pytest.mark.parametrize("name", CALLABLES)
def test_the_docstring_names_every_argument_and_no_other(name):
    assert inspect.getdoc(CALLABLES[name])
    assert documented(CALLABLES[name]) == arguments(CALLABLES[name])


@pytest.mark.parametrize(
    "name", sorted(WITH_EXAMPLES | {n for n, c in CALLABLES.items() if ">>>" in (c.__doc__ or "")})
)
def test_the_example_gives_what_it_shows(name):
    thing = CALLABLES[name]
    names = dict(vars(inspect.getmodule(thing)))
    example = doctest.DocTestParser().get_doctest(thing.__doc__, names, name, None, None)
    failed, attempted = doctest.DocTestRunner(verbose=False).run(example)
    assert attempted
    assert not failed
