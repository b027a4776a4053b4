"""`brachia doctor`"""

import argparse
from typing import Any


def add_parser(commands: Any) -> None:
    parser = commands.add_parser("doctor", help="check the libraries, OpenGL, data and devices")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    from brachia.sessions.doctor import examine

    problems = 0
    for finding in examine(arguments.data):
        print(f"{finding.verdict:8}{finding.topic:13}{finding.text}", flush=True)
        problems += finding.verdict == "problem"
    return 1 if problems else 0
