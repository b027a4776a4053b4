"""Which columns of a TRC file are which marker's, however its writer spaced them."""

import re
from collections.abc import Iterator

from brachia.motion.text import Row, Sheet

TWO_NUMBERS = re.compile(r"[.,]\d+ +[-+\d]")


def words(row: Row) -> Row:
    """Split at every run of tabs or spaces."""
    return Row(row.line, " ".join(row.cells).split())


def single_spaced(names: Row) -> Row:
    """The row of names, with Frame# and Time as its first two cells if it has them at all."""
    if names.keys[:2] == ["frame", "time"]:
        return names
    if not any(names.cells[1::2]) and names.keys[:3:2] == ["frame", "time"]:
        return Row(names.line, names.cells[::2])
    filled = Row(names.line, [cell for cell in names.cells if cell])
    return filled if filled.keys[:2] == ["frame", "time"] else words(names)


def is_padded(data: list[Row]) -> bool:
    """Whether most rows would fall into markers only without their extra separators."""

    def padded(row: Row) -> bool:
        thirds = (row.cells[start : start + 3] for start in range(2, len(row.cells), 3))
        ragged = any(any(third) and not all(third) for third in thirds)
        uneven = ragged or not row.cell(0) or any(map(TWO_NUMBERS.search, row.cells))
        return uneven and len(words(row).cells) % 3 == 2

    return 2 * sum(map(padded, data)) > len(data)


def closed_up(sheet: Sheet, rows: Iterator[Row], width: int) -> Iterator[Row]:
    """Padded rows without their padding. `width` is that of a full row."""
    for row in rows:
        if len((bare := words(row)).cells) >= width:
            yield bare
        elif not any(row.cells[1::2]):
            yield Row(row.line, row.cells[::2])
        else:
            raise sheet.error(
                row.line,
                "the row is short, and its uneven spacing hides which marker is missing. Write "
                "NaN in gaps, or save the file with one tab between columns.",
            )


def marker_columns(names: Row, slots: int) -> list[tuple[str, int]]:
    """Each marker's x column, where the data have room for `slots` markers.

    A name stands above its x, unless the names are merely listed. Three columns with no name are
    a marker all the same.
    """
    named = {column: name for column, name in enumerate(names.cells) if name and column > 1}
    above = all(column % 3 == 2 for column in named)
    if above and len(named) < slots:
        return [(name, column) for column, name in named.items()]
    return [(name, 2 + 3 * index) for index, name in enumerate(named.values())]
