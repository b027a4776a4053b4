"""DeBoon's sheet of 13 slices, 100 mm apart."""

from functools import partial

from brachia.results.workspace_answer import Answer
from brachia.ui.panels.workspace.explorer import Explorer, Tab
from brachia.ui.panels.workspace.slice_canvas import SliceCanvas
from brachia.ui.panels.workspace.styles import NAMES, PLANE_NAMES, Key
from brachia.ui.widgets import card, choice, column, hint, named, row


class SheetTab(Tab):
    def __init__(self, explorer: Explorer) -> None:
        super().__init__(explorer)
        self.canvas, self._worker, self._advice = SliceCanvas(5), explorer.new_worker(), hint()
        self.plane = named(choice(PLANE_NAMES, self.renew), "Plane of the sheet")
        self._key = Key(5, columns=5)
        top = row(self.plane, (self._advice, 1))
        self.setLayout(column(card(top, (self.canvas, 1), row(None, self._key, None))))

    def present(self, answer: Answer | None) -> None:
        if answer is None:
            self._worker.cancel()
            self.canvas.draw([])
            return
        first = NAMES[next(iter(answer.zones.regions))].lower()
        self._advice.setText(f"Each slice gives the area {first}. Click one to open it.")
        self._key.fill(dict.fromkeys([*answer.zones.regions, "out", "body"], ""))
        job = partial(answer.sheet, self.plane.value, self.explorer.palms)
        self._worker.run("Slicing", job, self.canvas.draw, cancellable=False)
