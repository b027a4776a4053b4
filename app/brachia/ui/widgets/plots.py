"""Plots that follow the theme, tell their lines apart by dash as well as colour, and can be saved.

Every Plot has a Save button, for a figure (SVG, PDF, PNG) or its numbers (CSV). It reads back what
is in `area`: curves, scatter, bars, error bars, bands (FillBetweenItem, LinearRegionItem), text and
InfiniteLines, of which an upright one with no name is a cursor and is left out. So whoever draws:

- sets `plot.simulated` to True or False with the data. Until then the plot refuses to be saved;
- ends the title and `across` in their units, as "Swivel (°)". If `left` has a label, that names
  the vertical axis instead. Ticks that are set by hand are saved as categories;
- gives an item a `name=` where its colour and the legend's sign do not say what it is;
- calls `save_together(title, plots, columns)` on plots that also make one figure of several panels.

In a test, `user.save_figure(plot, path, together=False)` saves through the window.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import partial
from html import escape
from itertools import compress
from typing import Any, NamedTuple

import pyqtgraph as pg
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QGuiApplication, QPen
from PySide6.QtWidgets import QLabel, QMenu, QSizePolicy, QWidget

from brachia.errors import InputError
from brachia.export.plots.chart import Chart, Panel, Ticks, split_unit
from brachia.export.plots.saving import save_chart
from brachia.ui.colours import SERIES
from brachia.ui.presenter import Presenter
from brachia.ui.theme import THEME_EVENTS, colour, is_dark
from brachia.ui.widgets import button, column, label, named, row
from brachia.ui.widgets.files import presenter_of
from brachia.ui.widgets.plot_reading import Key, read_axis, read_series
from brachia.ui.widgets.saving import FIGURES, TABLES, save_file

DASHES = (Qt.PenStyle.SolidLine, Qt.PenStyle.DashLine, Qt.PenStyle.DotLine, Qt.PenStyle.DashDotLine)
SIDES = ("left", "bottom")
SAMPLES = ("━━", "╍╍", "┅┅", "━·")
MARKED = " · SIMULATED"  # how a title may end; a saved figure has a mark of its own


def pen(tint: str, dash: int = 0, width: float = 2) -> QPen:
    """pyqtgraph counts a width in the screen's own pixels, whatever its scale."""
    scale = QGuiApplication.primaryScreen().devicePixelRatio()
    return pg.mkPen(tint, width=width * scale, style=DASHES[dash % len(DASHES)])


class Group(NamedTuple):
    title: str
    plots: Sequence["Plot"]
    columns: int


def save_together(title: str, plots: Iterable["Plot"], columns: int = 1) -> None:
    """Each then also offers to save all that are shown, in rows of `columns`.

    Call it again to change the title. Up to two abreast fit one column of a page.
    """
    group = Group(title, list(plots), columns)
    for plot in group.plots:
        plot.group = group


class Plot(QWidget):
    """`title` holds the vertical axis's unit, and `across` names the horizontal axis."""

    def __init__(self, title: str, across: str = "") -> None:
        super().__init__()
        self.title, self._legend = label(title, "heading"), QLabel()
        self._legend.setAlignment(Qt.AlignmentFlag.AlignRight)
        self._legend.setMinimumWidth(1)
        self._keys: list[Key] = []
        self._entries: Sequence[Key] = ()
        self.simulated: bool | None = None
        self.group: Group | None = None
        self.across = across  # for saving, where `bottom` has no room for a label
        self.categories: Ticks = ()  # for saving, where the ticks do not name every place
        self.save = named(button("Save", self._offer_saving, "quiet"), "Save the plot")
        self.save.setToolTip("Save this plot as SVG, PDF or PNG, or its numbers as CSV")
        self.canvas = pg.GraphicsLayoutWidget()
        self.canvas.setMinimumHeight(70)
        # pyqtgraph asks for 600 by 480 pixels, which would crowd out whatever stands beside it.
        self.canvas.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.canvas.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        # Not a PlotItem, which takes three times as long to make, for menus that we never show.
        self.area = pg.ViewBox(enableMouse=False, enableMenu=False)
        self.left, self.bottom = (pg.AxisItem(side, linkView=self.area) for side in SIDES)
        for axis in (self.left, self.bottom):
            axis.enableAutoSIPrefix(False)
        self.left.setWidth(38)
        self.bottom.setLabel(across)
        for item, place in ((self.left, (0, 0)), (self.area, (0, 1)), (self.bottom, (1, 1))):
            self.canvas.addItem(item, *place)
        self.canvas.ci.setSpacing(0)
        self.canvas.ci.setContentsMargins(0, 7, 0, 0)  # room for the top tick's label
        self._note = label(kind="hint", wrap=True)
        self._note.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._note.hide()
        top = row(self.title, (self._legend, 1), self.save)
        top.setAlignment(self.save, Qt.AlignmentFlag.AlignRight)
        self.setLayout(column(top, (self.canvas, 1), (self._note, 1), spacing=2))
        self._restyle()

    def hide_legend(self) -> None:
        """Where several plots share one on the screen. A saved figure still has it."""
        self._legend.hide()

    def put_legend_below(self) -> None:
        if layout := self.layout():
            layout.addWidget(self._legend)

    def set_note(self, text: str) -> None:
        """Shown in place of the axes, while there is nothing to plot."""
        self._note.setText(text)
        self._note.setVisible(bool(text))
        self.canvas.setVisible(not text)
        self.save.setVisible(not text)

    def lines(self, names: Sequence[str], tints: Sequence[str] = SERIES) -> list[Any]:
        """Empty curves, in place of whatever was plotted."""
        self.area.clear()
        curves = [
            pg.PlotCurveItem(pen=pen(tints[at], at), connect="finite") for at in range(len(names))
        ]
        for curve in curves:
            self.area.addItem(curve)
        self._keys = [
            (SAMPLES[at % len(SAMPLES)], tints[at], name) for at, name in enumerate(names)
        ]
        self.legend(self._keys)
        return curves

    def name_only(self, drawn: Iterable[object]) -> None:
        """Leave the other lines out of the legend."""
        self.legend(list(compress(self._keys, drawn)))

    def legend(self, entries: Sequence[Key]) -> None:
        """Each is a sign, its colour and its meaning."""
        self._entries = entries
        keys = (
            f'<b style="color:{tint}">{sign}</b> {escape(name)}' for sign, tint, name in entries
        )
        self._legend.setText(f"<small>{' &nbsp; '.join(keys)}</small>")

    @property
    def drawn(self) -> bool:
        """Whether there is anything to save."""
        hidden = self.isHidden() or self.canvas.isHidden()
        return not hidden and bool(read_series(self.area, ())[0])

    def chart(self, together: bool = False) -> Chart:
        """A copy of what it shows now, or of what its whole group does."""
        title, plots, columns = self.group if together and self.group else Group("", [self], 1)
        drawn = {plot: plot._panel() for plot in plots if plot.drawn}
        if not drawn:
            raise InputError("This plot shows nothing yet. Save it once it does.")
        if any(plot.simulated is None for plot in drawn):
            raise InputError("It is not known whether this plot is simulated, so it is not saved.")
        return Chart(list(drawn.values()), any(plot.simulated for plot in drawn), title, columns)

    def _panel(self) -> Panel:
        series, keys = read_series(self.area, self._entries)
        across = read_axis(self.bottom, self._across(), self.area, upright=False)
        across = replace(across, categories=self.categories or across.categories)
        up = read_axis(self.left, self.left.labelText, self.area, upright=True)
        title = self.title.text().removesuffix(MARKED)
        return Panel(title, series, across, up, keys, bool(self.area.state["aspectLocked"]))

    def _across(self) -> str:
        """In a stack, only the lowest plot names the axis that they share."""
        plots = [self, *(reversed(self.group.plots) if self.group else ())]
        return next(filter(None, (plot.bottom.labelText or plot.across for plot in plots)), "")

    def _offer_saving(self) -> None:
        presenter = presenter_of(self)
        if presenter is None or not presenter.attempt(presenter.check_file_dialog):
            return
        choices = {"Figure…": (FIGURES, False), "Numbers…": (TABLES, False)}
        if self.group:
            choices["All plots as one figure…"] = FIGURES, True
            choices["Numbers of all plots…"] = TABLES, True
        menu = QMenu(self.save)
        menu.aboutToHide.connect(menu.deleteLater)
        for text, chosen in choices.items():
            menu.addAction(text, presenter.guarded(partial(self._save, presenter, *chosen)))
        menu.popup(self.save.mapToGlobal(self.save.rect().bottomLeft()))

    def _save(self, presenter: Presenter, kinds: str, together: bool) -> None:
        chart = self.chart(together)
        name = (
            chart.title or split_unit(chart.panels[0].title)[0]
        ) + " simulated" * chart.simulated
        save_file(presenter, "Save the plot", name, kinds, partial(save_chart, chart=chart))

    def changeEvent(self, event: QEvent) -> None:
        if event.type() in THEME_EVENTS and self._dark != is_dark():
            self._restyle()

    def _restyle(self) -> None:
        self._dark = is_dark()
        self.canvas.setBackground(colour("surface"))
        for axis in (self.left, self.bottom):
            axis.setPen(colour("edge"))
            axis.setTextPen(colour("muted"))
