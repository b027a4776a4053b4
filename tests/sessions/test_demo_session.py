import json
from dataclasses import replace

import pytest

from brachia.cli import main
from brachia.records.plan import Step
from brachia.records.sessions import Sessions
from brachia.records.store import Store
from brachia.results.samples.replay import arm_stream, scored
from brachia.sessions import demo_session


def test_the_session_is_stored_and_its_json_agrees_with_the_recordings(capsys, monkeypatch):
    plan = demo_session.demo_plan()
    assert len({step.exercise for step in plan.steps}) >= 4
    assert {step.mode for step in plan.steps} == {"assist as needed"}
    assert None not in {step.difficulty for step in plan.steps}  # or a seed would not repeat it
    short = replace(plan, steps=(Step("Horizontal line", 1, 1, difficulty=0),))  # physics is slow
    monkeypatch.setattr(demo_session, "demo_plan", lambda: short)
    assert main(["demo", "--session", "--patient", "tremor", "--json"]) == 0
    told, store = json.loads(capsys.readouterr().out), Store()
    [session] = Sessions(store).of(store.subject("DEMO-TREMOR"))
    [trial], [exercise] = store.trials(), told["exercises"]
    assert (told["simulated"], session.simulated, bool(session.ended)) == (True, True, True)
    assert (exercise["name"], exercise["trials"]) == ("Horizontal line", [trial.id])
    assert told["movements"] == exercise["movements"] == 4
    in_play = scored(arm_stream(store.recording(trial))).mean() * trial.seconds
    assert in_play / 2 < told["active_seconds"] < in_play < trial.seconds - 3


@pytest.mark.parametrize(
    ("flags", "mend"),
    [
        (["--session", "--patient", "brave"], "Choose from: healthy, braced"),
        (["--patient", "weak"], "Add --session"),
        (["--session", "--wearer", "a.csv"], "Leave out --wearer"),
    ],
)
def test_bad_flags_store_nothing(capsys, flags, mend):
    assert main(["demo", *flags]) != 0
    assert mend in capsys.readouterr().err
    assert not Store().subjects()
