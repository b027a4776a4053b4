"""The seated patient's clinical scores, and the form that enters or corrects one."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import date
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCompleter, QDialog, QLineEdit, QSizePolicy, QWidget

from brachia.kinematics.body import SIDES
from brachia.records.dates import typed_day
from brachia.records.scales import ASHWORTH, LONGEST_NAME, MUSCLES, Scale
from brachia.records.scores import (
    Score,
    add_score,
    bring_score_back,
    correct_score,
    known_scales,
    scores,
    set_score_aside,
)
from brachia.records.subjects import Subject
from brachia.ui.presenter import Presenter
from brachia.ui.record.corrections import CorrectionDialog
from brachia.ui.widgets import button, choice, column, form, hint, named, row, typed_number
from brachia.ui.widgets.dialog import StoringDialog
from brachia.ui.widgets.table import Table

HEADINGS = ("Date", "Scale", "Arm", "Score", "Entered by", "State")
ABOUT = "Results plots them under Progress. History lists every change, and can undo a correction."
NEW_SCALE = "A scale of the clinic’s own…"


def show_scores(parent: QWidget, presenter: Presenter) -> None:
    for earlier in parent.window().findChildren(ScoresDialog):
        earlier.close()
    ScoresDialog(parent.window(), presenter).show()


class ScoresDialog(QDialog):
    def __init__(self, window: QWidget, presenter: Presenter) -> None:
        subject = presenter.workstation.chosen_subject()
        super().__init__(window)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(f"Clinical scores of {subject.code}")
        self._presenter, self._subject = presenter, subject
        self._window = window  # the forms' parent, so that closing this list drops no typing
        self._scales: Sequence[Scale] = ()
        self.table = named(Table(HEADINGS, _cells), "Scores")
        self.table.picked.connect(self._offer)
        self._add = button("Add a score…", presenter.guarded(self._ask_add), "primary")
        self._correct = button("Correct…", presenter.guarded(self._ask_correct))
        self._aside = button("", presenter.guarded(self._ask_aside))
        buttons = row(self._add, self._correct, self._aside, None, button("Close", self.reject))
        self.setLayout(layout := column((self.table, 1), hint(ABOUT), buttons, spacing=10))
        layout.setContentsMargins(16, 16, 16, 16)
        self.resize(780, 440)
        presenter.subject_changed.connect(self._load)
        presenter.trials_changed.connect(self._load)
        self._offer()
        self._load()

    def _load(self) -> None:
        store, subject = self._presenter.store, self._subject

        def read() -> tuple[list[Score], list[Scale]]:
            return scores(store, subject, aside=True)[::-1], known_scales(store)

        if self._presenter.seats(subject.id):
            self._presenter.fetch(self, read, self._fill)
        else:
            self.reject()

    def _fill(self, found: tuple[list[Score], list[Scale]]) -> None:
        listed, self._scales = found
        picked = {each.id for each in self.table.chosen}
        self.table.fill(listed, lambda each: each.id in picked)
        self._offer()

    def _offer(self) -> None:
        chosen = self.table.chosen
        aside = any(each.aside for each in chosen)
        self._add.setEnabled(bool(self._scales))
        self._correct.setEnabled(bool(chosen) and not aside)
        self._aside.setEnabled(bool(chosen))
        self._aside.setText("Bring back…" if aside else "Set aside…")

    def _ask_add(self) -> None:
        presenter = self._presenter
        subject = presenter.workstation.chosen_subject()
        typed = ScoreForm(subject, self._scales)

        def prepare() -> Callable[[], Score]:
            return partial(add_score, presenter.store, subject, typed.read())

        def done(score: Score) -> None:
            presenter.tell(f"Stored for {subject.code}. {score}.")
            presenter.trials_changed.emit()

        title = f"{subject.code}: add a score"
        StoringDialog(self._window, presenter, title, "Add", prepare, done).show_with(typed)

    def _ask_correct(self) -> None:
        (score,), store = self.table.chosen, self._presenter.store
        typed = ScoreForm(self._subject, self._scales, score)

        def prepare(why: str) -> Callable[[], None]:
            corrected = replace(typed.read(), id=score.id, simulated=score.simulated)
            return partial(correct_score, store, corrected, why)

        CorrectionDialog(
            self._window, self._presenter, "Correct", f"{score}.", prepare, above=[typed]
        )

    def _ask_aside(self) -> None:
        (score,), store = self.table.chosen, self._presenter.store
        verb, act, about = "Set aside", set_score_aside, "It will count in no figure or export."
        if score.aside:
            verb, act, about = "Bring back", bring_score_back, "It will count again."
        job = partial(partial, act, store, score.id)
        CorrectionDialog(self._window, self._presenter, verb, f"{score}. {about}", job)


class ScoreForm(QWidget):
    """It asks only what the chosen scale needs."""

    def __init__(self, subject: Subject, scales: Sequence[Scale], old: Score | None = None) -> None:
        super().__init__()
        self.scale = choice({each: each.name for each in scales} | {"": NEW_SCALE}, self._adapt)
        self.name, self.part = (QLineEdit(maxLength=LONGEST_NAME) for _ in range(2))
        self.least, self.most, self.score = QLineEdit(), QLineEdit(), QLineEdit()
        self.better = choice({"higher": "A higher score", "lower": "A lower score"})
        self.part.setPlaceholderText("Such as elbow flexors")
        self.part.setCompleter(muscles := QCompleter(MUSCLES, self))
        muscles.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
        role = {subject.treated.side: "treated"}
        self.side = choice({s: f"{s.capitalize()} ({role.get(s, 'comparison')})" for s in SIDES})
        self.side.show_value(old.side if old else subject.side)
        self.day = QLineEdit(str(old.day if old else date.today()))
        if old:
            self.scale.show_value(old.scale)
            self.part.setText(old.part)
            self.score.setText(old.scale.text(old.value))
        rows: dict[str, QWidget] = {"Scale": self.scale, "Its name": self.name}
        rows |= {"Lowest score": self.least, "Highest score": self.most, "Better is": self.better}
        rows |= {"Muscle group": self.part, "Arm": self.side, "Date": self.day, "Score": self.score}
        self._rows = form({**rows})
        self.setLayout(self._rows)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        self._adapt()

    def read(self) -> Score:
        ends = typed_number(self.least.text()), typed_number(self.most.text())
        scale = self.scale.value or Scale(self.name.text(), *ends, self.better.value)
        scale.check()
        part = self.part.text() if scale == ASHWORTH else ""
        value, day = scale.read(self.score.text()), typed_day(self.day.text())
        return Score(scale, value, day, self.side.value, part)

    def _adapt(self) -> None:
        scale = self.scale.value
        for field in (self.name, self.least, self.most, self.better):
            self._rows.setRowVisible(field, not scale)
        self._rows.setRowVisible(self.part, scale == ASHWORTH)
        self.score.setPlaceholderText(scale.allowed.capitalize() if scale else "")


def _cells(score: Score) -> list[str]:
    state = [score.aside and f"Set aside: {score.aside}", "SIMULATED" * score.simulated]
    named_as = [str(score.day), score.title, score.side.capitalize()]
    return [*named_as, score.text, score.who, " · ".join(filter(None, state))]
