"""One small made-up trial, written in each format from its layout alone."""

import struct

import numpy as np

RATE = 50
NAMES = ("RSHO", "RELB", "RWRA")
MILLIMETRES = np.random.default_rng(3).integers(-9000, 9000, (24, 3, 3)) / 4
MILLIMETRES[4:7, 1] = MILLIMETRES[9, 2] = np.nan


def table(header, lead, scale=1, gap=""):
    rows = [
        [*lead(frame), *(gap if np.isnan(x) else f"{x * scale:.5f}" for x in points.flat)]
        for frame, points in enumerate(MILLIMETRES)
    ]
    return [*header, *rows]


def clock(frame):
    return [frame + 1, f"{frame / RATE:.3f}"]


def spread(names):
    return [cell for name in names for cell in (name, "", "")]


def joined(rows, delimiter):
    return "".join(delimiter.join(map(str, row)) + "\n" for row in rows)


QTM = [["NO_OF_FRAMES", 24], ["NO_OF_MARKERS", 3], ["FREQUENCY", RATE], ["MARKER_NAMES", *NAMES]]
TABLES = {
    "TRC": table(
        [
            ["PathFileType", 4, "(X/Y/Z)", "trial"],
            ["DataRate", "CameraRate", "NumFrames", "NumMarkers", "Units"],
            [RATE, RATE, 24, 3, "mm"],
            ["Frame#", "Time", *spread(NAMES)],
            ["", "", *(f"{axis}{n}" for n in "123" for axis in "XYZ")],
            [],
        ],
        clock,
    ),
    "Vicon": table(
        [
            ["Trajectories"],
            [RATE],
            ["", "", *spread(f"Ann:{name}" for name in NAMES)],
            ["Frame", "Sub Frame", *"XYZ" * 3],
            ["", "", *["mm"] * 9],
        ],
        lambda frame: [frame + 41, 0],
    ),
    "Motive": table(
        [
            ["Format Version", "1.23", "Export Frame Rate", RATE, "Length Units", "Meters"],
            [],
            ["", "Type", *["Marker"] * 9],
            ["", "Name", *np.repeat(NAMES, 3)],
            ["", "ID", *"111222333"],
            ["", "", *["Position"] * 9],
            ["Frame", "Time (Seconds)", *"XYZ" * 3],
        ],
        clock,
        scale=0.001,
    ),
    "Qualisys": table(
        [*QTM, ["Frame", "Time", *(f"{n} {axis}" for n in NAMES for axis in "XYZ")]],
        clock,
        gap="0.000",
    ),
    "Qualisys, no headings": table(QTM, clock, gap="NULL"),
    "Qualisys, no clock": table(QTM, lambda frame: [], gap="0.000"),
}
TEXTS = {
    name: joined(rows, "," if name in ("Vicon", "Motive") else "\t")
    for name, rows in TABLES.items()
}


def c3d_bytes(millimetres=MILLIMETRES, names=NAMES, extra=()):
    """An Intel C3D file of floats. `extra` holds (group, name, type, dimensions, bytes)."""
    frames, markers, _ = millimetres.shape
    records = [
        (1, "SCALE", 4, (), struct.pack("<f", -1)),
        (1, "RATE", 4, (), struct.pack("<f", RATE)),
        (1, "UNITS", -1, (2,), b"mm"),
        labels("LABELS", names[:255]),
        *([labels("LABELS2", names[255:])] if markers > 255 else []),
        *extra,
    ]
    section = record(-1, "POINT", b"") + record(-2, "TRIAL", b"")
    for group, name, kind, shape, content in records:
        section += record(group, name, struct.pack("bB", kind, len(shape)) + bytes(shape) + content)
    blocks = len(section) // 512 + 2
    counts = (markers, 0, 1, min(frames, 65535), 0)
    header = struct.pack("<BB5Hf2Hf", 2, 0x50, *counts, -1, blocks + 2, 0, RATE)
    residuals = np.where(np.isnan(millimetres[..., :1]), -1, 1)
    points = np.concatenate([np.nan_to_num(millimetres, nan=7), residuals], axis=2)
    data = points.astype("<f4").tobytes()
    return (
        header.ljust(512, b"\0")
        + (bytes([1, 0x50, blocks, 84]) + section).ljust(512 * blocks, b"\0")
        + data
        + bytes(-len(data) % 512)
    )


def labels(name, names):
    return 1, name, -1, (8, len(names)), "".join(each.ljust(8) for each in names).encode()


def record(group, name, body):
    start = struct.pack("bb", len(name), group) + name.encode()
    return start + struct.pack("<h", len(body) + 3) + body + b"\0"


def xdf_bytes(*streams):
    """Each stream is (name, type, channels, time, samples); a channel is a dict of its fields."""

    def chunk(tag, body):
        return struct.pack("<BIH", 4, len(body) + 2, tag) + body

    data = b"XDF:" + chunk(1, b"<info><version>1.0</version></info>")
    for number, (name, kind, channels, _, samples) in enumerate(streams, start=1):
        fields = ("".join(f"<{k}>{v}</{k}>" for k, v in each.items()) for each in channels)
        described = "".join(f"<channel>{each}</channel>" for each in fields)
        xml = (
            f"<?xml version='1.0'?><info><name>{name}</name><type>{kind}</type><channel_count>"
            f"{samples.shape[1]}</channel_count><nominal_srate>15</nominal_srate><channel_format>"
            f"float32</channel_format><desc><channels>{described}</channels></desc></info>"
        )
        data += chunk(2, struct.pack("<I", number) + xml.encode())
    for start in range(0, len(streams[0][3]), 4):
        for number, (*_, time, samples) in enumerate(streams, start=1):
            rows = list(zip(time, samples.astype("<f4"), strict=True))[start : start + 4]
            body = b"".join(struct.pack("<Bd", 8, at) + row.tobytes() for at, row in rows)
            data += chunk(3, struct.pack("<IBB", number, 1, len(rows)) + body)
            data += chunk(4, struct.pack("<Idd", number, time[start], 0.25))
    return data
