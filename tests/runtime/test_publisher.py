import socket
from dataclasses import replace

import numpy as np
import pytest

from brachia.errors import DeviceError
from brachia.exercises.reaching import Reaching
from brachia.plugins.lab_streaming import load_pylsl
from brachia.records.plan import Step
from brachia.runtime import publisher
from brachia.runtime.assembly import BenchChoice
from brachia.runtime.publisher import CHANNELS
from brachia.safety.supervisor import State
from brachia.sessions.unattended import await_state, await_trial
from tests.workstations import ready_workstation

POINTER = BenchChoice({"pointer": {}})


@pytest.fixture
def lsl():
    try:
        return load_pylsl(simulated=True)
    except DeviceError as error:
        pytest.skip(str(error))


def pulled(inlet, count):
    samples = [inlet.pull_sample(2) for _ in range(count)]
    return [values for values, _ in samples], np.array([stamp for _, stamp in samples])


def test_events_and_the_arm_are_published_once_asked_for_with_the_time_they_happened(lsl):
    with ready_workstation(choice=POINTER, enabled=False) as workstation:
        assert workstation.runtime.loop._publisher is None
        workstation.save_publishing(True)
        await_state(workstation, State.WATCHING)
        events, arm = (
            lsl.StreamInlet(lsl.resolve_byprop("name", f"Brachia {name} (simulated)", 1, 5)[0])
            for name in ("events", "arm")
        )
        for inlet in (events, arm):
            inlet.open_stream(5)
            assert workstation.subject.code not in inlet.info(5).as_xml().replace(
                socket.gethostname(), ""
            )
        fit = workstation.calibration, workstation.limits
        targets = Step("Horizontal line").task(*fit, 0, surface=workstation.surface).targets
        task = Reaching(replace(targets, ends=targets.ends[:1]), countdown=0.1)
        began = lsl.local_clock()
        trial = workstation.start(task)
        await_trial(workstation)
        before = lsl.local_clock()
        workstation.stop()
        after = lsl.local_clock()

        legs = [f"{what}/{leg}" for leg in range(2) for what in ("cue", "target_reached")]
        wanted = [f"trial_start/{trial.id}", *legs, f"trial_end/{trial.id}/complete", "stop"]
        labels, stamps = pulled(events, len(wanted))
        assert [label for (label,) in labels] == wanted
        assert began < stamps[0]
        assert before - 1e-4 < stamps[-1] < after + 1e-4  # and not when it was pushed
        values, times = pulled(arm, round(100 * workstation.store.trial(trial.id).seconds))
        by_name = dict(zip(CHANNELS, np.transpose(values), strict=True))
        assert np.interp(stamps[2], times, by_name["palm_x"]) == pytest.approx(
            task.targets.ends[0, 0], abs=task.targets.radius
        )
        assert np.isnan([by_name["q1"], by_name["force_x"], by_name["trunk_x"]]).all()


def test_without_lsl_the_bench_works_and_says_that_nothing_is_published(monkeypatch):
    def fail(simulated):
        raise DeviceError("pylsl did not load.")

    monkeypatch.setattr(publisher, "load_pylsl", fail)
    with ready_workstation(choice=POINTER, enabled=False) as workstation:
        workstation.save_publishing(True)
        assert workstation.poll().problems == ["Nothing is being published. pylsl did not load."]
        await_state(workstation, State.WATCHING)
