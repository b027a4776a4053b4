"""`brachia backup`"""

import argparse
from pathlib import Path
from typing import Any

from brachia.cli.options import add_replace
from brachia.cli.output import say, show_progress
from brachia.cli.passphrase import ENCRYPTED, UNENCRYPTED, add_encrypt, chosen_key

MEND = "`brachia mend FILE` takes whole recordings from an earlier backup."


def add_parser(commands: Any) -> None:
    parser = commands.add_parser("backup", help="copy all the data into one file")
    parser.add_argument("file", type=Path, metavar="FILE", help="the ZIP file to write")
    add_replace(parser)
    add_encrypt(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    from brachia.records.store import Store
    from brachia.records.transfer.backup import back_up, check_backup_place

    store, file = Store(arguments.data), arguments.file
    check_backup_place(store, file, arguments.replace)  # before anything has to be typed
    key = chosen_key() if arguments.encrypt else None
    with show_progress("Backing up") as progress:
        backup = back_up(store, file, arguments.replace, progress, key)
    say(f"Backed up {backup.describe()} to {backup.path}")
    say(ENCRYPTED if key else UNENCRYPTED)
    for number, problem in backup.problems.items():
        say(f"Trial {number}: {problem}")
    if backup.problems:
        say(f"brachia: {backup.warning(file)} {MEND}")
    return 1 if backup.problems else 0
