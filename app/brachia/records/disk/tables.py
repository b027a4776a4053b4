"""Delimited text in UTF-8, in which a user's text stays text."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from math import isfinite
from pathlib import Path

import numpy as np

from brachia.arrays import Array
from brachia.motion.text import FilePath
from brachia.records.disk.writing import whole_file

FORMULA = re.compile(r"\s*[=+\-@]|[\t\r]")  # how a cell begins that a spreadsheet would run
BLOCK = 4096  # rows that are formatted at once

Rows = Iterable[Iterable[object]]


@dataclass(frozen=True)
class Dialect:
    delimiter: str
    missing: str  # stands for None, NaN and empty text

    def line(self, row: Iterable[object]) -> str:
        return self.delimiter.join(map(self._cell, row)) + "\n"

    def append(self, path: Path, rows: Rows) -> None:
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("a", encoding="utf-8", errors="replace", newline="") as file:
            file.writelines(map(self.line, rows))

    def append_numbers(
        self, path: Path, columns: Sequence[Array], formats: Sequence[str], lead: Sequence = ()
    ) -> None:
        """A `%` format for each column. The cells of `lead` begin every row."""
        start = self.line([*lead, 0])[:-2]
        pattern = self.delimiter.join(formats) + "\n"
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("a", encoding="utf-8", errors="replace", newline="") as file:
            for at in range(0, len(columns[0]), BLOCK):
                block = np.column_stack([column[at : at + BLOCK] for column in columns])
                text = pattern * len(block) % tuple(block.ravel().tolist())
                lines = text.replace("nan", self.missing).splitlines(keepends=True)
                file.write(start + start.join(lines))

    def _cell(self, value: object) -> str:
        if isinstance(value, bool | np.bool_):
            return "true" if value else "false"
        if isinstance(value, int | np.integer):
            return str(value)
        if isinstance(value, float | np.floating):
            return f"{value:z.10g}" if isfinite(value) else self.missing
        text = "" if value is None else str(value)
        if self.delimiter == "\t":  # few readers of TSV know about quoting
            text = " ".join(text.replace('"', "'").split())
        if FORMULA.match(text):
            text = "'" + text
        # Where the comma is the decimal mark, spreadsheets split at semicolons.
        if self.delimiter == "," and re.search(r'[",;\t\r\n]', text):
            text = '"' + text.replace('"', '""') + '"'
        return text or self.missing


CSV, TSV = Dialect(",", ""), Dialect("\t", "n/a")


def save_table(path: FilePath, header: Sequence[str], rows: Rows) -> None:
    """As CSV. Give numbers as numbers: text that begins with = + - or @ gets an apostrophe."""
    with whole_file(path) as file:
        file.writelines(CSV.line(row).encode(errors="replace") for row in (header, *rows))
