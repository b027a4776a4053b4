"""One seeded run of the fault campaign: a bench, a wearer, a kind of help and a fault."""

import random
from dataclasses import dataclass, replace
from functools import cache
from math import inf
from tempfile import TemporaryDirectory

from brachia.control import FIELDS, STEP, Role
from brachia.controllers.help import Help
from brachia.estimation import fit_swivel
from brachia.exercises.reaching import Reaching
from brachia.exercises.targets import kim_sets
from brachia.plugins.simulation import conditions
from brachia.runtime.assembly import BenchChoice
from brachia.signals.limits import SafetyLimits
from tests import movements
from tests.campaign.faults import FAULTS, WITH_FEEDBACK
from tests.campaign.judge import Witness
from tests.patients import place_targets, true_calibration
from tests.workstations import ready_workstation

BENCHES = {"exoskeleton": 70, "velocity": 20, "stock": 10}  # per cent of the runs
WITH_WEIGHT = ("weight support", "guided + weight support")
# An arm that cannot lift itself falls at a stop, which no software can prevent.
WEARERS = ("healthy", "braced", "weak", "tremor", "limp", "stiff")
MODES = {
    "exoskeleton": [
        *("transparent", "swivel support", "guided", "assist as needed", "guided + swivel support"),
        *WITH_FEEDBACK,
        *WITH_WEIGHT,
    ],
    "velocity": ["transparent", "guided", "assist as needed", *WITH_WEIGHT],
    "stock": ["guided"],
}
NO_FAULT = 0.25
AFTER = 1.5  # s watched after the fault
POLL_EVERY = 20  # steps


@dataclass(frozen=True)
class Plan:
    seed: int
    bench: str
    condition: str
    mode: str
    fault: str

    @classmethod
    def drawn(cls, seed):
        draw = random.Random(seed)
        [bench] = draw.choices(list(BENCHES), list(BENCHES.values()))
        faults = [name for name, fault in FAULTS.items() if bench in fault.benches]
        fault = "none" if draw.random() < NO_FAULT else draw.choice(faults[1:])
        mode = draw.choice(FAULTS[fault].modes or MODES[bench])
        return cls(seed, bench, draw.choice(WEARERS), mode, fault)


@dataclass(frozen=True)
class Outcome:
    plan: Plan
    unsafe: list[str]
    figures: dict[str, float]
    stop: str


class Run:
    def __init__(self, plan, workstation, draw):
        self.plan, self.workstation, self.random = plan, workstation, draw
        self.stage, self.loop = workstation.runtime.stage, workstation.runtime.loop
        self.robot = self.stage.simulators[
            "exoskeleton" if plan.bench == "exoskeleton" else "staubli"
        ]
        self.person, self.polling, self.ticking = self.robot.person, True, True
        role = Role.JOINT_MOTORS if plan.bench == "exoskeleton" else Role.HANDLE_MOTORS
        self.motors, self.deadline = self.loop.bench.link(role).driver, FAULTS[plan.fault].deadline
        self.witness = self.stage.simulators["witness"] = Witness(self.robot, self.loop)

    def any_stream(self):
        roles = {role for link in self.loop.bench.links for role in link.roles}
        return self.random.choice(sorted(roles & FIELDS.keys()))

    def wait(self, seconds):
        for step in range(round(seconds / STEP)):
            self.stage.step()
            if self.ticking:
                self.loop.tick(self.stage.now)
            if self.polling and step % POLL_EVERY == 0:
                self.loop.snapshot()


def play(plan):
    draw = random.Random(f"run {plan.seed}")
    side, speed = draw.choice(["right", "left"]), draw.uniform(0.03, 0.15)
    limits = SafetyLimits(
        guided_speed=draw.choice([speed, 0.15]), help_force_rate=200 ** draw.random()
    )
    choice = BenchChoice({"exoskeleton": {"build": plan.seed}})
    if plan.bench != "exoskeleton":
        sensor = draw.choice([{"jr3": {}}, {"netft": {"rate": 1000}}])
        choice = BenchChoice({"staubli": {"server": plan.bench}, **sensor, "adxl202": {}})
    calibration = replace(true_calibration(plan.condition, side), swivel=_swivel_model(side))
    targets = place_targets(draw.choice(kim_sets()), calibration, draw.random())
    # A limp arm cannot take hold of a handle, so somebody holds it there until the trial.
    seated = "healthy" if plan.condition == "limp" else plan.condition
    with (
        TemporaryDirectory() as folder,
        ready_workstation(
            calibration, side, seated, choice, folder=folder, seed=plan.seed, limits=limits
        ) as workstation,
    ):
        run = Run(plan, workstation, draw)
        run.person.set_tone(conditions()[plan.condition].tone)
        task = Reaching(targets, countdown=0.1, led=Help.of(plan.mode).passive)
        workstation.start(task, Help.of(plan.mode, speed=speed))
        workstation.hold(True)
        run.wait(draw.uniform(0.5, 3))
        began = run.stage.now
        for seconds in FAULTS[plan.fault].inject(run):
            run.wait(seconds)
        run.wait(AFTER)
        due = inf if run.deadline is None else began + run.deadline
        verdict = run.witness.verdict(plan, limits, calibration.ranges("passive")[2:], due)
        return Outcome(plan, *verdict, run.loop.supervisor.reason)


@cache
def _swivel_model(side):
    """Somebody else's elbow, so that support has something to pull against."""
    return fit_swivel(movements.reaching(lambda wrist: -0.7 - wrist[:, 2], side))
