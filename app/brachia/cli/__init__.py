"""The `brachia` command. Each subcommand has a module."""

from brachia.cli.commands import main

__all__ = ["main"]
