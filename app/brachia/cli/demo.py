"""`brachia demo`"""

import argparse
import json
import logging
from pathlib import Path
from typing import TYPE_CHECKING, Any

from brachia.cli.options import seed
from brachia.cli.output import print_table, say
from brachia.errors import InputError

if TYPE_CHECKING:
    from brachia.records.store import Store


def add_parser(commands: Any) -> None:
    parser = commands.add_parser(
        "demo", help="run and store a short study, or a therapy session, on the simulators"
    )
    parser.add_argument("--wearer", type=Path, metavar="FILE", help="a landmark CSV to follow")
    parser.add_argument("--session", action="store_true", help="play a therapy session instead")
    parser.add_argument(
        "--patient", metavar="KIND", help="who plays it: healthy (default), braced, weak or tremor"
    )
    parser.add_argument("--realtime", action="store_true", help="run by the wall clock")
    parser.add_argument("--seed", type=seed, default=0, metavar="N", help="default: 0")
    parser.add_argument("--json", action="store_true", help="print the results as JSON")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    from brachia.records.store import Store

    if arguments.session and arguments.wearer:
        raise InputError("A session cannot follow a recording. Leave out --wearer or --session.")
    if arguments.patient is not None and not arguments.session:
        raise InputError("--patient chooses who plays a session. Add --session.")
    # The reason for a stop comes in the error, so the workstation's log would only say it twice.
    logging.getLogger("brachia.sessions").addHandler(logging.NullHandler())
    store = Store(arguments.data)
    (_session if arguments.session else _study)(store, arguments)
    say(f"The trials are stored in {store.folder}")
    return 0


def _study(store: "Store", arguments: argparse.Namespace) -> None:
    from brachia.sessions.demo import DemoRow, run_demo

    rows = run_demo(store, arguments.wearer, arguments.realtime, arguments.seed, say)
    if arguments.json:
        sets = [
            {
                "name": r.swivel.name,
                "with_support_j": r.swivel.with_support,
                "without_support_j": r.swivel.without_support,
                "with_force_feedback_j": r.with_feedback,
            }
            for r in rows
        ]
        print(json.dumps({"simulated": True, "sets": sets}))
    else:
        print("SIMULATED energy exchanged between wearer and exoskeleton (mean and SD)")
        print_table([list(DemoRow.HEADINGS), *(row.cells() for row in rows)])


def _session(store: "Store", arguments: argparse.Namespace) -> None:
    from brachia.records.dose import Dose
    from brachia.results.dose import by_exercise
    from brachia.results.dose_text import SUMMARY_HEADINGS, summary_rows
    from brachia.sessions.demo_session import run_demo_session

    def figures(dose: Dose) -> dict[str, Any]:
        counts = {"movements": dose.movements, "unaided_movements": dose.unaided}
        return counts | {"active_seconds": round(dose.seconds, 2)}

    patient = "healthy" if arguments.patient is None else arguments.patient
    summary = run_demo_session(store, patient, arguments.realtime, arguments.seed, say)
    if arguments.json:
        exercises = [
            {"name": each.name, "trials": [played.trial.id for played in each.sets]}
            | figures(each.dose)
            for each in by_exercise(summary.session)
        ]
        whole = {"simulated": True, "patient": patient, **figures(summary.dose)}
        print(json.dumps(whole | {"exercises": exercises}))
    else:
        print(f"SIMULATED therapy session of a made-up patient: {patient}")
        print_table([SUMMARY_HEADINGS, *summary_rows(summary)])
