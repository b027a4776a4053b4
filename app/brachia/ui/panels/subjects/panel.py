"""Add, find, edit and archive subjects. The one picked in the list is the one in the chair."""

from dataclasses import replace
from functools import partial

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QCheckBox, QLineEdit, QStackedWidget, QWidget

from brachia.calibration import Calibration
from brachia.records.drafts import kept_draft
from brachia.records.subjects import Subject
from brachia.ui.panels.subjects.data_care import DataCare
from brachia.ui.panels.subjects.form import SubjectForm
from brachia.ui.presenter import Presenter
from brachia.ui.widgets import button, card, column, hint, label, named, row
from brachia.ui.widgets.table import Table
from brachia.ui.widgets.worker import Worker

WELCOME = (
    "Pick a subject in the list, or add one. To look around first, try the demo subject: a "
    "simulated person, already calibrated, in a simulated exoskeleton."
)
CAUTION = "Research software. It is not a certified medical device, and has not run on hardware."
UNCALIBRATED = "This arm is not calibrated yet. Go on to Calibration."
UNSAVED = "A calibration was begun and not saved. It waits in Calibration."


class SubjectsPanel(QWidget):
    def __init__(self, presenter: Presenter) -> None:
        super().__init__()
        self._presenter, self._store = presenter, presenter.store
        self.search = named(QLineEdit(placeholderText="Find by code or name"), "Find")
        self.search.setClearButtonEnabled(True)
        self.search.textChanged.connect(self._list)
        self.archived = QCheckBox("Show archived")
        self.archived.toggled.connect(self._list)
        self.table = Table(
            ["Code", "Arm", "Name"], lambda s: [s.code, s.side, "(archived) " * s.archived + s.name]
        )
        self.table.picked.connect(self._pick)
        self.new = button("New subject", self._begin_new)
        self.demo = button("Try the demo subject", presenter.guarded(self._try_demo), "primary")
        self.worker = Worker(presenter.complain)
        self.form, self._title = SubjectForm(), label(kind="title")
        self.save = button("Save", presenter.guarded(self._save), "primary")
        self.archive = button("Archive", presenter.guarded(self._archive))
        self._status, self.care = hint(), DataCare(presenter)
        self.erase = button("Erase…", presenter.guarded(self._erase))
        buttons = row(self.save, self.archive, (self._status, 1), self.erase)
        welcome = column(
            label("Welcome to Brachia", "title"),
            hint(WELCOME),
            row(self.demo, button("Add a subject", self._begin_new), None),
            hint(CAUTION),
            spacing=14,
        )
        self._pages = QStackedWidget()
        self._pages.addWidget(card(None, row(None, (welcome, 4), None), None))
        self._pages.addWidget(card(self._title, self.form, None, buttons, margin=18))
        listing = card(
            self.search,
            (self.table, 1),
            row(self.archived, None, self.new),
            self.worker,
            self.care,
            width=400,
        )
        self.setLayout(row(listing, (self._pages, 1), spacing=12))
        self._editing: Subject | None = None
        self._seated: Subject | None = None
        presenter.subject_changed.connect(self._show_current)
        self._show_current()

    def _list(self) -> None:
        read = partial(self._store.subjects, self.search.text(), self.archived.isChecked())
        self._presenter.submit(self, read, self._fill)

    def _fill(self, subjects: list[Subject]) -> None:
        current = self._editing
        self.table.fill(subjects, lambda each: current is not None and each.id == current.id)

    def _pick(self) -> None:
        if not self.table.chosen:
            return
        if not self._presenter.attempt(self._presenter.select, self.table.chosen[0]):
            self._list()
        elif self._editing is None:  # back from a new subject, to the one in the chair
            self._seated = None
            self._show_current()

    def _show_current(self) -> None:
        """What is being typed stays, unless the chair has a different subject."""
        workstation = self._presenter.workstation
        if (subject := workstation.subject) != self._seated:
            self._seated = subject
            self._edit(subject)
            self._pages.setCurrentIndex(subject is not None)
        self._list()
        if subject and self._editing:
            status = (
                f"Calibrated on {workstation.saved.made[:10]}."
                if workstation.saved
                else UNCALIBRATED
            )
            self._status.setText(UNSAVED if kept_draft(self._store, subject) else status)

    def showEvent(self, event: QShowEvent) -> None:
        self._show_current()

    def _edit(self, subject: Subject | None) -> None:
        self._editing = subject
        self.form.fill(subject)
        self._title.setText(subject.code if subject else "New subject")
        for each in (self.archive, self.erase):
            each.setVisible(subject is not None)
        self.archive.setText("Bring back" if subject and subject.archived else "Archive")
        self._status.clear()
        self._pages.setCurrentIndex(1)

    def _begin_new(self) -> None:
        self.table.clearSelection()
        self._edit(None)
        self.form.fields["code"].setFocus()

    def _save(self) -> None:
        self._presenter.workstation.power_off_for_disk()
        own = self._editing.id if self._editing else 0
        other = self._store.subject(self.form.fields["code"].text())
        if subject := self.form.read(code_taken=other is not None and other.id != own):
            saved = self._store.save_subject(subject)
            self.search.clear()
            self._presenter.select(saved)
            self._presenter.tell(f"{saved.code} is saved.")

    def _archive(self) -> None:
        self._presenter.workstation.power_off_for_disk()
        if subject := self._editing:
            saved = self._store.save_subject(replace(subject, archived=not subject.archived))
            self._presenter.select(None if saved.archived else saved)
            if saved.archived:
                self._presenter.tell(
                    f"{saved.code} is archived. Tick 'Show archived' to find them."
                )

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
