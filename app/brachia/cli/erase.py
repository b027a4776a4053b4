"""`brachia erase`"""

import argparse
import sys
from typing import Any

from brachia.cli.output import say
from brachia.errors import InputError
from brachia.words import counted


def add_parser(commands: Any) -> None:
    parser = commands.add_parser("erase", help="remove one subject and all their data, for good")
    parser.add_argument("code", metavar="CODE", help="the subject's code")
    parser.add_argument("--yes", action="store_true", help="do not ask for confirmation")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    from brachia.records.erase import erase
    from brachia.records.folder import claim_folder
    from brachia.records.store import Store

    store = Store(arguments.data)
    lock = claim_folder(store.folder)
    try:
        subject = store.known_subject(arguments.code)
        if not arguments.yes:
            _confirm(subject.code, len(store.trials(subject)))
        erased = erase(store, subject.code)
    finally:
        lock.release()
    say(f"Erased {subject.code}. Earlier backups and exports still hold their data.")
    for warning in erased.warnings:
        say(warning)
    return 0


def _confirm(code: str, trials: int) -> None:
    say(f"This removes {code} and {counted(trials, 'trial')} for good.")
    say("Type the code to confirm:")
    if sys.stdin.readline().strip().casefold() != code.casefold():
        raise InputError("Nothing was erased. Type the code to confirm, or add --yes.")
