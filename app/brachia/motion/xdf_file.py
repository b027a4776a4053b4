"""XDF, in which LabRecorder keeps Lab Streaming Layer's streams.

`pyxdf` decodes the samples. It believes every stated size, and repeats a row where a file is cut,
so it is handed only the chunks of one stream, once they are known to be whole.
"""

import gzip
import struct
import zlib
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from io import BufferedIOBase, BytesIO
from pathlib import Path
from xml.etree.ElementTree import Element, ParseError, fromstring

import numpy as np

from brachia.arrays import Array
from brachia.errors import InputError
from brachia.memory import check_memory
from brachia.motion.markers import Markers, check_size
from brachia.motion.stream_layout import Channel, StreamLayout, is_motion_capture, stream_layout
from brachia.motion.text import MAX_BYTES, MEMORY_PER_BYTE, SHORTER

MAGIC, GZIP = b"XDF:", b"\x1f\x8b"
STREAM_HEADER, SAMPLES = 2, 3
LARGEST_HEADER = 2**24  # bytes
BREAK = 1.0  # s; a clock that goes back by more has been restarted
MOST_CHANNELS = 100_000
VALUE_BYTES = {"int8": 1, "int16": 2, "int32": 4, "int64": 8, "float32": 4, "double64": 8}
DAMAGE = (EOFError, ParseError, ValueError, LookupError, struct.error, zlib.error, gzip.BadGzipFile)


@dataclass
class _Stream:
    name: str
    layout: StreamLayout | None  # None unless it has positions
    is_mocap: bool
    sample_bytes: int
    chunks: list[bytes] = field(default_factory=list)  # the header, then the samples


def is_xdf(path: Path, start: bytes) -> bool:
    packed = start.startswith(GZIP) and path.name.lower().endswith((".xdfz", ".xdf.gz"))
    return packed or start.startswith(MAGIC)


def read_xdf(path: Path) -> Markers:
    """The stream with the most points, motion capture before any other type."""
    streams, notes = _streams(path)
    usable = [(each, each.layout) for each in streams if each.layout and len(each.chunks) > 1]
    if not usable:
        held = ", ".join(each.name for each in streams[:10]) or "none"
        raise InputError(
            " ".join([f"{path.name} has no stream with positions. Its streams: {held}.", *notes])
            + " Record the motion capture's stream too, with its channels' labels."
        )
    stream, layout = max(usable, key=lambda each: (each[0].is_mocap, len(each[1].names)))
    if others := [each.name for each, _ in usable if each is not stream]:
        notes.append(
            f"The stream {stream.name} is read, and not {', '.join(others)}. To take another, "
            "record it alone."
        )
    time, samples = _samples(stream)
    check_size(path.name, len(time), len(layout.names))
    later = np.abs(time) < 1e12
    time[later], restarts = _without_restarts(time[later])
    later[later] = np.diff(np.maximum.accumulate(time[later]), prepend=-np.inf) > 1e-7
    if restarts:
        notes.append(f"The stream's clock began again. Each such break is given {BREAK:g} s.")
    if later.sum() < 2:
        raise InputError(f"{path.name} has under two frames of {stream.name}. Record it again.")
    if not later.all():
        notes.append(
            f"Frames left out, since their time is not after the last one's: {(~later).sum():,}."
        )
    with np.errstate(all="ignore"):  # damaged bytes may be any float at all
        markers = replace(layout, stream=path.name).markers(
            time[later] - time[later][0], samples[later], "XDF"
        )
    return replace(markers, notes=(*notes, *markers.notes))


def _streams(path: Path) -> tuple[list[_Stream], list[str]]:
    """All before any damage. EEG and the like are passed over, whatever their size."""
    streams: dict[bytes, _Stream] = {}
    held, checked = 0, 0
    try:
        with path.open("rb") as raw:
            file = gzip.GzipFile(fileobj=raw) if raw.peek(2).startswith(GZIP) else raw
            for tag, number, size in _chunks(file):
                stream = streams.get(number)
                if tag == STREAM_HEADER and stream is None:
                    if size > LARGEST_HEADER:
                        raise ValueError("a header is too long")
                    streams[number] = _described(_exactly(file, size))
                elif tag == SAMPLES and stream and stream.layout:
                    if (held := held + size) > MAX_BYTES:
                        raise InputError(f"{path.name} has over 2 GiB of positions. {SHORTER}")
                    if held > 1.05 * checked:
                        check_memory(path.name, MEMORY_PER_BYTE * (checked := held), SHORTER)
                    stream.chunks.append(_whole_samples(_exactly(file, size), stream.sample_bytes))
                elif size:
                    file.seek(size - 1, 1)
                    _exactly(file, 1)
    except InputError:
        raise
    except DAMAGE as error:
        fault = "cut short" if isinstance(error, EOFError) else f"damaged ({error})"
        return list(streams.values()), [f"The file is {fault}. All before that is read."]
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}. Check the path.") from error
    return list(streams.values()), []


def _chunks(file: BufferedIOBase) -> Iterator[tuple[int, bytes, int]]:
    """Each chunk's tag, stream and remaining bytes, which the caller takes from the file."""
    if file.read(len(MAGIC)) != MAGIC:
        raise ValueError("it is not XDF")
    while first := file.read(1):
        length, tag = _count(first, file), int.from_bytes(_exactly(file, 2), "little")
        number = _exactly(file, 4) if tag in (STREAM_HEADER, SAMPLES) else b""
        if not 0 <= (size := length - 2 - len(number)) <= MAX_BYTES:
            raise ValueError("a chunk's length makes no sense")
        yield tag, number, size


def _described(xml: bytes) -> _Stream:
    info = fromstring(xml.decode(errors="replace"))
    name, type, format = (_text(info, tag) for tag in ("name", "type", "channel_format"))
    count, rate = int(_text(info, "channel_count")), float(_text(info, "nominal_srate") or 0)
    if format not in VALUE_BYTES or not 0 < count <= MOST_CHANNELS:
        return _Stream(name, None, False, 0)
    channels = [
        Channel(
            _text(each, "label"),
            _text(each, "marker") or _text(each, "object"),
            _text(each, "type"),
            _text(each, "unit"),
        )
        for each in info.iterfind("desc/channels/channel")
    ]
    try:
        layout = stream_layout(name, type, (channels + [Channel()] * count)[:count])
    except InputError:
        return _Stream(name, None, False, 0)
    header = (
        f"<info><name>positions</name><channel_count>{count}</channel_count><nominal_srate>{rate}"
        f"</nominal_srate><channel_format>{format}</channel_format></info>"
    )
    sample_bytes = count * VALUE_BYTES[format]
    return _Stream(name, layout, is_motion_capture(type), sample_bytes, [header.encode()])


def _whole_samples(chunk: bytes, sample_bytes: int) -> bytes:
    """Each sample has one byte that says whether a stamp of eight follows."""
    body = BytesIO(chunk)
    count, at = _count(_exactly(body, 1), body), body.tell()
    while count and at < len(chunk) and chunk[at] in (0, 8):
        count, at = count - 1, at + 1 + chunk[at] + sample_bytes
    if count or at != len(chunk):
        raise ValueError("some samples do not fill their chunk")
    return chunk


def _samples(stream: _Stream) -> tuple[Array, Array]:
    """On the publisher's clock, as stamped: evening out would move a camera's uneven frames."""
    import pyxdf  # slow to import

    whole = BytesIO()
    whole.write(MAGIC)
    for index, chunk in enumerate(stream.chunks):
        tag = SAMPLES if index else STREAM_HEADER
        whole.write(struct.pack("<BQHI", 8, len(chunk) + 6, tag, 1) + chunk)
    stream.chunks.clear()
    whole.seek(0)
    with np.errstate(all="ignore"):
        (found,), _ = pyxdf.load_xdf(whole, synchronize_clocks=False, dejitter_timestamps=False)
    return found["time_stamps"], found["time_series"]


def _without_restarts(time: Array) -> tuple[Array, int]:
    steps = np.diff(time, prepend=time[:1])
    restarts = steps < -BREAK
    return time + np.cumsum(np.where(restarts, BREAK - steps, 0)), int(restarts.sum())


def _count(first: bytes, file: BufferedIOBase) -> int:
    """A number whose `first` byte says how many more it takes."""
    if first[0] not in (1, 4, 8):
        raise ValueError("a length makes no sense")
    return int.from_bytes(_exactly(file, first[0]), "little")


def _exactly(file: BufferedIOBase, count: int) -> bytes:
    if len(data := file.read(count)) < count:
        raise EOFError
    return data


def _text(element: Element, tag: str) -> str:
    return (element.findtext(tag) or "").strip()
