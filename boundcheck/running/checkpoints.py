"""Finished jobs on disk: one log for each fingerprint of the code, one line for each job.

A line is the SHA-256 of its record, a space, and the record as JSON:
`{"format": 1, "key": …, "measurement": …}`. A line that fails its checksum is passed over, so its
job is redone. The key holds the claim, the parameters, the batch and the seed.
"""

import contextlib
import hashlib
import json
import re
from pathlib import Path

from boundcheck.measuring.jobs import Measurement
from boundcheck.running.fingerprint import is_current

FORMAT = 1


class Checkpoints:
    def __init__(self, out: Path, fingerprint: str) -> None:
        self.path = out / "checkpoints" / f"{fingerprint}.log"
        self.path.parent.mkdir(exist_ok=True)
        self._has_older_jobs = self.path.exists()

    def load(self) -> dict[str, Measurement]:
        found = {}
        for line in self.path.read_bytes().splitlines() if self.path.exists() else ():
            checksum, _, text = line.partition(b" ")
            if checksum == _checksum(text) and (record := json.loads(text))["format"] == FORMAT:
                found[record["key"]] = record["measurement"]
        return {key: measured for key, measured in found.items() if is_current(measured)}

    def save(self, measurements: dict[str, Measurement]) -> None:
        try:
            with self.path.open("ab") as log:
                log.write(_lines(measurements))
        except OSError as error:
            raise OSError(f"cannot write {self.path}: {error.strerror}") from error

    def others(self) -> list[Path]:
        """The logs of other code."""
        logs = self.path.parent.glob(f"{'[0-9a-f]' * 16}.log")
        return [log for log in logs if log != self.path and _is_log(log)]

    def keep_only(self, measurements: dict[str, Measurement]) -> None:
        """After a finished run, so that the folder does not grow night after night."""
        draft = self.path.with_suffix(".draft")
        with contextlib.suppress(OSError):  # the report is safe, and the old log is still good
            if self._has_older_jobs:
                draft.write_bytes(_lines(measurements))
                draft.replace(self.path)
            for other in self.others():
                other.unlink()
        draft.unlink(missing_ok=True)


def _is_log(file: Path) -> bool:
    """The folder may be one in which the user keeps checkpoints of their own."""
    with contextlib.suppress(OSError), file.open("rb") as log:
        return re.match(rb'\n[0-9a-f]{64} \{"format": ', log.read(80)) is not None
    return False


def _lines(measurements: dict[str, Measurement]) -> bytes:
    """Jobs that failed are left out, so that they are tried again."""
    return b"".join(_line(key, m) for key, m in measurements.items() if "error" not in m)


def _line(key: str, measurement: Measurement) -> bytes:
    """The newline comes first, and so ends whatever a killed run left half-written."""
    text = json.dumps({"format": FORMAT, "key": key, "measurement": measurement}).encode()
    return b"\n" + _checksum(text) + b" " + text


def _checksum(text: bytes) -> bytes:
    return hashlib.sha256(text).hexdigest().encode()
