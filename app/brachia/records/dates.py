"""Which record came first, when the computer's clock may have been wrong."""

import sqlite3
from collections.abc import Iterable
from datetime import date, timedelta

from brachia.errors import InputError

EARLIEST = date(1971, 1, 1)


def oldest_first(rows: Iterable[sqlite3.Row], column: str) -> list[sqlite3.Row]:
    """In the order that they were stored, but that one with `date_checked` goes by its date.

    So a wrong clock cannot put an older calibration or difficulty back into use.
    """
    latest, today, placed = "", date.today().isoformat(), []
    for row in sorted(rows, key=lambda row: row["id"]):
        day = row[column][:10]
        possible = day <= today
        latest = max(latest, day) if possible else latest
        placed.append((day if possible and row["date_checked"] else latest, row))
    return [row for _, row in sorted(placed, key=lambda pair: pair[0])]


def day_of(timestamp: str) -> date:
    """By the clinic's own clock."""
    return date.fromisoformat(timestamp[:10])


def shifted(timestamp: str, days: timedelta) -> str:
    """The same time of day, and the same UTC offset. An empty one stays empty."""
    return timestamp and f"{day_of(timestamp) + days}{timestamp[10:]}"


def typed_day(text: str) -> date:
    try:
        day = date.fromisoformat(text.strip())
    except ValueError as error:
        raise InputError(f"{text!r} is no date. Give the day as 2025-03-24.") from error
    return past_day(day)


def past_day(day: date) -> date:
    if not EARLIEST <= day <= date.today():
        raise InputError(
            f"Nothing was recorded on {day}. Give a day between 1971 and today, which by this "
            f"computer's clock is {date.today()}."
        )
    return day
