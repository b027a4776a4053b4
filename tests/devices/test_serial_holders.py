"""A port is one program's. Every port here is a pty or a file that the test has made."""

import os
import shutil
import struct
import subprocess
import sys
from contextlib import closing, contextmanager

import pytest

from brachia.errors import DeviceError
from brachia_devices import serial_holders
from brachia_devices.serial_line import SerialLine
from tests.devices.wires import PATIENCE, cable

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs ptys and /proc")
TIOCGEXCL = 0x80045440


@contextmanager
def program(code):
    """It runs the code, which names a `port`, and stays until the block ends."""
    script = f"import os\n{code}\nprint(port, flush=True)\ninput()"
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-S", "-c", script], **pipes) as process:
        try:
            yield process, process.stdout.readline().strip()
        finally:
            process.communicate("\n")


def holding(port, also=""):
    return program(f"port = {str(port)!r}; os.open(port, os.O_RDWR | os.O_NOCTTY); {also}")


@pytest.mark.parametrize("also", ["", "os.openpty()"])
def test_a_port_held_with_no_lock_is_refused_and_left_as_it_was(tmp_path, also):
    with closing(cable(True)) as end:
        (tmp_path / "by-id").symlink_to(end.port)
        with holding(end.port, also) as (process, _):
            end.send(b"theirs")
            with pytest.raises(DeviceError, match=rf"in use by python.*\(process {process.pid}\)"):
                SerialLine("the board", str(tmp_path / "by-id"), 9600)
            assert os.read(end._theirs, 100) == b"theirs"
        SerialLine("the board", end.port, 9600).close()


def test_a_program_that_plays_the_device_is_no_rival():
    code = "master, slave = os.openpty(); port = os.ttyname(slave)"
    with program(code) as (_, port), closing(SerialLine("the board", port, 9600)) as line:
        assert line.is_open


def test_while_we_have_a_port_others_are_kept_out_and_afterwards_not():
    import fcntl

    def exclusive():
        return struct.unpack("i", fcntl.ioctl(end._theirs, TIOCGEXCL, bytes(4)))[0]

    with closing(cable(True)) as end:
        with closing(SerialLine("the board", end.port, 9600)) as line:
            with pytest.raises(DeviceError, match="in use by another program or device"):
                SerialLine("the bridge", end.port, 9600)
            assert exclusive()
            end.send(b"ours")
            assert line.read(PATIENCE) == b"ours"
        assert not exclusive()


@pytest.mark.skipif(not shutil.which("lsof"), reason="needs lsof")
def test_without_proc_lsof_is_asked(tmp_path, monkeypatch):
    monkeypatch.setattr(serial_holders, "PROCESSES", tmp_path / "absent")
    port = tmp_path / "port"
    port.touch()
    with holding(port) as (process, _):
        assert serial_holders.other_holder(str(port)).endswith(f"(process {process.pid})")
    assert serial_holders.other_holder(str(port)) == ""
