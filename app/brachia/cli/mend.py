"""`brachia mend`"""

import argparse
from pathlib import Path
from typing import Any

from brachia.cli.output import say, show_progress
from brachia.cli.passphrase import key_of


def add_parser(commands: Any) -> None:
    parser = commands.add_parser("mend", help="take only damaged recordings back from a backup")
    parser.add_argument("file", type=Path, metavar="FILE", help="made by `brachia backup`")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    from brachia.records.store import Store
    from brachia.records.transfer.archive import BACKUP
    from brachia.records.transfer.damage import mend_recordings

    store, key = Store(arguments.data), key_of(arguments.file, BACKUP)
    with show_progress("Mending") as progress:
        mended = mend_recordings(store, arguments.file, key, progress)
    say(mended.describe())
    return 1 if mended.left else 0
