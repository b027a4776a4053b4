"""Get a passphrase from the keyboard or from stdin. Other users can read a command line."""

import getpass
import sys
from argparse import ArgumentParser
from pathlib import Path
from typing import TYPE_CHECKING

from brachia.errors import InputError

if TYPE_CHECKING:
    from brachia.records.transfer.archive import Kind
    from brachia.records.transfer.encryption import Key

UNENCRYPTED = "It holds personal details, and is not encrypted. --encrypt asks for a passphrase."
ENCRYPTED = "It is encrypted. Without the passphrase nobody can open it, so keep that safe."


def add_encrypt(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--encrypt", action="store_true", help="with a passphrase, typed or piped to stdin"
    )


def chosen_key() -> "Key":
    from brachia.records.transfer.encryption import check_passphrase, new_key

    passphrase = _ask("New passphrase: ")
    check_passphrase(passphrase, _ask("The same again: ") if sys.stdin.isatty() else passphrase)
    return new_key(passphrase)


def key_of(path: Path, kind: "Kind") -> "Key | None":
    """None for a file that is not encrypted."""
    from brachia.records.transfer.archive import is_encrypted, unlock

    if not is_encrypted(path, kind):
        return None
    return unlock(path, kind, _ask(f"Passphrase of {path.name}: "))


def _ask(prompt: str) -> str:
    try:
        if sys.stdin.isatty():
            typed = getpass.getpass(prompt)
        else:  # as UTF-8 whatever the locale, so that a script and the window agree
            piped = getattr(sys.stdin, "buffer", None)
            line = piped.readline().decode("utf-8-sig") if piped else sys.stdin.readline()
            typed = line.rstrip("\r\n")
    except EOFError:
        typed = ""
    except UnicodeError as error:
        raise InputError("The passphrase is not UTF-8 text. Save it as that.") from error
    if not typed:
        raise InputError("A passphrase is needed. Type it, or pipe it to stdin.")
    return typed
