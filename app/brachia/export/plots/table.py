"""A chart's numbers as a tidy table: a row for each value, and a column for each unit."""

import re
from collections.abc import Iterator

import numpy as np

from brachia.arrays import Array
from brachia.export.plots.chart import Axis, Chart, Panel, Series, split_unit

SPELT = {"°": " deg", "%": " percent", "/": " per ", "²": "2", "³": "3"}
PLACES = {"value": 1, "low": 2, "high": 2}  # of columns, by their first word
LEADING = ("simulated", "plot", "series", "drawn_as")


def chart_table(chart: Chart) -> tuple[list[str], list[list[object]]]:
    """The headings and the rows. A gap in a line keeps its row, with no value."""
    blocks = [
        ((chart.simulated, split_unit(panel.title)[0], series.name, series.look.kind), columns)
        for panel in chart.panels
        for series in panel.series
        if series.look.kind != "text" and (columns := dict(_columns(panel, series)))
    ]
    found = dict.fromkeys(heading for _, columns in blocks for heading in columns)
    headings = sorted(found, key=lambda heading: PLACES.get(heading.partition("_")[0], 0))
    rows: list[list[object]] = []
    for lead, columns in blocks:
        absent = [None] * len(next(iter(columns.values())))
        cells = zip(*(columns.get(heading, absent) for heading in headings), strict=True)
        rows += ([*lead, *each] for each in cells)
    return [*LEADING, *headings], rows


def _columns(panel: Panel, series: Series) -> Iterator[tuple[str, list[object]]]:
    # Lines of different units share an axis by each naming its own.
    unit = split_unit(panel.up.label or panel.title)[1] or split_unit(series.name)[1]
    across, up = panel.across.label or "category", panel.up.label or f"value ({unit})"
    if across == up:
        across, up = f"x {across}", f"y {up}"
    if panel.up.categories and not panel.up.label:
        up = "category"
    axes = [(across, panel.across), (up, panel.up)]
    (place, place_axis), (value, value_axis) = axes[::-1] if series.sideways else axes
    ending = split_unit(value)[1]
    for label, axis, numbers in (
        (place, place_axis, series.x),
        (value, value_axis, series.y),
        (f"low {ending}", value_axis, series.low),
        (f"high {ending}", value_axis, series.high),
    ):
        if len(numbers):
            yield _heading(label), _cells(numbers, axis)


def _cells(numbers: Array, axis: Axis) -> list[object]:
    if not axis.categories:
        return list(numbers.tolist())
    places, names = zip(*axis.categories, strict=True)
    nearest = np.abs(numbers[:, None] - np.array(places)).argmin(axis=1)
    return [
        " ".join(names[at].split()) if np.isfinite(number) else None
        for at, number in zip(nearest, numbers, strict=True)
    ]


def _heading(label: str) -> str:
    """As in the other exports: "Speed (mm/s)" is speed_mm_per_s."""
    return "_".join(re.findall(r"\w+", label.translate(str.maketrans(SPELT)).lower()))
