"""Tell marker files apart by their content, whatever they are called."""

import numpy as np

from brachia.checks import as_file_path
from brachia.motion.c3d_file import is_c3d, read_c3d
from brachia.motion.landmark_csv import LANDMARK_CSV, find_header, read_columns
from brachia.motion.marker_tables import FORMATS, VICON_SECTIONS, read_table
from brachia.motion.markers import Markers
from brachia.motion.text import FilePath, Sheet, fold, read_bytes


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
        return read_table(sheet, FORMATS[fold(first.cell(0))](sheet, first))
    if find_header(sheet):
        time, points = read_columns(sheet)
        positions = np.stack(list(points.values()), axis=1)
        rate = 1 / float(np.median(np.diff(time)))
        return Markers(float(f"{rate:.9g}"), tuple(points), positions, time, LANDMARK_CSV)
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
