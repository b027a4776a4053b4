"""For the welcome page: one click to a simulated patient's six weeks of results."""

from PySide6.QtWidgets import QWidget

from brachia.records.subjects import Subject
from brachia.ui.presenter import Presenter
from brachia.ui.widgets import button, column, hint, label, row
from brachia.ui.widgets.worker import Worker

ABOUT = (
    "Six weeks of visits by a simulated patient. The movements are generated kinematically, "
    "without physics, and then recorded and analysed as a real patient’s are."
)
SHOWN = "All of this patient is simulated. Progress, Trials, Reached and Report… show more."


class DemoPatientOffer(QWidget):
    def __init__(self, presenter: Presenter) -> None:
        super().__init__()
        self._presenter, self.worker = presenter, Worker(presenter.complain)
        self.show_demo = button("See a demo patient’s results", presenter.guarded(self._make))
        self.worker.busy_changed.connect(lambda: self.show_demo.setEnabled(not self.worker.busy))
        policy = self.worker.sizePolicy()
        policy.setRetainSizeWhenHidden(True)  # so that nothing moves as its bar comes
        self.worker.setSizePolicy(policy)
        heading, offer = label("Is the arm getting better?", "heading"), row(self.show_demo, None)
        self.setLayout(column(heading, hint(ABOUT), offer, row(self.worker, None), spacing=6))

    def _make(self) -> None:
        store = self._presenter.store

        def job() -> Subject:
            from brachia.sessions.demo_patient import demo_patient

            return demo_patient(store, self.worker.progress)

        self._presenter.workstation.power_off_for_disk()
        self.worker.run("Simulating", job, self._show)

    def _show(self, subject: Subject) -> None:
        """No bench is connected, since results need none."""
        presenter = self._presenter
        if presenter.workstation.subject or not self.isVisible():  # they have gone on to other work
            presenter.trials_changed.emit()
            presenter.tell(f"{subject.code} is ready. Pick them in Subjects, and open Results.")
            return
        presenter.workstation.select(subject)
        presenter.subject_changed.emit()
        presenter.panel_wanted.emit("Results")
        presenter.tell(SHOWN)
