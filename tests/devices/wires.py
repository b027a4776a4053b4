"""The far end of a serial cable, for a test to play the device by hand."""

import sys

import pytest

from brachia.control import Wearer
from brachia.plugins.listening import Place, PlacedStage
from brachia_devices.serial_end import serial_end

PATIENCE = 1.0
no_pty = pytest.mark.skipif(sys.platform == "win32", reason="Windows has no pty")
over_both = pytest.mark.parametrize(
    "pty", [pytest.param(False, id="socket"), pytest.param(True, id="pty", marks=no_pty)]
)


def stage(pty=False, **wearer):
    return PlacedStage(Wearer(**wearer), Place(pty=pty), patience=0.05)


def cable(pty):
    return serial_end(stage(pty))
