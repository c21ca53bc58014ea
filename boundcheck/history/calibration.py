"""The calibration, made only when the code, the libraries or its options have changed."""

from collections.abc import Callable
from pathlib import Path

from msgspec.structs import replace

from boundcheck.history import code, store
from boundcheck.results import Calibration


def reused(folder: Path, depends_on: object, make: Callable[[], Calibration]) -> Calibration:
    """A reused one keeps the time at which it was made."""
    with store.locked(folder):
        history = store.read(folder)
        digest = code.digest(depends_on, sorted(code.libraries().items()))
        if history.calibration and history.calibration_of == digest:
            return history.calibration
        made = make()
        store.write(folder, replace(history, calibration=made, calibration_of=digest))
        return made
