"""Add, find, edit and discharge subjects. The one picked in the list is the one in the chair."""

from dataclasses import replace
from functools import partial

from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QCheckBox, QStackedWidget, QWidget

from brachia.calibration import Calibration
from brachia.records.changes.lengths import carry_lengths, unlike, use_entered_lengths
from brachia.records.discharge import readmit
from brachia.records.drafts import kept_draft
from brachia.records.subjects import Subject
from brachia.ui.panels.subjects.caseload import CaseloadList
from brachia.ui.panels.subjects.data_care import DataCare
from brachia.ui.panels.subjects.demo_patient import DemoPatientOffer
from brachia.ui.panels.subjects.discharge import ask_discharge
from brachia.ui.panels.subjects.form import PLACE, SubjectForm
from brachia.ui.presenter import SHOW_NAME, Presenter
from brachia.ui.record.clinical import ClinicalBar, reseat
from brachia.ui.record.dialog import show_record
from brachia.ui.record.who import WhoBox
from brachia.ui.widgets import button, card, column, hint, label, row, scrolled
from brachia.ui.widgets.bench_offers import BenchOffers
from brachia.ui.widgets.unsaved import KeptTyping
from brachia.ui.widgets.worker import Worker

WELCOME = (
    "Pick a subject in the list, or add one. To look around first, try the demo subject: a "
    "simulated person, already calibrated, in a simulated exoskeleton."
)
CAUTION = "Research software. It is not a certified medical device, and has not run on hardware."
UNCALIBRATED = "This arm is not calibrated yet. Go on to Calibration."
UNSAVED = "A calibration was begun and not saved. It waits in Calibration."
LENGTHS_APPLY = "Later trials use the new lengths."
REFIT = "The elbow’s prediction was fitted with the old ones, so take the tour again."
LENGTHS_STAY = "The lengths had been typed, so they did not follow the height. Check them."


class SubjectsPanel(QWidget):
    def __init__(self, presenter: Presenter) -> None:
        super().__init__()
        self._presenter, self._store = presenter, presenter.store
        self.list = CaseloadList(presenter)
        self.table = self.list.table
        self.table.picked.connect(self._pick)
        self.show_name = QCheckBox("Name in the top bar")
        self.show_name.clicked.connect(self._name_in_bar)
        self.new = button("New subject", self._begin_new)
        self.demo = button("Try the demo subject", presenter.guarded(self._try_demo), "primary")
        self.worker = Worker(presenter.complain)
        self.form, self._title = SubjectForm(), label(kind="title")
        self.save = button("Save", presenter.guarded(self._save), "primary")
        self.archive = button("Archive", presenter.guarded(self._archive))
        self.discard = button("Discard changes", self._discard)
        self.discharge = button("Discharge…", presenter.guarded(self._discharge))
        self.own_lengths = button(
            "Use these lengths", presenter.guarded(self._use_lengths), "small"
        )
        self._kept = KeptTyping(self, presenter, PLACE, self.form.values)
        self._kept.kept.connect(self.list.show_marks)
        self.form.edited.connect(self._follow_typing)
        self._status, self.care = hint(), DataCare(presenter)
        self.erase = button("Erase…", presenter.guarded(self._erase))
        self.history = button("History…", presenter.guarded(lambda: show_record(presenter, self)))
        actions = row(self.history, self.discharge, self.archive, self.erase, None)
        top = column(self._title, actions, spacing=4)
        self.clinical = ClinicalBar(presenter)
        status = row((self._status, 1), self.own_lengths)
        buttons = row(self.save, self.discard, (self.form.reason, 100), None)
        welcome = column(
            label("Welcome to Brachia", "title"),
            hint(WELCOME),
            row(self.demo, button("Add a subject", self._begin_new), None),
            DemoPatientOffer(presenter),
            BenchOffers(presenter),
            row(label("Who is working?"), (WhoBox(presenter), 1), None),
            hint(CAUTION),
            spacing=14,
        )
        self._pages = QStackedWidget()
        self._pages.addWidget(card(None, row(None, (welcome, 4), None), None))
        self._pages.addWidget(card(top, self.clinical, (scrolled(self.form), 1), status, buttons))
        listing = card(
            (self.list, 1),
            row(self.show_name, None, self.new),
            self.worker,
            self.care,
            width=620,
        )
        self.setLayout(row(listing, (self._pages, 1), spacing=12))
        self._title.setMinimumWidth(60)
        self._editing: Subject | None = None
        self._seated: Subject | None = None
        presenter.subject_changed.connect(self._show_current)
        presenter.new_subject_wanted.connect(self._begin_new)
        presenter.trials_changed.connect(self._follow_trials)
        self._show_current()

    def showEvent(self, event: QShowEvent) -> None:
        self._show_current()

    def hideEvent(self, event: QHideEvent) -> None:
        self._kept.keep()

    def _list(self) -> None:
        self.list.highlight(self._editing.id if self._editing else 0)

    def _follow_trials(self) -> None:
        if self.isVisible():
            self._list()

    def _name_in_bar(self) -> None:
        self._store.save_setting(SHOW_NAME, self.show_name.isChecked())
        self._presenter.ticked.emit()

    def _pick(self) -> None:
        if not self.table.chosen:
            return
        if not self._presenter.attempt(self._presenter.select, self.table.chosen[0].subject):
            self._list()
        elif self._editing is None:  # back from a new subject, to the one in the chair
            self._seated = None
            self._show_current()

    def _show_current(self) -> None:
        if (subject := self._presenter.workstation.subject) != self._seated:
            self._seated = subject
            self._edit(subject and subject.treated)
            self._pages.setCurrentIndex(subject is not None)
        self.show_name.setChecked(self._store.setting(SHOW_NAME, False))
        self._list()
        self._show_status()

    def _show_status(self) -> None:
        subject, saved = self._editing, self._presenter.workstation.saved
        others = unlike(saved.calibration.segments, subject.segments) if subject and saved else {}
        self.own_lengths.setVisible(bool(others))
        if subject is None:
            self._status.clear()
            return
        words = [f"Discharged on {subject.discharged}."] if subject.discharged else []
        if kept_draft(self._store, self._seated or subject):
            words.append(UNSAVED)
        else:
            words.append(f"Calibrated on {saved.made[:10]}." if saved else UNCALIBRATED)
        self._status.setText(" ".join([*words, _lengths_in_use(others)]).strip())

    def _edit(self, subject: Subject | None) -> None:
        """What was typed for the last one is kept, and what was kept for this one is shown."""
        before = self._editing
        if self._kept.changes and before and before.id != (subject and subject.id):
            self._presenter.tell(f"Your changes to {before.code} wait in their form, not saved.")
        self._kept.leave()
        self._editing = subject
        self.form.fill(subject)
        self.form.show_values(self._kept.begin(subject.id if subject else 0))
        self._title.setText(subject.code if subject else "New subject")
        for each in (self.history, self.discharge, self.archive, self.erase, self.clinical):
            each.setVisible(subject is not None)
        self.archive.setText("Bring back" if subject and subject.archived else "Archive")
        self.discharge.setText("Summary…" if subject and subject.discharged else "Discharge…")
        self._follow_typing()
        self._pages.setCurrentIndex(1)

    def _follow_typing(self) -> None:
        changed = bool(self._kept.changes)
        self.discard.setVisible(changed)
        self.form.reason.setVisible(changed and self._editing is not None)
        self._kept.keep_soon()

    def _discard(self) -> None:
        self._kept.forget()
        self._edit(self._editing)
        self._list()

    def _begin_new(self) -> None:
        self.table.clearSelection()
        self._edit(None)
        self._list()
        self._show_status()
        self.form.fields["code"].setFocus()

    def _save(self) -> None:
        self._presenter.workstation.power_off_for_disk()
        old, why = self._editing, self.form.reason.text()
        other = self._store.subject(self.form.fields["code"].text())
        taken = other is not None and other.id != (old and old.id)
        if (subject := self.form.read(taken)) is None:
            return
        saved = self._store.save_subject(subject, why)
        self._kept.forget()
        self._edit(saved)
        self.list.search.clear()
        try:
            carried = old is not None and carry_lengths(self._store, saved, old.segments, why)
        finally:
            reseat(self._presenter, saved)
        self._presenter.tell(self._outcome(old or saved, saved, carried))

    def _outcome(self, old: Subject, new: Subject, carried: bool) -> str:
        words, used = [f"{new.code} is saved."], self._presenter.workstation.calibration
        if old.side != new.side:
            words.append(f"The {old.side} arm’s records are kept, and Results shows both arms.")
        if old.segments != new.segments:
            words.append(_lengths_in_use(unlike(used.segments, new.segments)) or LENGTHS_APPLY)
            words.append(REFIT if carried and used.swivel else "")
        elif old.height != new.height:
            words.append(LENGTHS_STAY)
        return " ".join(words).strip()

    def _use_lengths(self) -> None:
        self._presenter.workstation.power_off_for_disk()
        if subject := self._seated:
            use_entered_lengths(self._store, subject)
            self._presenter.select(subject)
            fitted = self._presenter.workstation.calibration.swivel
            self._presenter.tell(f"{LENGTHS_APPLY} {REFIT}" if fitted else LENGTHS_APPLY)

    def _discharge(self) -> None:
        ask_discharge(self, self._presenter)

    def _archive(self) -> None:
        self._presenter.workstation.power_off_for_disk()
        if (subject := self._editing) and subject.archived:
            self._presenter.select(readmit(self._store, subject))
        elif subject:
            self._store.save_subject(replace(subject, archived=True))
            self._presenter.select(None)
            self._presenter.tell(f"{subject.code} is archived. A search still finds them.")

    def _erase(self) -> None:
        if self._editing:
            self.care.ask_erase(self._editing)

    def _try_demo(self) -> None:
        from brachia.runtime.assembly import BenchChoice
        from brachia.sessions.demo import calibrate_apart, demo_subject

        workstation = self._presenter.workstation
        workstation.power_off_for_disk()
        workstation.select(subject := demo_subject(self._store))
        workstation.connect(BenchChoice())
        self._presenter.select(subject)
        if workstation.saved is None:
            wearer = workstation.wearer

            def keep(calibration: Calibration) -> None:
                save = partial(self._store.save_calibration, subject, calibration)
                self._presenter.submit(self, save, kept)

            def kept(saved: object) -> None:
                if self._presenter.seats(subject.id) and not workstation.trial:
                    self._presenter.select(workstation.subject)
                self._presenter.tell("The demo subject is calibrated. Every panel is ready to try.")

            self._presenter.tell("Calibrating the demo subject. You can look around meanwhile.")
            self.worker.run("Calibrating", lambda: calibrate_apart(wearer), keep)


def _lengths_in_use(others: dict[str, float]) -> str:
    listed = ", ".join(f"{k.replace('_', ' ')} {1000 * v:.0f} mm" for k, v in others.items())
    return listed and f"Trials use the calibration’s own lengths, which may be measured: {listed}."
