"""`brachia report`"""

import argparse
from datetime import date
from pathlib import Path
from typing import Any

from brachia.cli.options import add_replace, day
from brachia.cli.output import say, show_progress


def add_parser(commands: Any) -> None:
    parser = commands.add_parser("report", help="write a subject's progress report as a PDF")
    parser.add_argument("code", metavar="CODE", help="the subject's code")
    parser.add_argument("file", type=Path, metavar="FILE", help="the PDF to write")
    parser.add_argument(
        "--personal", action="store_true", help="add name, birth, height, mass and subject notes"
    )
    parser.add_argument(
        "--side", choices=("right", "left"), help="the arm (the treated one by default)"
    )
    for flag, end, absent in (("--from", "first", date.min), ("--to", "last", date.max)):
        parser.add_argument(
            flag,
            dest=end,
            type=day,
            default=absent,
            metavar="DATE",
            help=f"the {end} day to include",
        )
    parser.add_argument(
        "--exercise",
        action="append",
        default=[],
        metavar="NAME",
        help="chart this exercise, and leave out those not named; repeat it for more",
    )
    add_replace(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    from brachia.export.report import write_report
    from brachia.records.disk.writing import check_unused
    from brachia.records.store import Store
    from brachia.results.progress import Period
    from brachia.results.report_scope import Scope

    period = Period(arguments.first, arguments.last)
    scope = Scope(arguments.side, period, tuple(arguments.exercise))
    store = Store(arguments.data)
    subject = store.known_subject(arguments.code)
    check_unused(arguments.file, arguments.replace)
    with show_progress("Measuring") as progress:
        remarks = write_report(store, subject, arguments.file, arguments.personal, progress, scope)
    for line in (*remarks, f"Saved the report as {arguments.file}"):
        say(line)
    return 0
