"""The output folder: one run at a time, and no file replaced until all the new ones are written."""

import contextlib
import json
import os
import re
import shutil
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

import msgspec
from filelock import FileLock, Timeout

from boundcheck.commands.ownership import MANIFEST, REPORT, Folder
from boundcheck.declaring.discovery import PassedOver, shown
from boundcheck.declaring.paper import Paper
from boundcheck.errors import InputError
from boundcheck.results import Calibration, Results, encode
from boundcheck.results.run import NotImported

if TYPE_CHECKING:
    from boundcheck.report import Drawn

CALIBRATION = "calibration.json"
Record = TypeVar("Record", bound=msgspec.Struct)


@contextlib.contextmanager
def locked(out: Path) -> Iterator[None]:
    """The lock is the operating system's, so it ends with the process, however that ends."""
    lock = FileLock(out / ".boundcheck-lock", blocking=False)
    try:
        out.mkdir(parents=True, exist_ok=True)
        lock.acquire()
    except Timeout:
        raise InputError(
            f"another run is writing to {out}; wait for it, or choose another folder"
        ) from None
    except OSError as error:
        raise InputError(f"cannot write to {out}: {error.strerror}") from None
    try:
        yield
    finally:
        lock.release()


def storable(record: Record) -> Record:
    """Where the locale cannot decode a file's name, Python keeps its bytes, which JSON cannot."""
    try:
        msgspec.json.encode(record)
    except UnicodeEncodeError:
        text = json.dumps(msgspec.to_builtins(record), ensure_ascii=False)
        text = re.sub("[\ud800-\udc7f\udd00-\udfff]", "\ufffd", text)  # they stand for no byte
        mended = text.encode("utf-8", "surrogateescape").decode("utf-8", "replace")
        return msgspec.convert(json.loads(mended), type(record))
    return record


def not_imported(passed_over: Iterable[PassedOver]) -> list[NotImported]:
    return [
        NotImported(path=shown(path), reason=reason, remedy=remedy)
        for path, reason, remedy in passed_over
    ]


def check_report(out: Path, claim_ids: Iterable[str], paper: Paper | None = None) -> None:
    """Before a run: refuse if its report will replace a file of the user's.

    Files that depend on a verdict, such as a counterexample's picture, are left to `write_report`.
    """
    ids = list(claim_ids)
    stems = [f"{claim}-{chart}" for claim in ids for chart in ("value", "ratio")]
    if paper and paper.overview and any(curve.claim in ids for curve in paper.overview.curves):
        stems.append("overview")
    if paper and paper.storyboards:
        stems.append("storyboard")
    Folder(out).require([*REPORT, *(f"figures/{stem}.svg" for stem in stems)])


def write_report(
    out: Path,
    results: Results,
    *,
    with_results: bool = True,
    drawn: "Mapping[str, Drawn] | None" = None,
) -> None:
    from boundcheck import report

    files = report.files(results, drawn)
    files |= {"results.json": encode(results)} if with_results else {}
    folder = Folder(out)
    folder.require([MANIFEST, *files])
    stale = [name for name in folder.listed if "/" in name and name not in files]
    write(out, {MANIFEST: folder.manifest(files)} | files)
    for name in filter(folder.owns, stale):
        with contextlib.suppress(OSError):  # the new report is whole, and links to none of them
            (out / name).unlink()


def write_calibration(out: Path, calibration: Calibration) -> None:
    Folder(out).require([CALIBRATION])
    write(out, {CALIBRATION: encode(calibration)})


def write(out: Path, files: Mapping[str, bytes]) -> None:
    draft = out / ".boundcheck-draft"
    shutil.rmtree(draft, ignore_errors=True)  # what a killed run left
    try:
        for name, content in files.items():
            with _writing(out / name):
                _stage(draft / "new" / name, content, durable="/" not in name)
                _keep(out / name, draft / "old" / name)
        _replace_all(list(files), draft, out)
    finally:
        shutil.rmtree(draft, ignore_errors=True)


def _stage(path: Path, content: bytes, *, durable: bool) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("wb") as file:
        file.write(content)
        if durable:
            file.flush()
            os.fsync(file.fileno())


def _keep(path: Path, copy: Path) -> None:
    for folder in (path.parent, copy.parent):
        folder.mkdir(parents=True, exist_ok=True)
    if path.exists():
        try:
            os.link(path, copy)
        except OSError:  # not every file system has links
            shutil.copy2(path, copy)


def _replace_all(names: list[str], draft: Path, out: Path) -> None:
    """If one cannot be replaced, as when Excel has it open, those before it are put back."""
    try:
        for name in names:
            with _writing(out / name):
                (draft / "new" / name).replace(out / name)
    except BaseException:
        for name in [name for name in names if not (draft / "new" / name).exists()]:
            with contextlib.suppress(OSError):
                if (draft / "old" / name).exists():
                    (draft / "old" / name).replace(out / name)
                else:
                    (out / name).unlink()
        raise


@contextlib.contextmanager
def _writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        denied = isinstance(error, PermissionError)
        hint = ". If another program has it open, close it there" if denied else ""
        raise OSError(f"cannot write {path}: {error.strerror or error}{hint}") from error
