"""Tell marker files apart by their content, whatever they are called."""

import re
from dataclasses import replace

import numpy as np

from brachia.checks import as_file_path
from brachia.motion.c3d_file import is_c3d, read_c3d
from brachia.motion.landmark_csv import LANDMARK_CSV, find_header, read_columns, says_simulated
from brachia.motion.marker_tables import FORMATS, VICON_SECTIONS, read_table
from brachia.motion.markers import Markers
from brachia.motion.text import FilePath, Sheet, fold, read_bytes

# A TRC file's first line ends in the name that it was exported under, whatever it is called since.
SIMULATED_TRC = re.compile(r"\d+_[a-z0-9]+_[a-z0-9]+_SIMULATED\.trc", re.IGNORECASE)


def read_markers(path: FilePath) -> Markers:
    """Read C3D, TRC, Vicon Nexus CSV, Motive CSV, Qualisys TSV or landmark CSV.

    Args:
        path: The file, as text or a `Path`.
    """
    path = as_file_path(path)
    if is_c3d(read_bytes(path, 512)):
        return read_c3d(path)
    sheet = Sheet(path)
    if first := sheet.opening(*FORMATS):
        markers = read_table(sheet, FORMATS[fold(first.cell(0))](sheet, first))
        marked = any(map(SIMULATED_TRC.fullmatch, sheet.head[0].cells))
        return replace(markers, simulated=True) if marked else markers
    if find_header(sheet):
        time, points = read_columns(sheet)
        positions = np.stack(list(points.values()), axis=1)
        rate = 1 / float(np.median(np.diff(time)))
        rate, marked = float(f"{rate:.9g}"), says_simulated(sheet)
        return Markers(rate, tuple(points), positions, time, LANDMARK_CSV, simulated=marked)
    if section := sheet.opening(*VICON_SECTIONS):
        raise sheet.error(
            section.line,
            f"this Nexus export has {section.cell(0)} but no markers. Export its Trajectories.",
        )
    if start := sheet.opening("pathfiletype"):
        raise sheet.error(start.line, "the TRC header has no DataRate row. Export it again.")
    raise sheet.error(
        None,
        "no marker positions were found. Export the recording as C3D, TRC, Vicon Nexus CSV, "
        "Motive CSV or Qualisys TSV, with its header, or as a landmark CSV.",
    )
