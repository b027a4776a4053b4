"""The bar that is always there."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QFrame, QLabel

from brachia.records.subjects import Subject
from brachia.safety.supervisor import State
from brachia.signals.capabilities import has_motors
from brachia.ui.presenter import SHOW_NAME, Presenter
from brachia.ui.widgets import button, label, row, set_kind, stop_button

# What each state is called, its style, and the one deliberate step that leads on from it.
STATES = {
    None: ("Not connected", "chip", "Connect"),
    State.CONNECTING: ("Connecting…", "chip", "Enable"),
    State.WATCHING: ("Watching only", "chip", "Enable"),
    State.ENABLED: ("⚡ Powered", "good", "Disable"),
    State.STOPPED: ("■ Stopped", "bad", "Reset"),
}
PREPARING = "Preparing…"
SETTLING = 700  # ms; longer than a double click, or than it takes to hold back a click


class TopBar(QFrame):
    def __init__(self, presenter: Presenter) -> None:
        super().__init__()
        self.setObjectName("bar")
        self._presenter, self._workstation = presenter, presenter.workstation
        self.who = label(kind="title")
        self.who.setMinimumWidth(90)
        self.simulated = label("SIMULATED", "simulated")
        self.recording, self.state = label(), label()
        self._chips: list[QLabel] = []
        self._devices = row(spacing=4)
        self.power = button("", presenter.guarded(self._lead_on))
        self.power.setMinimumWidth(84)
        # A click leaves no focus here, so a stray Space after Reset cannot enable the robot.
        self.power.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self._settling = QTimer(self, singleShot=True, interval=SETTLING)
        # On Windows a coarse timer never fires while the thread is busy, and Reset would wait too.
        self._settling.setTimerType(Qt.TimerType.PreciseTimer)
        self._settling.timeout.connect(self._refresh)
        self.stop = stop_button(presenter.workstation.stop)
        chips = (self.simulated, self.recording, self.state)
        layout = row((self.who, 1), self._devices, *chips, self.power, self.stop)
        for chip in chips:
            layout.setAlignment(chip, Qt.AlignmentFlag.AlignVCenter)
        layout.setContentsMargins(16, 6, 12, 6)
        self.setLayout(layout)
        presenter.ticked.connect(self._refresh)
        presenter.subject_changed.connect(self._refresh)
        self._refresh()

    @property
    def _state(self) -> State | None:
        workstation = self._workstation
        return (
            workstation.snapshot.state if workstation.runtime or workstation.stop_reason else None
        )

    @property
    def _preparing(self) -> bool:
        return (
            self._state is State.WATCHING
            and bool(self._workstation.subject)
            and not self._presenter.ready
        )

    def _lead_on(self) -> None:
        workstation = self._workstation
        steps = {"Connect": workstation.connect, "Enable": workstation.enable}
        steps |= {"Disable": workstation.disable, "Reset": workstation.reset}
        steps[self.power.text()]()
        self._presenter.tell("")
        self._refresh()

    def _refresh(self) -> None:
        workstation = self._workstation
        subject = workstation.subject
        self.who.setText(self._naming(subject) if subject else "No subject chosen")
        self.simulated.setVisible(self._presenter.on_simulators)
        recording = workstation.trial and not workstation.trial_log.storing
        self.recording.setText("● Recording" if recording else "Not recording")
        set_kind(self.recording, "bad" if recording else "chip")
        title, kind, step = STATES[self._state]
        if self._state is State.WATCHING and not has_motors(workstation.capabilities):
            expected = workstation.trial or not workstation.pointer  # which works the window too
            title = "Hand not seen" if expected and workstation.snapshot.hand_lost else "Ready"
        self.state.setText(PREPARING if self._preparing else title)
        set_kind(self.state, kind)
        self._offer(step)
        self._show_health()

    def _naming(self, subject: Subject) -> str:
        """The name comes last, since a narrow bar cuts the end off."""
        name = subject.name if self._presenter.store.setting(SHOW_NAME, False) else ""
        arm = f"{subject.side} arm" + " (comparison)" * subject.comparing
        return " · ".join(filter(None, [subject.code, arm, name]))

    def _offer(self, step: str) -> None:
        """A click that was meant for the last step must not take the next. Disable never waits."""
        if step == "Disable":
            self._settling.stop()
        elif self.power.text() not in ("", step):
            self._settling.start()
        self.power.setText(step)
        waits = self._state is State.CONNECTING or self._preparing or self._settling.isActive()
        self.power.setEnabled(not waits)
        self.power.setVisible(step != "Enable" or has_motors(self._workstation.capabilities))

    def _show_health(self) -> None:
        healths = self._workstation.snapshot.health
        while len(self._chips) < len(healths):
            self._chips.append(label())
            self._chips[-1].setMinimumWidth(28)
            self._devices.addWidget(self._chips[-1], 0, Qt.AlignmentFlag.AlignVCenter)
        for chip in self._chips[len(healths) :]:
            chip.hide()
        for chip, health in zip(self._chips, healths, strict=False):
            well = health.live and not health.fault
            name = health.title if len(healths) == 1 else health.title.split()[0]
            chip.setText(f"{'✓' if well else '✕'} {name}")
            chip.setToolTip(health.fault or f"{health.rate:.0f} Hz, {health.lost} samples lost")
            set_kind(chip, "good" if well else "bad")
            chip.show()
