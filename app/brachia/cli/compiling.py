"""`brachia compile`"""

import argparse
from typing import Any

from brachia.cli.output import say


def add_parser(commands: Any) -> None:
    parser = commands.add_parser("compile", help="compile the maths now, so that nothing waits")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    say("Compiling the maths. The first time takes up to a minute.")
    from brachia.sessions.compiling import compile_kernels

    compile_kernels()
    return 0
