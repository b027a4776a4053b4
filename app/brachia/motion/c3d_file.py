"""C3D files from Intel, DEC and SGI machines, in integers or floats, of any length."""

import struct
from pathlib import Path

import numpy as np

from brachia.arrays import Array
from brachia.errors import InputError
from brachia.motion.c3d_parameters import BLOCK, FLOAT, Parameters
from brachia.motion.markers import Markers, assemble, check_size
from brachia.motion.text import read_bytes

KEY = 0x50  # the second byte of every C3D file
WORD = 2**16
# Vicon stores a model's outputs as if they were markers, and lists them under these names.
NOT_POSITIONS = ("ANGLES", "FORCES", "MOMENTS", "POWERS", "SCALARS", "REACTIONS")
# A segment's pose is a 4 × 4 matrix, column by column, and then its reliability.
POSE_FLOATS, ORIGIN, RELIABILITY = 17, slice(12, 15), 16


def is_c3d(start: bytes) -> bool:
    """Whether a file's first bytes are a C3D header. No text has a null this early."""
    return len(start) > 3 and 0 < start[0] < 32 and start[1] == KEY and 0 in start[2:]


def read_c3d(path: Path) -> Markers:
    data = read_bytes(path)
    try:
        with np.errstate(all="ignore"):  # damaged words may be any float at all
            return _decode(path.name, data)
    except InputError:
        raise
    except (struct.error, ArithmeticError, LookupError, ValueError) as error:
        raise InputError(
            f"{path.name} is a C3D file whose header is damaged or cut short ({error}). "
            "Copy or export it again."
        ) from error


def _decode(file: str, data: bytes) -> Markers:
    parameters = Parameters(data)
    rate = parameters.number("POINT:RATE") or parameters.rate
    units = "".join(parameters.strings("POINT:UNITS")[:1])
    names, positions = _points(file, data, parameters)
    # Visual3D adds segments to measured markers. A markerless system gives nothing else.
    if parameters.number("ROTATION:USED") and np.isfinite(positions[..., 0]).any(axis=0).sum() < 3:
        ratio = parameters.number("ROTATION:RATIO")
        ratio = max(round(ratio or parameters.number("ROTATION:RATE") / (rate or np.inf)), 1)
        names, positions = _segment_origins(file, data, parameters, ratio)
        rate = parameters.number("ROTATION:RATE") or rate * ratio
        return assemble(file, "C3D segments", rate, names, positions, units)
    check_size(file, len(positions), len(names))
    return assemble(file, "C3D", rate, names, positions, units)


def _points(file: str, data: bytes, parameters: Parameters) -> tuple[list[str], Array]:
    if not (points := parameters.points):
        return [], np.empty((0, 0, 3))
    scale = parameters.number("POINT:SCALE") or parameters.scale
    if not 0 < abs(scale) < np.inf:
        raise ValueError("no scale for the data")
    block = parameters.data_block or parameters.number("POINT:DATA_START")
    word, width = "f4" if scale < 0 else "i2", 4 * points + parameters.analog_words
    words = _frames(file, data, parameters, block, word, width)
    check_size(file, len(words), points)
    words = words[:, : 4 * points].reshape(-1, points, 4)
    if scale < 0:
        words = parameters.as_ieee(words)
    positions = words[..., :3].astype(float)
    positions *= 1 if scale < 0 else scale
    positions[words[..., 3] < 0] = np.nan  # a negative residual marks a gap

    names = (parameters.strings("POINT:LABELS") + [""] * points)[:points]
    outputs = {name for kind in NOT_POSITIONS for name in parameters.strings(f"POINT:{kind}")}
    kept = [column for column, name in enumerate(names) if not name or name not in outputs]
    return [names[column] for column in kept], positions[:, kept]


def _segment_origins(
    file: str, data: bytes, parameters: Parameters, ratio: int
) -> tuple[list[str], Array]:
    """The ROTATION group's poses, of which there are `ratio` to a frame."""
    segments = int(parameters.number("ROTATION:USED"))
    block = parameters.number("ROTATION:DATA_START") or parameters.data_block
    words = _frames(file, data, parameters, block, "f4", ratio * segments * POSE_FLOATS)
    check_size(file, len(words) * ratio, segments)
    poses = parameters.as_ieee(words).reshape(-1, segments, POSE_FLOATS)
    origins = poses[..., ORIGIN].astype(float)
    origins[poses[..., RELIABILITY] < 0] = np.nan
    return (parameters.strings("ROTATION:LABELS") + [""] * segments)[:segments], origins


def _frames(
    file: str, data: bytes, parameters: Parameters, block: float, word: str, width: int
) -> Array:
    """(frames, width) words, from the start of that block."""
    start, kind = (int(block) - 1) * BLOCK, np.dtype(parameters.order + word)
    if start < BLOCK or width < 1:
        raise ValueError("no start for the data")
    held = max(len(data) - start, 0) // (width * kind.itemsize)
    stated = _stated_frames(parameters)
    frames = held if stated is None else stated
    if not 0 < frames <= held:
        raise InputError(
            f"{file} is cut short: it holds {held:,} frames, and its header says {frames:,}. "
            "Copy or export it again."
        )
    words: Array = np.frombuffer(data, kind, frames * width, start).reshape(frames, width)
    if stated is None:  # the zeros that fill the last block are no frames
        words = words[: frames - words[::-1].any(axis=1).argmax()]
    return words


def _stated_frames(parameters: Parameters) -> int | None:
    """The header counts in 16 bits, and vendors differ in where they put more. None if nowhere."""
    fields = [parameters.numbers(f"TRIAL:ACTUAL_{end}_FIELD") for end in ("START", "END")]
    if all(len(field) == 2 for field in fields):
        first, last = (int(low + WORD * high) for low, high in fields)
        if last >= WORD:
            return last - first + 1
    for name in ("POINT:LONG_FRAMES", "POINT:FRAMES"):
        field = parameters.get(name)
        if field and field.type == FLOAT and parameters.number(name) >= WORD:
            return int(parameters.number(name))
    if parameters.last_frame >= WORD - 2:
        return None
    frames, counted = parameters.last_frame - parameters.first_frame + 1, "POINT:FRAMES"
    # Some writers number the first frame 0 and the last as if it were 1.
    off_by_one = parameters.number(counted) == frames - 1 > 0
    return int(parameters.number(counted)) if frames < 1 or off_by_one else frames
