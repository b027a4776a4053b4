"""`brachia history`"""

import argparse
from typing import Any

from brachia.cli.output import print_table, say


def add_parser(commands: Any) -> None:
    parser = commands.add_parser("history", help="list a subject's record, and the changes to it")
    parser.add_argument("code", metavar="CODE", help="the subject's code")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    from brachia.records.changes.entries import Entry, all_entries
    from brachia.records.changes.history import Change, history
    from brachia.records.changes.queries import queries
    from brachia.records.store import Store

    store = Store(arguments.data)
    subject = store.known_subject(arguments.code)
    print_table([Entry.HEADINGS, *(each.cells() for each in all_entries(store, subject))])
    print()
    changes = ([str(each.id), *each.cells()] for each in history(store, subject))
    print_table([["Change", *Change.HEADINGS], *changes])
    for query in queries(store, subject):
        say(query.text)
    return 0
