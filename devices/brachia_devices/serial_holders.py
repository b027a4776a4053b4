"""Find another program that has a serial port open, and may have taken no lock on it.

Two readers would each get a share of the bytes. Only root can see other users' programs.
"""

import os
import re
import subprocess
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

PROCESSES = Path("/proc")
PTY = re.compile(r"/dev/(?:pts/|ttys)(\d+)")
LSOF_WAIT = 5.0  # s


def other_holder(port: str) -> str:
    """Its name and process number, or nothing. Windows itself refuses a port that is open."""
    if sys.platform == "win32" or not os.path.exists(port):  # noqa: PTH110 (never raises)
        return ""
    path = os.path.realpath(port)
    holders = _by_proc(path) if (PROCESSES / "self/fd").is_dir() else _by_lsof(path)
    return next((f"{name} (process {pid})" for pid, name in holders if pid != os.getpid()), "")


def _by_proc(path: str) -> Iterator[tuple[int, str]]:
    """A program that plays the device on a pty keeps the port's end open, once, and never reads."""
    pty = PTY.fullmatch(path)
    for process in PROCESSES.glob("[0-9]*"):
        with suppress(OSError):  # it has ended, or is another user's
            files = _open_files(process)
            # The same name can be another file, in a container.
            opened = sum(name == path and link.samefile(path) for link, name in files)
            plays = opened == 1 and pty and any(_is_master(*each, pty[1]) for each in files)
            if opened and not plays:
                yield int(process.name), (process / "comm").read_text(errors="replace").strip()


def _open_files(process: Path) -> list[tuple[Path, str]]:
    files = []
    for link in (process / "fd").iterdir():
        with suppress(FileNotFoundError):  # just closed
            files.append((link, str(link.readlink())))
    return files


def _is_master(link: Path, name: str, number: str) -> bool:
    """Of the pty with this number. An old kernel does not say of which."""
    if not name.endswith("/ptmx"):
        return False
    about = (link.parents[1] / "fdinfo" / link.name).read_text()
    index = re.search(r"tty-index:\s*(\d+)", about)
    return index is None or index[1] == number


def _by_lsof(path: str) -> list[tuple[int, str]]:
    """For macOS. It cannot tell who plays the device on a pty, so those are let be."""
    if PTY.fullmatch(path):
        return []
    try:
        command = ["lsof", "-w", "-F", "pc", "--", path]
        listed = subprocess.run(command, capture_output=True, timeout=LSOF_WAIT, check=False).stdout
    except (OSError, subprocess.TimeoutExpired):
        return []  # the locks are all that is left
    found = re.findall(r"^p(\d+)\nc(.*)$", listed.decode(errors="replace"), re.MULTILINE)
    return [(int(pid), name) for pid, name in found]
