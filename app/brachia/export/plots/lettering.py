"""Fonts for any script, and text cut to a width."""

import logging
import unicodedata
from bisect import bisect_right

from matplotlib import font_manager
from matplotlib.font_manager import FontProperties, fontManager, get_font
from matplotlib.textpath import text_to_path

MM_PER_POINT = 25.4 / 72
USUAL = "DejaVu Sans"  # it comes with matplotlib
LONGEST_LINE = 240  # characters; more never fit across a page
NO_GLYPH = "□"


class Lettering:
    """It takes on the computer's other fonts as a text needs them."""

    def __init__(self) -> None:
        self._families = [USUAL]
        self._known, self._bold = _characters(USUAL), _characters(USUAL, "bold")
        self.missing: set[str] = set()  # what no font has

    def font(self, text: str, size: float, bold: bool = False) -> FontProperties:
        """Fonts of other scripts often have no bold, so their text stays regular."""
        if bold and set(text) <= self._bold:
            return FontProperties(family=[USUAL], size=size, weight="bold")
        return FontProperties(family=list(self._families), size=size, weight="normal")

    def printable(self, text: str) -> str:
        """On one line, with a box for each character that cannot be drawn."""
        text = unicodedata.normalize("NFC", " ".join(text.split()))
        text = "".join(c for c in text if unicodedata.category(c) not in ("Cc", "Cs"))
        if wanted := set(text) - self._known - self.missing:
            self._find(wanted)
        return "".join(NO_GLYPH if c in self.missing else c for c in text)

    def width(self, text: str, size: float, bold: bool = False) -> float:
        """mm, of printable text."""
        font = self.font(text, size, bold)
        return MM_PER_POINT * text_to_path.get_text_width_height_descent(text, font, False)[0]

    def shortened(self, text: str, width: float, size: float, bold: bool = False) -> str:
        text = self.printable(text)[:LONGEST_LINE]
        if self.width(text, size, bold) <= width:
            return text
        return text[: self._fitting(text, width - self.width("…", size, bold), size, bold)] + "…"

    def wrapped(self, text: str, width: float, size: float, most: int) -> tuple[list[str], bool]:
        """At most so many lines, and whether they hold all of the text."""
        lines: list[str] = []
        for paragraph in text.splitlines():
            rest = self.printable(paragraph)
            while rest:
                if len(lines) == most:
                    return lines, False
                end = self._fitting(rest[:LONGEST_LINE], width, size, False)
                if end < len(rest) and (space := rest.rfind(" ", 0, end + 1)) > 0:
                    end = space
                lines.append(rest[:end])
                rest = rest[end:].lstrip()
        return lines, True

    def remarks(self, what: str) -> list[str]:
        """For the user, once `what`, such as "report", is drawn."""
        if missing := "".join(sorted(self.missing)[:12]):
            return [
                f"No font on this computer has {missing}, so the {what} shows {NO_GLYPH} instead. "
                "Install a font for that script, such as Noto Sans, and save it again."
            ]
        return []

    def _fitting(self, text: str, width: float, size: float, bold: bool) -> int:
        """How many characters fit; at least one, so that wrapping always moves on."""
        if self.width(text, size, bold) <= width:
            return len(text)
        ends = range(1, len(text))
        return max(1, bisect_right(ends, width, key=lambda n: self.width(text[:n], size, bold)))

    def _find(self, wanted: set[str]) -> None:
        _notice_new_fonts()
        # matplotlib's Last Resort font answers for every character, with a placeholder.
        regular = (each.name for each in fontManager.ttflist if each.weight == 400)
        names = {name for name in regular if not name.startswith(("Last Resort", USUAL))}
        for name in sorted(names, key=lambda name: ("Sans" not in name, name)):
            if wanted & (has := _characters(name)):
                self._families.append(name)
                self._known |= has
                if not (wanted := wanted - has):
                    return
        self.missing |= wanted


def _characters(family: str, weight: str = "normal") -> set[str]:
    path = fontManager.findfont(FontProperties(family=[family], weight=weight))
    return set(map(chr, get_font(path).get_charmap()))


def _notice_new_fonts() -> None:
    """matplotlib lists the fonts once, and never sees one that is installed later."""
    listed = {each.fname for each in fontManager.ttflist}
    for path in set(font_manager.findSystemFonts()) - listed:
        try:
            fontManager.addfont(path)
        except (OSError, RuntimeError) as error:  # such as a font of bitmaps
            logging.getLogger(__name__).info("The font %s cannot be used: %s", path, error)
