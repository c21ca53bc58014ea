"""The output folder: one run at a time, and no file replaced until all the new ones are written."""

import contextlib
import os
import shutil
from collections.abc import Iterator, Mapping
from pathlib import Path

from filelock import FileLock, Timeout

from boundcheck.errors import InputError
from boundcheck.results import Results, encode

_MANIFEST = ".written"  # the last report's files, so that stale ones and no others are removed


@contextlib.contextmanager
def locked(out: Path) -> Iterator[None]:
    """The lock is the operating system's, so it ends with the process, however that ends."""
    lock = FileLock(out / ".lock", blocking=False)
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


def write_report(out: Path, results: Results, *, with_results: bool = True) -> None:
    from boundcheck import report

    files = report.files(results) | ({"results.json": encode(results)} if with_results else {})
    manifest = out / _MANIFEST
    before = (
        set(manifest.read_text("utf-8", "replace").splitlines()) if manifest.exists() else set()
    )
    write(out, files | {_MANIFEST: "\n".join(files).encode()})
    for figure in out.glob("figures/*"):
        if f"figures/{figure.name}" in before - set(files):
            figure.unlink()


def write(out: Path, files: Mapping[str, bytes]) -> None:
    draft = out / ".draft"
    try:
        for name, content in files.items():
            (draft / name).parent.mkdir(parents=True, exist_ok=True)
            (out / name).parent.mkdir(parents=True, exist_ok=True)
            with (draft / name).open("wb") as file:
                file.write(content)
                if "/" not in name:
                    file.flush()
                    os.fsync(file.fileno())
        for name in files:
            (draft / name).replace(out / name)
    except OSError as error:
        raise OSError(f"cannot write {out / name}: {error.strerror}") from error
    finally:
        shutil.rmtree(draft, ignore_errors=True)
