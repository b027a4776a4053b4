"""Argument types and flags that commands share."""

from argparse import ArgumentParser, ArgumentTypeError
from datetime import date


def seed(text: str) -> int:
    if not text.isdecimal():
        raise ArgumentTypeError(f"give a whole number, 0 or more, not {text!r}")
    return int(text)


def day(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError as error:
        raise ArgumentTypeError(f"give a day as 2025-03-24, not {text!r}") from error


def add_replace(parser: ArgumentParser, what: str = "FILE") -> None:
    parser.add_argument("--replace", action="store_true", help=f"write over {what} if it exists")
