"""How far a patient has come in one game. It is worked out from their sets, and never stored."""

from dataclasses import dataclass, field
from math import isqrt

FIRST_LEVEL = 50  # stars to level 2; each level after takes that many more than the last


@dataclass(frozen=True)
class Standing:
    """Stars are never taken away, so a level is never lost, whatever the difficulty does."""

    stars: int = 0
    bests: dict[int, int] = field(default_factory=dict)  # the most in one set, by its tries

    @property
    def level(self) -> int:
        return (1 + isqrt(1 + 8 * (self.stars // FIRST_LEVEL))) // 2

    def after(self, stars: int, tries: int | None = None) -> "Standing":
        """With one more set. Without its `tries`, it is no candidate for a best."""
        if tries is None:
            return Standing(self.stars + stars, self.bests)
        best = max(stars, self.bests.get(tries, 0))
        return Standing(self.stars + stars, self.bests | {tries: best})
