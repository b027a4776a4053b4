"""A user's text, made fit for a file name on any system."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from itertools import chain, count

LONGEST = 32


def labels(texts: Iterable[str], fallback: str) -> dict[str, str]:
    """Letters and digits, distinct even where case is ignored.

    Text that is a label already keeps it. Of the rest, the first to come gets the plain label,
    and later ones end in x2, x3 and so on.
    """
    cleaned = {text: _cleaned(text) or fallback for text in texts}
    found, taken, numbers = {}, set(), {label.lower(): count(2) for label in cleaned.values()}
    for text in sorted(cleaned, key=lambda text: cleaned[text] != text):
        plain = cleaned[text]
        numbered = (f"{plain}x{number}" for number in numbers[plain.lower()])
        found[text] = next(each for each in chain([plain], numbered) if each.lower() not in taken)
        taken.add(found[text].lower())
    return found


def possible_labels(text: str, fallback: str) -> Iterator[str]:
    """The plain one, and then the numbered ones without end."""
    plain = _cleaned(text) or fallback
    return chain([plain], (f"{plain}x{number}" for number in count(2)))


def _cleaned(text: str) -> str:
    words = unicodedata.normalize("NFKD", text).split()
    joined = "".join(words[:1] + [word[:1].upper() + word[1:] for word in words[1:]])
    return re.sub("[^A-Za-z0-9]", "", joined)[:LONGEST]
