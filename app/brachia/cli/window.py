"""`brachia`"""

import argparse
import os

from brachia.errors import BrachiaError


def run(arguments: argparse.Namespace) -> int:
    from brachia.sessions.doctor import has_display, library_advice, missing_libraries

    if not has_display():
        raise BrachiaError(
            "There is no display, so the window cannot open. `brachia demo` needs none."
        )
    # Qt would abort, and blame the wrong library.
    if os.environ.get("QT_QPA_PLATFORM", "xcb") == "xcb" and (missing := missing_libraries()):
        raise BrachiaError(library_advice(missing))

    from brachia.ui.application import launch

    return launch(arguments.data)
