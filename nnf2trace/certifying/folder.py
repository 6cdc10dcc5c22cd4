"""The folder of a sharded proof. It may hold hours of work, and it may come from someone else."""

import fcntl
import os
import shutil
import stat
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress

from nnf2trace.checking import shards as sharded
from nnf2trace.core.errors import InputError, WrongProof
from nnf2trace.core.formula import Formula
from nnf2trace.core.notices import notify
from nnf2trace.core.runtime.clock import POLL_SECONDS, Clock
from nnf2trace.formats import manifest
from nnf2trace.formats.manifest import Shard
from nnf2trace.formats.output import inherit_access, reporting, write_lines, writing

_DRAFTS = ".drafts-"  # no shard's name starts with a dot


class Folder:
    """Shards are written as drafts and then renamed, which follows no link and leaves no half of a file."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.drafts = os.path.join(name, _DRAFTS + os.urandom(6).hex())

    def path(self, shard: Shard) -> str:
        return os.path.join(self.name, shard.file)

    def draft(self, shard: Shard) -> str:
        return os.path.join(self.drafts, shard.file)

    def size(self, shard: Shard) -> int | None:
        return _size(self.path(shard))

    def has(self, name: str) -> bool:
        return os.path.lexists(os.path.join(self.name, name))

    def read_plan(self, formula: Formula, clock: Clock) -> list[Shard] | None:
        path = os.path.join(self.name, manifest.NAME)
        if _size(path) is None:
            return None
        try:
            shards = sharded.read(formula, self.name, clock)
        except WrongProof as fault:
            raise InputError(f"cannot carry on from here: {fault.message}", fault.file, fault.line) from None
        taken: set[str] = set()
        for shard in shards:
            if shard.file.lower() in taken:  # some file systems ignore case
                raise InputError(f"two cubes have the file {shard.file}; give each its own", path, shard.line)
            taken.add(shard.file.lower())
        return shards

    def write_plan(self, formula: Formula, shards: Sequence[Shard], clock: Clock) -> None:
        with writing(os.path.join(self.name, manifest.NAME)) as write:
            write_lines(manifest.lines(formula, shards), write, clock)

    def keep(self, shard: Shard) -> None:
        """The shard's draft takes its place."""
        path = self.path(shard)
        with reporting(path):
            if self.size(shard) is not None:
                inherit_access(self.draft(shard), os.stat(path))
            os.replace(self.draft(shard), path)

    def remove(self, shard: Shard) -> None:
        with reporting(self.path(shard)), suppress(FileNotFoundError):
            os.remove(self.path(shard))

    def set_aside(self, shard: Shard, reason: str) -> None:
        """A shard that we cannot check may be one that a later release can. A manifest can name any file."""
        path = self.path(shard)
        if not shard.file.endswith(".proof"):
            raise InputError("the manifest has this as a shard, but it does not check; move it away", path)
        with reporting(path):
            os.replace(path, f"{path}.rejected")
        notify(f"{reason}; moved it to {shard.file}.rejected")


def _size(path: str) -> int | None:
    """None if there is no such file."""
    with reporting(path):
        try:
            status = os.lstat(path)
        except FileNotFoundError:
            return None
    if not stat.S_ISREG(status.st_mode):
        what = "a symbolic link" if stat.S_ISLNK(status.st_mode) else "no regular file"
        raise InputError(f"this is {what}, and will not be written to; remove it, or put a copy there", path)
    return status.st_size


@contextmanager
def occupied(name: str, clock: Clock) -> Iterator[Folder]:
    """One run at a time, or each could replace the other's better shards."""
    if os.path.lexists(name) and not os.path.isdir(name):
        raise InputError("a search in cubes writes a folder, and this is none; choose another name", name)
    folder = Folder(name)
    with reporting(name):
        os.makedirs(name, exist_ok=True)
        descriptor = os.open(name, os.O_RDONLY)
    try:
        if _lock(descriptor, name, clock):
            for entry in os.listdir(name):
                if entry.startswith(_DRAFTS):  # of a run that was killed
                    shutil.rmtree(os.path.join(name, entry), ignore_errors=True)
        with reporting(name):
            os.mkdir(folder.drafts, 0o700)
        yield folder
    except InputError as error:
        error.file = error.file and error.file.replace(folder.drafts, os.path.normpath(name))
        raise
    finally:
        shutil.rmtree(folder.drafts, ignore_errors=True)
        os.close(descriptor)


def _lock(descriptor: int, name: str, clock: Clock) -> bool:
    """False on a file system that has no locks."""
    told = False
    while True:
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            if not told:
                notify("waiting for another run to leave it", name)
            told = True
            clock.tick()
            time.sleep(POLL_SECONDS)
        except OSError:
            return False
        else:
            return True
