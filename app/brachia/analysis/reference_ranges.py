"""What healthy people's reaches and drinks measure, in public recordings."""

import json
from dataclasses import dataclass
from functools import cache
from typing import Any, Literal

from brachia.analysis.reach_measures import Measure
from brachia_resources import read_text

RESOURCE = "reference-ranges.json"
CAUTION = "A reference and not a diagnosis."
Movement = Literal["reaching", "drinking"]


@dataclass(frozen=True)
class ReferenceRange:
    """Of each person's mean, in the measure's SI unit. So few people give no percentiles."""

    lowest: float
    median: float
    highest: float
    people: int
    conditions: str  # what they did, which a patient's task may not match
    credit: str

    def span(self, measure: Measure) -> str:
        low = measure.text(self.lowest).removesuffix(measure.unit).strip()
        return f"{low} to {measure.text(self.highest)}"

    def text(self, measure: Measure) -> str:
        return f"{self.people} healthy adults: {self.span(measure)}, {self.conditions}. {CAUTION}"


def reference_range(movement: Movement, measure: str) -> ReferenceRange | None:
    """`measure` is a key of MEASURES or DRINK_MEASURES. None if the recordings cannot give it."""
    kept = _kept()
    if not (found := kept[movement]["measures"].get(measure)):
        return None
    return ReferenceRange(**found, conditions=kept[movement]["conditions"], credit=kept["credit"])


@cache
def _kept() -> Any:
    return json.loads(read_text(RESOURCE))
