"""Read back what a plot's pyqtgraph items show, as data that is free of Qt."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor

from brachia.arrays import Array
from brachia.export.plots.chart import Axis, Kind, Look, Series, Ticks, split_unit
from brachia.ui.theme import COLOURS

Key = tuple[str, str, str]  # of a legend: a sign, its colour and its meaning
USUAL_WIDTH, USUAL_SIZE = 2, 8  # pixels, of a line and a marker
DASHES = {Qt.PenStyle.DashLine: "--", Qt.PenStyle.DotLine: ":", Qt.PenStyle.DashDotLine: "-."}
MARKERS = {"t": "v", "t1": "^", "t2": ">", "t3": "<", "d": "D", "star": "*", "+": "P", "x": "X"}
ON_WHITE = {dark: light for light, dark in COLOURS.values()}
SIGNS = {
    **{sign: Look("line", dash=dash) for sign, dash in (("╍", "--"), ("┅", ":"), ("━·", "-."))},
    **{s: Look("point", marker=m) for s, m in zip("●•■▲◆▼★✚✖×", "oos^Dv*PXX", strict=True)},
    **{s: Look("point", marker=m, hollow=True) for s, m in zip("○□△◇", "os^D", strict=True)},
    **dict.fromkeys("┃│|", Look("interval")),
    **dict.fromkeys("█▇▮▬▒░▓", Look("band", opacity=0.3)),
}
ALIKE: dict[Kind, Kind] = {"level": "line", "bar": "band"}  # a legend has one sign for both


def read_series(area: Any, keys: Sequence[Key]) -> tuple[list[Series], list[tuple[str, Look]]]:
    """What a ViewBox shows, and its legend. An item with no `name` takes the legend's for it."""
    legend = [(name, _look_of_sign(sign, tint)) for sign, tint, name in keys]
    found = [
        replace(series, name=series.name or _name(series.look, legend))
        for item in area.childGroup.childItems()
        if item.isVisible()
        for series in _read(item)
        if not series.empty
    ]
    shown = []
    for name, look in legend:
        if alike := [each.look for each in found if each.name == name]:
            shown.append((name, max(alike, key=lambda each: _likeness(each, look))))
        elif any(each.look.colour == look.colour for each in found):
            shown.append((name, look))
    return found, shown


def read_axis(axis: Any, label: str, area: Any, upright: bool) -> Axis:
    span = None if area.autoRangeEnabled()[upright] else tuple(area.targetRange()[upright])
    if area.yInverted() if upright else area.xInverted():
        span = tuple(span or area.viewRange()[upright])[::-1]
    # pyqtgraph has setters for these two, and no getters.
    levels, spacing = axis._tickLevels, axis._tickSpacing
    ticks = tuple((float(place), str(name)) for place, name in levels[0]) if levels else ()
    categories = () if split_unit(label)[1] and _are_numbers(ticks) else ticks
    return Axis(label, span, ticks, spacing[0][0] if spacing else None, categories)


def _are_numbers(ticks: Ticks) -> bool:
    """Whether labels give their own places, as "−5 s" at −5 does."""
    leads = [(at, re.match(r"-?\d+(\.\d+)?", name.replace("−", "-"))) for at, name in ticks]
    agree = [np.isclose(at, float(lead[0])) for at, lead in leads if lead]
    return bool(agree) and all(agree)


def _read(item: Any) -> Iterator[Series]:
    name = getattr(item, "opts", {}).get("name") or ""
    match item:
        case pg.PlotDataItem():
            for part in (item.curve, item.scatter):
                if part.isVisible():
                    yield from (replace(each, name=name) for each in _read(part))
        case pg.PlotCurveItem():
            yield from _curve(item, name)
        case pg.ScatterPlotItem():
            yield from _scatter(item, name)
        case pg.BarGraphItem():
            yield from _bars(item, name)
        case pg.ErrorBarItem():
            yield from _intervals(item.opts, name)
        case pg.FillBetweenItem():
            (x, low), (other_x, high) = (map(_copy, each.getData()) for each in item.curves)
            if len(x) and len(other_x):
                high = high if np.array_equal(x, other_x, True) else np.interp(x, other_x, high)
                look = _filled("band", item.brush())
                yield Series(look, x=x, low=np.minimum(low, high), high=np.maximum(low, high))
        case pg.LinearRegionItem():
            low, high = map(_copy, item.getRegion())
            upright = item.orientation in ("vertical", item.Vertical)
            yield Series(_filled("band", item.brush), low=low, high=high, sideways=upright)
        case pg.InfiniteLine() if item.angle % 90 == 0:
            upright = item.angle % 180 == 90
            if item.name() or not upright:  # or else it is a cursor
                look, at = _stroked("level", item.pen), _copy(item.value())
                yield Series(look, item.name() or "", y=at, sideways=upright)
        case pg.TextItem():
            look = Look("text", _colour(item.color))
            yield Series(look, item.toPlainText(), _copy(item.pos().x()), _copy(item.pos().y()))
        case _:
            raise TypeError(f"A plot's {type(item).__name__} cannot be read back for saving.")


def _curve(item: Any, name: str) -> Iterator[Series]:
    (x, y), options = map(_copy, item.getData()), item.opts
    if options["stepMode"]:
        raise TypeError("A plot's steps cannot be read back for saving. Draw them as bars.")
    if options["fillLevel"] is not None and options["brush"] is not None:
        level = np.full(len(x), float(options["fillLevel"]))
        yield Series(_filled("band", options["brush"]), name, x, low=level, high=y)
    if isinstance(options["connect"], str) and options["connect"] == "pairs":
        x, y = (np.insert(each, range(2, len(each), 2), np.nan) for each in (x, y))
    if _draws(options["pen"]):
        yield Series(_stroked("line", options["pen"]), name, x, y)


def _scatter(item: Any, name: str) -> Iterator[Series]:
    """A series for each look, since every point may have its own."""
    (x, y), spots = map(_copy, item.getData()), item.data
    varied = (spots["size"] != -1).any() or any(
        each is not None for trait in ("symbol", "pen", "brush") for each in spots[trait]
    )
    if not varied:
        traits = (item.opts[trait] for trait in ("symbol", "size", "pen", "brush"))
        yield Series(_spot(*traits), name, x, y)
        return
    looks = [_spot(each.symbol(), each.size(), each.pen(), each.brush()) for each in item.points()]
    for look in dict.fromkeys(looks):
        chosen = [each == look for each in looks]
        yield Series(look, name, x[chosen], y[chosen])


def _spot(symbol: str, size: float, pen: Any, brush: Any) -> Look:
    look = _filled("point", brush, pen)
    return replace(look, marker=MARKERS.get(symbol, symbol), size=size / USUAL_SIZE)


def _bars(item: Any, name: str) -> Iterator[Series]:
    options = item.opts
    x0, y0, x1, y1 = np.broadcast_arrays(*map(_copy, item._getNormalizedCoords()))
    sideways = options["y"] is not None and options["x"] is None
    if sideways:
        x0, y0, x1, y1 = y0, x0, y1, x1
    base, top = np.where(y1 == 0, y1, y0), np.where(y1 == 0, y0, y1)  # one below zero hangs from it
    for at, brush in enumerate(options["brushes"] or [options["brush"]] * len(x0)):
        look = replace(_filled("bar", brush, options["pen"]), size=round(x1[at] - x0[at], 9))
        low = _copy(base[at] if base[at] else None)
        middle = _copy((x0[at] + x1[at]) / 2)
        yield Series(look, name, middle, _copy(top[at]), low, sideways=sideways)


def _intervals(options: dict[str, Any], name: str) -> Iterator[Series]:
    look = _stroked("interval", options["pen"] or pg.getConfigOption("foreground"))
    x, y = _copy(options["x"]), _copy(options["y"])
    for whole, *ends in (("height", "bottom", "top"), ("width", "left", "right")):
        if options[whole] is not None:
            less = more = _copy(options[whole]) / 2
        elif any(options[end] is not None for end in ends):
            less, more = (_copy(0 if options[end] is None else options[end]) for end in ends)
        else:
            continue
        place, value = (y, x) if whole == "width" else (x, y)
        yield Series(look, name, place, value, value - less, value + more, whole == "width")


def _copy(values: Any) -> Array:
    """The plot goes on changing while another thread saves it."""
    return np.array(() if values is None else values, float, ndmin=1)


def _draws(pen: Any) -> bool:
    return pen is not None and pg.mkPen(pen).style() != Qt.PenStyle.NoPen


def _stroked(kind: Kind, pen: Any) -> Look:
    pen = pg.mkPen(pen)
    scale = pg.QtGui.QGuiApplication.primaryScreen().devicePixelRatio()
    size, dash = pen.widthF() / scale / USUAL_WIDTH, DASHES.get(pen.style(), "-")
    return Look(kind, _colour(pen.color()), dash, size=size, opacity=pen.color().alphaF())


def _filled(kind: Kind, brush: Any, pen: Any = None) -> Look:
    brush = pg.mkBrush(brush)
    if brush.style() == Qt.BrushStyle.NoBrush or not brush.color().alpha():
        return Look(kind, _colour(pg.mkPen(pen).color()), hollow=True)
    return Look(kind, _colour(brush.color()), opacity=brush.color().alphaF())


def _colour(tint: QColor) -> str:
    """The dark theme's own colours would be lost on paper."""
    return ON_WHITE.get(tint.name(), tint.name())


def _look_of_sign(sign: str, tint: str) -> Look:
    look = SIGNS.get(sign) or SIGNS.get(sign[:1]) or Look("line")
    return replace(look, colour=_colour(QColor(tint)))


def _name(look: Look, legend: Sequence[tuple[str, Look]]) -> str:
    same = [(name, key) for name, key in legend if key.colour == look.colour]
    return max(same, key=lambda each: _likeness(look, each[1]), default=("",))[0]


def _likeness(look: Look, key: Look) -> tuple[bool, ...]:
    kind = ALIKE.get(look.kind, look.kind)
    return (
        kind == key.kind,
        look.dash == key.dash,
        look.marker == key.marker,
        look.hollow == key.hollow,
    )
