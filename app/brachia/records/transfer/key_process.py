"""Lock or unlock a key with a passphrase. `encryption` runs this file as a process of its own.

scrypt takes a second or two by design, and pyrage stops every other thread meanwhile.
"""

import sys

REFUSED = 3  # the exit status for a key that does not unlock


def main() -> int:
    """stdin has three lines: the action, and in hexadecimal the data and the passphrase."""
    import pyrage

    action, data, passphrase = sys.stdin.read().splitlines()
    work = {"lock": pyrage.passphrase.encrypt, "unlock": pyrage.passphrase.decrypt}[action]
    try:
        print(work(bytes.fromhex(data), bytes.fromhex(passphrase).decode()).hex())
    except pyrage.DecryptError as error:
        print(error, file=sys.stderr)
        return REFUSED
    return 0


if __name__ == "__main__":
    sys.exit(main())
