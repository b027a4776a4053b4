"""Put a backup in the data folder's place, once all of it has been unpacked and checked."""

from dataclasses import dataclass
from pathlib import Path

from brachia.motion.text import FilePath
from brachia.records.disk.writing import Progress, unwatched
from brachia.records.transfer.archive import BACKUP, opened, unpacking
from brachia.records.transfer.backup import Backup
from brachia.records.transfer.encryption import Key
from brachia.records.transfer.replacing import put_in_place


@dataclass(frozen=True)
class Restored:
    backup: Backup
    replaced: Path  # what was there before: a data folder, which --data opens


def inspect_backup(path: FilePath, key: Key | None = None) -> Backup:
    """What the backup says that it holds. It is quick, for asking before a restore."""
    with opened(path, BACKUP, key) as archive:
        return archive.summary(Backup)


def restore(
    folder: Path, path: FilePath, progress: Progress = unwatched, key: Key | None = None
) -> Restored:
    """The caller holds `claim_folder`, and afterwards forgets all that it had read of the data.

    It takes a folder and not a Store, since a damaged database opens as none.
    """
    with unpacking(folder, path, BACKUP, key) as (archive, staged):
        backup = archive.summary(Backup)
        archive.unpack(staged, progress)
        return Restored(backup, put_in_place(folder, staged))
