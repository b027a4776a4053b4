"""`brachia backup`"""

import argparse
from pathlib import Path
from typing import Any

from brachia.cli.options import add_replace
from brachia.cli.output import say, show_progress


def add_parser(commands: Any) -> None:
    parser = commands.add_parser("backup", help="copy all the data into one file")
    parser.add_argument("file", type=Path, metavar="FILE", help="the ZIP file to write")
    add_replace(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    from brachia.records.backup import back_up
    from brachia.records.store import Store

    with show_progress("Backing up") as progress:
        backup = back_up(Store(arguments.data), arguments.file, arguments.replace, progress)
    say(f"Backed up {backup.describe()} to {arguments.file}")
    say("It holds personal details, and is not encrypted.")
    return 0
