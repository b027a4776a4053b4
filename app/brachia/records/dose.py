"""How much therapy was done, and how much a plan asks for."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from brachia.errors import InputError

MOST_MOVEMENTS, MOST_MINUTES, MOST_SESSIONS = 5000, 180, 21


@dataclass(frozen=True)
class Dose:
    movements: int = 0
    seconds: float = 0.0  # active: while the arm moved in play
    unaided: int = 0  # of the movements

    @classmethod
    def total(cls, parts: "Iterable[Dose]") -> "Dose":
        rows = ((each.movements, each.seconds, each.unaided) for each in parts)
        return cls(*map(sum, zip(*rows, strict=True)))

    @property
    def unaided_share(self) -> float | None:
        return self.unaided / self.movements if self.movements else None


@dataclass(frozen=True)
class DoseGoal:
    """For one session. None sets no goal of that kind."""

    movements: int | None = None
    minutes: int | None = None  # of active time
    unaided: float | None = None  # the share of the movements
    sessions_a_week: int = 3

    def check(self) -> None:
        for what, value, most in (
            ("movements", self.movements, MOST_MOVEMENTS),
            ("active minutes", self.minutes, MOST_MINUTES),
            ("sessions a week", self.sessions_a_week, MOST_SESSIONS),
        ):
            if value is not None and not (isinstance(value, int) and 1 <= value <= most):
                raise InputError(
                    f"The goal for {what} must be a whole number from 1 to {most}, not {value}."
                )
        if self.unaided is not None and not 0 < self.unaided <= 1:
            raise InputError(
                f"The goal for unaided movements must be 1 to 100 %, not {self.unaided:.0%}."
            )

    @property
    def weekly(self) -> "DoseGoal":
        times = self.sessions_a_week
        movements, minutes = (each and times * each for each in (self.movements, self.minutes))
        return replace(self, movements=movements, minutes=minutes)

    def met_by(self, dose: Dose) -> bool | None:
        """In all its parts; None if it has none."""
        parts = (
            (dose.movements, self.movements),
            (dose.seconds / 60, self.minutes),
            (dose.unaided_share or 0.0, self.unaided),
        )
        met = [done >= wanted for done, wanted in parts if wanted is not None]
        return all(met) if met else None


NO_GOAL = DoseGoal()
