"""Tables of text as people save them. Every reader of a text file starts here."""

import codecs
import csv
import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from os import PathLike
from pathlib import Path

import numpy as np

from brachia.arrays import Array
from brachia.errors import InputError
from brachia.memory import check_memory

FilePath = str | PathLike[str]

MAX_BYTES = 2**31
MEMORY_PER_BYTE = 8  # of a file, at the peak of reading it
SHORTER = "Export it in shorter parts, or with fewer markers."
HEADER_LINES = 200  # how far down a header is looked for
BLOCK = 4096  # rows converted at a time, to bound the memory held as strings
GAPS = frozenset(
    {"", "nan", "na", "n/a", "#n/a", "null", "none", "-", "–", "—"}
    | {"-1.#ind", "1.#qnan", "-1.#qnan", "-nan(ind)"}  # NaN, as C prints it on Windows
)
MCAP = b"\x89MCAP0\r\n"  # begins and ends a trial's own recording
NO_ROW = ("# ", "```")  # a comment, or the fence around a pasted table
SUMMARIES = frozenset({"total", "totals", "sum", "mean", "average"})  # a spreadsheet's last rows
MOST_CELL_LINES = 10  # of a quoted remark
BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
FRACTION = re.compile(r"\S*\d([,.])\d+(e\S+| ?(°|º|deg\w*))?", re.IGNORECASE)
SPACED = re.compile(r" *([+-]?\d{1,20}([.,]\d{0,20})?(e[+-]?\d+)? +){4}", re.IGNORECASE)
OPEN_QUOTE = re.compile(r'(^|[,;\t])"[^"]+$')
NEGATIVE = re.compile(r"\((\d[^()]*)\)|(\d[^-]*)-")  # as accountants write it
SWAP_MARKS = str.maketrans(",.", ".,")
NUMBER = {
    mark: re.compile(
        rf"[+-]?(\d*|[1-9]\d{{0,2}}([{group}'’ \xa0\u202f]\d{{3}})+)(\{mark}\d*)?(e[+-]?\d+)?"
    )
    for mark, group in ((".", ","), (",", "."))
}


def read_bytes(path: Path, limit: int = -1) -> bytes:
    try:
        if limit < 0:
            if (size := path.stat().st_size) > MAX_BYTES:
                raise InputError(f"{path.name} is larger than the limit of 2 GiB. {SHORTER}")
            check_memory(path.name, MEMORY_PER_BYTE * size, SHORTER)
        with path.open("rb") as file:
            data = file.read(limit)
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}. Check the path.") from error
    if not data or (limit < 0 and data.isspace()):
        raise InputError(f"{path.name} is empty. Export it again.")
    return data


def read_text(path: Path) -> str:
    if (start := read_bytes(path, 400)).startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise InputError(f"{path.name} is a spreadsheet or an archive. Save the table as CSV.")
    if start.startswith(MCAP):
        raise _own_recording(path)
    data = read_bytes(path)
    encoding = next((name for mark, name in BYTE_ORDER_MARKS if data.startswith(mark)), None)
    if encoding is None and start.count(0) > len(start) / 3:
        encoding = "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            raise InputError(
                f"{path.name} is cut short or is not text. Export it again."
            ) from error
        # A legacy code page can change accented names, but never a number.
        text = data.decode("cp1252", errors="replace")
    if "\0" in text:  # a fixed-width export pads its names
        text = re.sub(r"(?<=[^\W\d])\0+(?=[,;\t\r\n\"])", "", text)
    if re.search(r"[\x00-\x08\x0e-\x19]", text[:4096]):
        raise InputError(f"{path.name} is not a text file. Check it, or export it again.")
    return unicodedata.normalize("NFC", text.replace("\ufeff", "").rstrip("\x1a"))


def _own_recording(path: Path) -> InputError:
    with path.open("rb") as file:
        file.seek(-len(MCAP), 2)
        cut = "" if file.tell() and file.read() == MCAP else ", cut off before its end,"
    return InputError(
        f"{path.name} is a trial's own recording{cut} and no marker file. Restore its backup, or "
        "export the trial as TRC and import that."
    )


@dataclass(frozen=True)
class Row:
    line: int  # counted from 1
    cells: list[str]

    def cell(self, index: int) -> str:
        return self.cells[index] if index < len(self.cells) else ""

    @property
    def keys(self) -> list[str]:
        """The cells, in the form in which names are compared."""
        return [fold(cell) for cell in self.cells]


def fold(name: str) -> str:
    """`Shoulder X`, `shoulder.x` and `SHOULDER_X` are one name."""
    return re.sub(r"[\W_]+", "", name).casefold()


class Sheet:
    """A delimited text file, whatever its encoding, delimiter, decimal mark and line ends."""

    def __init__(self, path: FilePath) -> None:
        self.path = Path(path)
        text = read_text(self.path)
        self._lines = re.split(r"\r{0,2}\n|\r", text)
        if '"' in text:
            _join_quoted(self._lines)
        sample = [line for line in self._lines[: 2 * HEADER_LINES] if line.strip()][-50:]
        self._delimiter = _delimiter(sample)
        cells = [cell[:40] for line in sample for cell in self._split(line, 0)[:1000]]
        marks = [match[1] for cell in cells if (match := FRACTION.fullmatch(cell))]
        self._decimal = "," if marks.count(",") > marks.count(".") else "."
        self.head = list(islice(self.rows(), HEADER_LINES))

    def error(self, line: int | None, message: str) -> InputError:
        where = f"{self.path.name}, line {line}" if line else self.path.name
        return InputError(f"{where}: {message}")

    def rows(self, after: int = 0) -> Iterator[Row]:
        """The rows below line `after` that are not blank, a comment or a total."""
        for index in range(after, len(self._lines)):
            line = self._lines[index]
            if line.startswith(NO_ROW) or not any(cells := self._split(line, index + 1)):
                continue
            if cells[0].casefold() not in SUMMARIES:
                yield Row(index + 1, cells)

    def find(self, *keys: str) -> Row | None:
        """The first row that holds all these names."""
        return next((row for row in self.head if set(keys) <= set(row.keys)), None)

    def opening(self, *keys: str) -> Row | None:
        """The first row, however far down, whose first cell is one of these names."""
        for index, line in enumerate(self._lines):
            first = line[:60].partition(self._delimiter)[0]
            if not first[:1].isdigit() and fold(first) in keys:
                row = Row(index + 1, self._split(line, index + 1))
                if fold(row.cell(0)) in keys:
                    return row
        return None

    def number(self, row: Row, index: int, name: str = "") -> float:
        """A cell's value; NaN for a gap."""
        text = unicodedata.normalize("NFKC", row.cell(index)).casefold()
        text = text.replace("−", "-").lstrip("'=").strip('"')
        if text in GAPS or text.rstrip("0") in GAPS - {"", "-"}:
            return np.nan
        if match := NEGATIVE.fullmatch(text):
            text = f"-{match[1] or match[2]}"
        if NUMBER[self._decimal].fullmatch(text) and re.match(r"[^e]*\d", text):
            value = float(re.sub(rf"[^\de+\-{self._decimal}]", "", text).replace(",", "."))
            if np.isfinite(value):
                return value
        raise self.error(
            row.line,
            f"{row.cell(index)[:40]!r} in {name or f'column {index + 1}'} is not a number with "
            f"{self._decimal!r} as its decimal mark. Correct it, or empty the cell for a gap.",
        )

    def numbers(self, rows: Iterator[Row], columns: Sequence[int]) -> tuple[Array, Array]:
        """The given columns as a table, and each row's line. Cells left off a row are gaps."""
        blocks, lines, widths = [], [], []
        tail: list[Row] = []
        while block := list(islice(rows, BLOCK)):
            blocks.append(self._convert(block, columns))
            lines += [row.line for row in block]
            widths += [len(row.cells) for row in block]
            tail = (tail + block)[-20:]
        if not blocks:
            raise self.error(None, "there are no rows of data below the header. Export it again.")
        if self._cut_short(tail, min(widths[:-1], default=0), max(columns)):
            raise self.error(
                lines[-1],
                "the file ends in mid-row, as if cut off. Copy or export it again, or delete "
                "that line.",
            )
        return np.concatenate(blocks), np.array(lines)

    def _split(self, line: str, number: int) -> list[str]:
        delimiter = "\t" if self._delimiter == " " and "\t" in line.strip() else self._delimiter
        if '"' not in line:
            return [cell.strip() for cell in line.split(delimiter)]
        try:
            cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
        except csv.Error as error:
            raise self.error(number, f"this is not a row of a table ({error}).") from error
        return [cell.strip() for cell in cells]

    def _convert(self, block: list[Row], columns: Sequence[int]) -> Array:
        table, width = np.empty((len(block), len(columns))), max(columns) + 1
        for out, row in zip(table, block, strict=True):
            plain = self._plain(row.cells + [""] * (width - len(row.cells)), columns)
            out[:] = plain or [self.number(row, column) for column in columns]
        for index, column in np.argwhere(np.isinf(table)):
            self.number(block[index], columns[column])  # raises, naming the cell
        return table

    def _plain(self, cells: list[str], columns: Sequence[int]) -> list[float] | None:
        """The quick way, for a row of plain numbers and gaps; None for any other."""
        if self._decimal == ",":  # a point becomes a comma, and so goes the slow way
            cells = [cell.translate(SWAP_MARKS) for cell in cells]
        try:
            return [float(cells[column] or "nan") for column in columns]
        except ValueError:
            return None

    def _cut_short(self, tail: list[Row], narrowest: int, last_column: int) -> bool:
        """Whether the last row has fewer cells, or its last cell fewer digits, than all others."""
        *others, last = tail
        if len(last.cells) < narrowest and len(last.cells) <= last_column:
            return True
        if last.line < len(self._lines) or len(last.cells) > last_column + 1:
            return False
        if last.cell(last_column - 1).casefold() in GAPS:  # the whole point is a gap
            return False
        cells = [cell for row in others if (cell := row.cell(last_column)).casefold() not in GAPS]
        usual = {len(cell.partition(self._decimal)[2]) for cell in cells}
        final = len(last.cell(last_column).partition(self._decimal)[2])
        return len(cells) >= 10 and len(usual) == 1 and final < min(usual)


def _delimiter(sample: list[str]) -> str:
    counts = {" ": sum(bool(SPACED.match(line)) for line in sample)}
    counts |= {mark: sum(mark in line for line in sample) for mark in "\t;|,"}
    most = (mark for mark, count in counts.items() if 2 * count > len(sample))
    return next(most, " " if counts[" "] else ",")


def _join_quoted(lines: list[str]) -> None:
    """Bring a quoted cell's line breaks onto its first line. The lines keep their numbers."""
    for start, line in enumerate(lines):
        if line.count('"') % 2 and OPEN_QUOTE.search(line):
            below = range(start + 1, min(start + MOST_CELL_LINES, len(lines)))
            if end := next((index + 1 for index in below if lines[index].count('"') % 2), 0):
                lines[start:end] = [" ".join(lines[start:end]), *[""] * (end - start - 1)]
