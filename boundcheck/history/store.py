"""A history's folder. All is in one file, which is replaced in one step or not at all.

The file is JSON under gzip, whose checksum shows damage. Each format only adds fields with defaults.
"""

import contextlib
import gzip
import os
import zlib
from collections.abc import Iterator
from pathlib import Path

import msgspec
from filelock import FileLock, Timeout
from msgspec import Struct

from boundcheck.errors import InputError
from boundcheck.measuring.earlier import Pool
from boundcheck.results import Calibration, ClaimResult, Run

FORMAT = 1
FILE = "history.json.gz"
_DRAFT, _LOCK = ".history-draft", ".history-lock"
_UNTOUCHED = "It was left as it is; restore it, or name another folder"


class Gathered(Struct, frozen=True, kw_only=True):
    """What one version of a claim's code has given."""

    code: str = ""  # a digest
    inputs: list[tuple[str, str]] = []  # the files that were read in a job, with their digests
    seeds: list[int] = []
    pools: dict[str, Pool] = {}
    bound: str = ""  # a digest; the rest holds for this bound only
    searched: dict[int, int] = {}  # the number of random cases, by seed
    libraries: str = ""  # a digest; the exact values hold for these libraries only
    exact: str = "{}"  # the measurements that need no seed, as JSON that may hold Infinity
    computed: str = ""  # when


class Entry(Struct, frozen=True, kw_only=True):
    """One claim."""

    result: ClaimResult | None = None  # of its last run; null once it is gone
    night: int = 0  # that run's index
    code: str = ""  # in that run, which may have failed and gathered nothing
    gathered: Gathered = Gathered()
    counterexamples: dict[str, tuple[str, str]] = {}  # to digests of the statement and the code
    marks: dict[int, tuple[str, float | None]] = {}  # by night: the label and the intervals' width


class Night(Struct, frozen=True, kw_only=True):
    run: Run
    libraries: dict[str, str]
    calibrated: str = ""  # when the calibration in its report began


class Track(Struct, frozen=True, kw_only=True):
    """The runs with one profile, and one choice of sizes and parameters."""

    nights: list[Night] = []
    entries: dict[str, Entry] = {}

    def __post_init__(self) -> None:
        if not all(0 <= entry.night < len(self.nights) for entry in self.entries.values()):
            raise ValueError("a claim's last night is missing")


class History(Struct, frozen=True, kw_only=True):
    format: int
    tracks: dict[str, Track]
    calibration: Calibration | None = None
    calibration_of: str = ""  # a digest of its code, libraries and options


class _Numbered(Struct):
    format: int


@contextlib.contextmanager
def locked(folder: Path) -> Iterator[None]:
    """To be held from reading to writing. The lock ends with the process, however that ends."""
    _refuse_foreign(folder)
    lock = FileLock(folder / _LOCK, blocking=False)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        lock.acquire()
    except Timeout:
        raise InputError(f"another run is using the history {folder}; wait for it") from None
    except OSError as error:
        raise InputError(f"cannot write to the history {folder}: {error.strerror}") from None
    try:
        yield
    finally:
        lock.release()


def _refuse_foreign(folder: Path) -> None:
    if folder.is_dir() and not os.path.lexists(folder / FILE):
        if others := sorted(path.name for path in folder.glob("[!.]*")):
            raise InputError(
                f"{folder} is no history: it has {others[0]} and no {FILE}. Name a new or empty folder"
            )
    elif folder.exists() and not folder.is_dir():
        raise InputError(f"{folder} is a file, and a history is a folder")


def read(folder: Path) -> History:
    path = folder / FILE
    if not os.path.lexists(path):
        return History(format=FORMAT, tracks={})
    try:
        text = gzip.decompress(path.read_bytes())
        if (version := msgspec.json.decode(text, type=_Numbered).format) <= FORMAT:
            return msgspec.json.decode(text, type=History)
    except (gzip.BadGzipFile, EOFError, zlib.error, msgspec.DecodeError, UnicodeError) as error:
        raise InputError(f"{path} is damaged or is no history ({error}). {_UNTOUCHED}") from None
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    raise InputError(
        f"{path} has format {version}, newer than the format {FORMAT} that this version reads; "
        "upgrade boundcheck"
    )


def write(folder: Path, history: History) -> None:
    draft, text = folder / _DRAFT, msgspec.json.encode(history)
    msgspec.json.decode(text, type=History)  # better to fail now than to be refused ever after
    try:
        with draft.open("wb") as file:
            file.write(gzip.compress(text, compresslevel=3))
            file.flush()
            os.fsync(file.fileno())
        draft.replace(folder / FILE)
    except OSError as error:
        raise OSError(
            f"cannot write the history {folder}: {error.strerror}; it is as it was"
        ) from error
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()
