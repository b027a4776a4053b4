"""Correct a patient's record. Each takes a reason, is logged, and can be taken back by `undo`.

No recording is touched. Figures follow because `Store` lists only what counts, under its present
owner and date. A call corrects all of its `numbers`, or none.
"""

from collections.abc import Iterable
from datetime import date, timedelta

from brachia.errors import InputError
from brachia.records.changes.edits import Correction, Values, correcting, undo
from brachia.records.changes.entries import DATES, TABLES, Kind
from brachia.records.changes.history import OTHER
from brachia.records.dates import day_of, oldest_first, past_day, shifted
from brachia.records.store import CALIBRATION, Store
from brachia.records.subjects import Subject

__all__ = [
    "bring_back",
    "confirm_dates",
    "move",
    "redate",
    "replace_calibration",
    "set_aside",
    "undo",
]


def set_aside(store: Store, kind: Kind, numbers: Iterable[int], why: str) -> None:
    """Leave trials, or sessions with their sets, out of every figure; or withdraw calibrations."""
    verb = "withdrawn" if kind == "calibration" else "set aside"
    with correcting(store, why) as correction:
        for number in numbers:
            row = _found(correction, kind, number)
            if row["aside"]:
                raise InputError(f"{_name(kind, row)} is {verb} already.")
            _mark(correction, kind, row, correction.why)
            correction.log(row["subject_id"], f"{_name(kind, row)} {verb}")


def bring_back(store: Store, kind: Kind, numbers: Iterable[int], why: str) -> None:
    """Let count again what was set aside, withdrawn or replaced."""
    with correcting(store, why) as correction:
        for number in numbers:
            row = _found(correction, kind, number)
            if not row["aside"]:
                raise InputError(f"{_name(kind, row)} counts already.")
            _mark(correction, kind, row, "")
            correction.log(row["subject_id"], f"{_name(kind, row)} brought back")


def move(store: Store, kind: Kind, numbers: Iterable[int], to: Subject, why: str) -> None:
    """Give trials, or sessions with their sets and notes, to another patient.

    A trial leaves its study, and its session unless that goes too. Its figures still rest on the
    lengths that it was recorded with.
    """
    if kind == "calibration":
        raise InputError("A calibration cannot be moved. Withdraw it, and measure the right arm.")
    with correcting(store, why) as correction:
        if not correction.db.execute("SELECT 1 FROM subjects WHERE id = ?", [to.id]).fetchone():
            raise InputError(f"There is no subject {to.code!r} any more. Choose another.")
        for number in numbers:
            row = _found(correction, kind, number)
            if row["subject_id"] == to.id:
                raise InputError(f"{_name(kind, row)} is {to.code}'s already. Choose another.")
            for trial in _trials(correction, kind, row):
                _leave_study(correction, trial)
                correction.update("trials", trial["id"], calibration_id=None)
                _give(correction, "trial", trial, to)
            if kind == "session":
                _give(correction, kind, row, to)
            else:
                correction.delete("session_trials", number)
            name = _name(kind, row)
            arrival = to.id, f"{name} moved here from {OTHER}"
            correction.log(row["subject_id"], f"{name} moved to {OTHER}", arrival)


def redate(store: Store, kind: Kind, numbers: Iterable[int], day: date, why: str) -> None:
    """The time of day is kept. A session takes along the sets that were played on its day."""
    past_day(day)
    with correcting(store, why) as correction:
        for number in numbers:
            row = _found(correction, kind, number)
            before = day_of(row[DATES[kind]])
            _shift(correction, kind, row, day - before)
            if kind == "session":
                correction.update("sessions", number, ended=shifted(row["ended"], day - before))
                last = max(before, day_of(row["ended"] or row["started"]))
                for trial in _trials(correction, kind, row):
                    if before <= day_of(trial["started"]) <= last:
                        _shift(correction, "trial", trial, day - before)
            correction.log(row["subject_id"], f"{_name(kind, row)} redated to {day}")


def confirm_dates(store: Store, kind: Kind, numbers: Iterable[int], why: str) -> None:
    """Answer a query: these dates are right, though they are out of order."""
    with correcting(store, why) as correction:
        for number in numbers:
            row = _found(correction, kind, number)
            _shift(correction, kind, row, timedelta(0))
            correction.log(row["subject_id"], f"{_name(kind, row)} confirmed as rightly dated")


def replace_calibration(store: Store, wrong: int, right: int, why: str) -> None:
    """`right` corrects `wrong`, which is withdrawn. It is no new measurement, so takes its day."""
    with correcting(store, why) as correction:
        old, new = (_found(correction, "calibration", number) for number in (wrong, right))
        standing = _standing_calibrations(correction, old)
        if wrong == right or not {wrong, right} <= set(standing):
            raise InputError(
                f"Calibration {right} cannot replace calibration {wrong}. Choose two of one "
                "patient's arm, neither of them withdrawn."
            )
        correction.update("calibrations", wrong, aside=f"Replaced. {correction.why}")
        if (day := day_of(old["made"])) != day_of(new["made"]):
            # Unchecked, it would stay the newest, whatever was measured between the two.
            overtaken = set(standing[standing.index(wrong) :]) - {wrong, right}
            checked = bool(overtaken or old["date_checked"])
            made = shifted(new["made"], day - day_of(new["made"]))
            correction.update("calibrations", right, made=made, date_checked=int(checked))
        what = f"{_name('calibration', old)} replaced by calibration {right}"
        correction.log(old["subject_id"], what)


def _found(correction: Correction, kind: Kind, number: int) -> Values:
    if (row := correction.row(TABLES[kind], number)) is None:
        raise InputError(f"There is no {kind} {number}. `brachia history CODE` lists a patient's.")
    if any(each["status"] == "recording" for each in _trials(correction, kind, row)):
        raise InputError(f"{_name(kind, row)} is being recorded. End it first.")
    return row


def _name(kind: Kind, row: Values) -> str:
    return f"{kind.capitalize()} {row['id']} of {day_of(row[DATES[kind]])}"


def _trials(correction: Correction, kind: Kind, row: Values) -> list[Values]:
    """A session's sets, or the trial itself."""
    if kind != "session":
        return [row] if kind == "trial" else []
    sets = "SELECT trials.* FROM trials JOIN session_trials ON trial_id = id WHERE session_id = ?"
    return [dict(each) for each in correction.db.execute(sets, [row["id"]])]


def _mark(correction: Correction, kind: Kind, row: Values, aside: str) -> None:
    """A session's set that was set aside for a reason of its own stays so."""
    correction.update(TABLES[kind], row["id"], aside=aside)
    for trial in _trials(correction, kind, row) if kind == "session" else ():
        if trial["aside"] == row["aside"]:
            correction.update("trials", trial["id"], aside=aside)


def _give(correction: Correction, kind: Kind, row: Values, to: Subject) -> None:
    """Reasons that were typed of it may name either patient, so must go when either is erased."""
    aside = row["aside"] and "It was set aside before it was moved."
    correction.update(TABLES[kind], row["id"], subject_id=to.id, aside=aside)
    lines = correction.db.execute(
        "SELECT id FROM changes WHERE subject_id = ? AND other_id IS NULL AND what GLOB ?",
        [row["subject_id"], f"*{kind.capitalize()} {row['id']} of *"],
    )
    for (line,) in lines.fetchall():
        correction.update("changes", line, other_id=to.id)


def _shift(correction: Correction, kind: Kind, row: Values, days: timedelta) -> None:
    dated = {DATES[kind]: shifted(row[DATES[kind]], days)}
    correction.update(TABLES[kind], row["id"], date_checked=1, **dated)


def _leave_study(correction: Correction, trial: Values) -> None:
    """Its slot is free again, and the study's table says that a trial has gone."""
    if link := correction.row("study_trials", trial["id"]):
        correction.delete("study_trials", trial["id"])
        source = {key: trial[key] for key in ("bench", "simulated")}
        correction.add(
            "withdrawals", source | {"study_id": link["study_id"], "subjects": 0, "trials": 1}
        )


def _standing_calibrations(correction: Correction, like: Values) -> list[int]:
    """Of the same patient and arm, oldest first."""
    query = "SELECT * FROM calibrations WHERE subject_id = ? AND aside = ''"
    rows = oldest_first(correction.db.execute(query, [like["subject_id"]]), "made")
    side = CALIBRATION.validate_json(like["content"]).side
    return [row["id"] for row in rows if CALIBRATION.validate_json(row["content"]).side == side]
