"""A predictor's error in each recording and at each hand position: Kim's Tables 1 and 2."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import degrees, isfinite, nan
from typing import ClassVar

from brachia.analysis import Summary, summarise
from brachia.calibration.draft import Draft
from brachia.estimation.validation import HeldOut
from brachia.estimation.wrist_offset import WristOffset
from brachia.motion.text import FilePath
from brachia.records.disk.tables import save_table


@dataclass(frozen=True)
class SwivelRow:
    predictor: str
    movement: str
    absolute: Summary  # of the frames' errors, in radians
    signed: Summary  # predicted minus measured
    offset: WristOffset | None  # fitted to this position alone

    HEADINGS: ClassVar = ("Movement", "Error ± SD", "w, palm down", "w, palm up")

    def cells(self) -> list[str]:
        mean, deviation = degrees(self.absolute.mean), degrees(self.absolute.deviation)
        branches = (self.offset.raising, self.offset.lowering) if self.offset else ((), ())
        return [
            self.movement,
            f"{mean:.1f}° ± {deviation:.1f}°" if isfinite(deviation) else "–",
            *(", ".join(f"{weight:.2f}" for weight in each) or "–" for each in branches),
        ]


def swivel_rows(draft: Draft) -> list[SwivelRow]:
    """For every predictor, on the movement that this draft was fitted to."""
    rows = list(_rows("Reaching", draft.held_out)) if draft.held_out else []
    if knob := draft.door_knob:
        rows += _rows("Position", knob.held_out, knob.by_position)
    return rows


def save_swivel_table(path: FilePath, subject: str, draft: Draft) -> None:
    """Every row repeats the values that were fitted to the whole of the movement."""
    calibration, model = draft.calibration, draft.calibration.swivel
    weights = [f"w{joint}_palm_{turn}" for turn in ("down", "up") for joint in (1, 2, 3)]
    header = ["subject", "simulated", "predictor", "movement", "frames"]
    header += [f"{of}_{kind}_error_deg" for kind in ("absolute", "signed") for of in ("mean", "sd")]
    header += [*(f"position_{each}" for each in weights), "head_forward_mm", "head_up_mm", *weights]
    whole = [*(1000 * m for m in model.head_offset), *_weights(model.wrist_offset)] if model else []
    rows = (
        [
            *(subject, calibration.simulated, row.predictor, row.movement, row.absolute.count),
            *(
                degrees(n)
                for each in (row.absolute, row.signed)
                for n in (each.mean, each.deviation)
            ),
            *_weights(row.offset),
            *whole,
        ]
        for row in swivel_rows(draft)
    )
    save_table(path, header, rows)


def _rows(
    title: str, held_out: HeldOut, offsets: tuple[WristOffset | None, ...] = ()
) -> Iterator[SwivelRow]:
    for name in held_out.predicted:
        for part in range(int(held_out.part[-1]) + 1):
            errors, offset = held_out.differences(name, part), offsets[part] if offsets else None
            summaries = summarise(abs(errors)), summarise(errors)
            yield SwivelRow(name, f"{title} {part + 1}", *summaries, offset)


def _weights(offset: WristOffset | None) -> list[float]:
    return [*offset.raising, *offset.lowering] if offset else [nan] * 6
