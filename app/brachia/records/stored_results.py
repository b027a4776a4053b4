"""A trial's results as the database keeps them: JSON that begins with its own checksum.

Damaged results read as None, so they are worked out again. Older ones have no checksum.
"""

import re
import zlib

from pydantic import ConfigDict, TypeAdapter

from brachia.records.trials import MeasuredReach, Results

RESULTS = TypeAdapter(Results)
REACHES = TypeAdapter(tuple[MeasuredReach, ...], config=ConfigDict(ser_json_inf_nan="constants"))
CHECKED = re.compile(r'\{"crc32":([0-9]+),')
AROUND_REACHES = '{"reaches":', "}"


def results_text(results: Results) -> str:
    """Without the reaches."""
    return _with_checksum(RESULTS.dump_json(results, exclude={"reaches"}).decode())


def reaches_text(reaches: tuple[MeasuredReach, ...]) -> str:
    return _with_checksum(REACHES.dump_json(reaches).decode().join(AROUND_REACHES))


def read_results(stored: object) -> Results | None:
    try:
        return RESULTS.validate_json(_checked(stored)) if stored else None
    except ValueError:
        return None


def read_reaches(stored: object) -> tuple[MeasuredReach, ...] | None:
    before, after = AROUND_REACHES
    try:
        return REACHES.validate_json(_checked(stored).removeprefix(before).removesuffix(after))
    except ValueError:
        return None


def _with_checksum(text: str) -> str:
    return f'{{"crc32":{zlib.crc32(text.encode())},{text[1:]}'


def _checked(stored: object) -> str:
    if not isinstance(stored, str):
        raise ValueError("it is not text")
    if not (found := CHECKED.match(stored)):
        return stored
    if zlib.crc32((text := "{" + stored[found.end() :]).encode()) != int(found[1]):
        raise ValueError("it fails its checksum")
    return text
