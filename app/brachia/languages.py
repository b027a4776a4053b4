"""The patient's languages, and phrases put into them.

Qt Linguist's .ts files are read as they are, so there is no compiled copy to go stale.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from xml.etree import ElementTree

from brachia.phrases import Phrase, filled
from brachia_resources import read_text


@dataclass(frozen=True)
class Language:
    name: str
    own_name: str  # which a font must be able to write
    plural_form: Callable[[int], int]  # which of a message's forms goes with a number


ENGLISH = ""  # the source's language, which has no catalogue
# By the code in a subject's record and in the catalogue's name.
LANGUAGES = {
    "zh_CN": Language("Chinese", "简体中文", lambda number: 0),
    "fr": Language("French", "Français", lambda number: number > 1),
    "de": Language("German", "Deutsch", lambda number: number != 1),
    "es": Language("Spanish", "Español", lambda number: number != 1),
}


@cache
def catalogue(language: str) -> dict[str, list[str]]:
    """Each finished message's forms, by its source."""
    found = {}
    root = ElementTree.fromstring(read_text(f"translations/patient_{language}.ts"))
    for message in root.iterfind("context/message"):
        for translation in message.iterfind("translation"):
            forms = [each.text or "" for each in translation.findall("*") or [translation]]
            if all(forms) and "type" not in translation.attrib:
                found[message.findtext("source", "")] = forms
    return found


def translated(text: str, language: str) -> str:
    """Text that is not marked, such as that of another package's exercise, stays as it is."""
    if not isinstance(text, Phrase) or language not in LANGUAGES:
        return text
    forms = catalogue(language).get(text.source)
    if text.number is None:
        pattern = forms[0] if forms else text.source
    elif forms:
        pattern = forms[LANGUAGES[language].plural_form(text.number)]
    else:
        return text
    values = {
        name: translated(value, language) if isinstance(value, str) else value
        for name, value in text.values.items()
    }
    return filled(pattern, text.number, values)


def bilingual(text: str, language: str, separator: str = " · ") -> str:
    """English and then the translation, for what therapist and patient both read."""
    return separator.join(dict.fromkeys([text, translated(text, language)]))
