"""The files `results.json` and `calibration.json` as a whole: writing and opening them."""

from pathlib import Path
from typing import TypeVar

import msgspec
from msgspec import Struct

from boundcheck.declaring.paper import Paper, Table
from boundcheck.errors import InputError
from boundcheck.results.claim import ClaimResult
from boundcheck.results.nights import Change, Compared, Nights
from boundcheck.results.run import Run
from boundcheck.tables.decoding import encoding_of

FORMAT = 4


class Study(Struct, frozen=True, kw_only=True):
    """One part of the calibration, as a table."""

    title: str
    target: str
    passed: bool
    summary: str
    columns: list[str]
    rows: list[list[str]]


class Calibration(Struct, frozen=True, kw_only=True):
    format: int = FORMAT
    run: Run
    studies: list[Study]


class Results(Struct, frozen=True, kw_only=True):
    format: int = FORMAT
    run: Run
    claims: list[ClaimResult]
    paper: Paper | None = None
    tables: list[Table] = []  # a cell may name claims that this run left out
    changes: list[Change] | None = None  # null without a baseline or a history
    calibration: Calibration | None = None
    compared: Compared | None = None
    nights: Nights | None = None


Document = TypeVar("Document", Results, Calibration)


def encode(record: Struct) -> bytes:
    return msgspec.json.format(msgspec.json.encode(record), indent=1) + b"\n"


def read(path: Path, kind: type[Document]) -> Document:
    try:
        data = path.read_bytes()
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    try:
        text = data.decode(encoding_of(data))
        document = msgspec.json.decode(text)
    except (msgspec.DecodeError, ValueError, RecursionError) as error:
        raise InputError(
            f"{path} is truncated or is not JSON in UTF-8 ({error}); repeat the run that wrote it"
        ) from None
    version = document.get("format") if isinstance(document, dict) else None
    if type(version) is not int or version < 1:
        raise InputError(f"{path} was not written by boundcheck: it has no format number")
    if version > FORMAT:
        raise InputError(
            f"{path} has format {version}, newer than the format {FORMAT} that this version reads; "
            "upgrade boundcheck"
        )
    try:
        return msgspec.convert(document, kind)
    except msgspec.ValidationError as error:
        raise InputError(f"{path} does not hold {kind.__name__.lower()}: {error}") from None
