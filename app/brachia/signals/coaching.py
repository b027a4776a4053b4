"""How a therapist has any exercise coached: posture cues, a rhythm and the mirror."""

from collections.abc import Set
from dataclasses import dataclass

from brachia.errors import InputError
from brachia.signals.capabilities import Capability

THRESHOLDS = (0.01, 0.3)  # m
TEMPOS = (20, 120)  # beats a minute
MIRRORED = " (mirror)"  # ends the name under which such a trial is stored


@dataclass(frozen=True)
class Coaching:
    """None turns a cue off. Posture is cued only on a bench that sees the trunk."""

    lean: float | None = 0.05  # m by which the chest may come forward
    hike: float | None = 0.03  # m by which the shoulder may rise, beyond what is natural
    tempo: int | None = None  # beats a minute
    mirror: bool = False  # the other arm plays, and is drawn as the treated one

    def __post_init__(self) -> None:
        least, most = THRESHOLDS
        for name, threshold in (("leaning", self.lean), ("hiking the shoulder", self.hike)):
            if threshold is not None and not least <= threshold <= most:
                raise InputError(
                    f"The threshold for {name} must be {1000 * least:g} to {1000 * most:g} mm, "
                    f"not {1000 * threshold:g}."
                )
        if self.tempo is not None and not TEMPOS[0] <= self.tempo <= TEMPOS[1]:
            raise InputError(
                f"A rhythm must be {TEMPOS[0]} to {TEMPOS[1]} beats a minute, not {self.tempo}."
            )

    def trial_name(self, exercise: str) -> str:
        """Mirror therapy is stored apart, so it has a difficulty, levels and bests of its own."""
        return exercise + MIRRORED * self.mirror

    def refusal(self, capabilities: Set[Capability]) -> str:
        """Why this bench cannot give it; empty if it can."""
        if self.mirror and Capability.TRUNK not in capabilities:
            return "Mirror therapy needs motion capture. Use that bench, or turn the mirror off."
        return ""


USUAL_COACHING = Coaching()
