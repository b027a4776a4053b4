"""A therapist keeps the clinical record, and reads change from it."""

from dataclasses import replace

from brachia.records.scales import FUGL_MEYER
from brachia.records.scores import Score, add_score, scores
from brachia.ui.record.scores import ScoresDialog
from brachia.ui.widgets.dialog import StoringDialog
from tests.clinic import add_session, week


def asked(user, button, within=None):
    user.click(button, within)
    (dialog,) = user.visible(StoringDialog)
    return dialog


def confirm(user, dialog):
    user.click(dialog.confirm)
    user.until(lambda: not user.visible(StoringDialog))
    user.settle()


def test_the_record_is_kept_and_the_other_arm_is_only_a_comparison(user):
    user.seat()
    workstation, store = user.workstation, user.workstation.store
    subject = workstation.subject
    for number in (-2, -1, 0, 12):
        add_session(store, subject, number + 2)
    first = Score(FUGL_MEYER, 24, week(0).date(), "right")
    for score in (first, replace(first, side="left", value=64)):
        add_score(store, subject, score)

    user.open("Subjects")
    user.click("Measure the other arm")
    assert user.reads("left arm (comparison)")
    dialog = asked(user, "Diagnosis…")
    user.field("Precautions", dialog).setPlainText("Shoulder subluxation\nNo lift above 90°")
    user.field("Last baseline day", dialog).setText("17 March")
    user.click(dialog.confirm)
    assert user.reads("Give the last baseline day as", dialog)
    user.field("Last baseline day", dialog).setText("2025-03-17")
    confirm(user, dialog)
    assert (workstation.subject.side, store.subject(subject.code).side) == ("left", "right")

    user.click("Scores…")
    user.settle()
    (listing,) = user.visible(ScoresDialog)
    dialog = asked(user, "Add a score…", listing)
    user.choose(user.field("Arm", dialog), "Right")
    user.field("Date", dialog).setText("2025-04-14")
    user.field("Score", dialog).setText("83")
    user.click(dialog.confirm)
    assert user.reads("a whole number from 0 to 66", dialog)
    user.field("Score", dialog).setText("23")
    confirm(user, dialog)
    user.pick(listing.table, 0)
    dialog = asked(user, "Correct…", listing)
    user.field("Score", dialog).setText("32")
    dialog.why.setText("Digits swapped")
    confirm(user, dialog)
    assert [each.value for each in scores(store, subject)] == [24, 64, 32]
    user.click("Close", listing)

    for panel in ("Calibration", "Game"):
        assert user.reads("Shoulder subluxation · No lift above 90°", user.open(panel))
    results = user.open("Results")
    results.tabs.setCurrentWidget(tab := results.progress)
    user.settle()
    assert tab.topic.value == "Right arm · Clinical scores"
    assert user.reads("+8 since the baseline of 3 Mar 2025, beyond the band")
    drawn = {each.name: each for each in tab.plot.chart().panels[0].series}
    band = drawn["Detectable change (published)"]
    assert (band.low, band.high, drawn["Baseline"].y) == (17.2, 30.8, 24)
    assert drawn["Other arm, 3 Mar"].y == 64
    user.choose("Measures", "Right arm · Reach quality")
    assert user.reads("this patient’s own 3 baseline days")
    user.pick(tab.table, 2)
    user.choose("Measures", "Left arm, comparison")
    assert tab.verdict.text() == "One day only"
