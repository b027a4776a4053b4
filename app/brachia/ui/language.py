"""Which language the patient's screen is in, and whether this computer can write it."""

from functools import cache

from PySide6.QtGui import QFontMetrics, QGuiApplication

from brachia.languages import ENGLISH, LANGUAGES
from brachia.records.subjects import Subject


@cache
def has_font(language: str) -> bool:
    metrics = QFontMetrics(QGuiApplication.font())  # which looks in the fallback fonts too
    return all(metrics.inFontUcs4(ord(letter)) for letter in LANGUAGES[language].own_name)


def language_of(subject: Subject | None) -> str:
    """Without a font it is English, which someone in the room can read, and not empty boxes."""
    language = subject.language if subject else ENGLISH
    return language if language in LANGUAGES and has_font(language) else ENGLISH
