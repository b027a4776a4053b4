"""In a process of its own, since this one has loaded everything."""

import subprocess
import sys

FIRST_START = """
import sys, threading

from PySide6.QtCore import QObject

from brachia.records.store import Store
from brachia.sessions.workstation import Workstation
from brachia.ui.application import make_application
from brachia.ui.window import MainWindow

def descendants(kind):
    return {kind}.union(*map(descendants, type.__subclasses__(kind)))

def counted(thread):
    before = descendants(QObject.__base__)
    run(thread)
    print(thread.name, "made", len(descendants(QObject.__base__) - before), "Qt classes")

run, threading.Thread.run = threading.Thread.run, counted
app = make_application()
window = MainWindow(Workstation(Store()))
window.stack._loader._ended.disconnect()  # or the window would go on before they are counted
window.show()
while not (loader := window.stack._loader._thread):
    app.processEvents()
loader.join()
"""


def test_no_qt_class_is_made_off_the_windows_thread():
    command = [sys.executable, "-c", FIRST_START]
    done = subprocess.run(command, capture_output=True, text=True, timeout=300)
    assert done.stdout == "Compiling the maths made 0 Qt classes\n", done.stderr
