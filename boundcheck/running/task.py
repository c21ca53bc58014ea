"""What is sent to a worker. It only names a claim and its jobs, so no claim is pickled."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:  # so that workers can be started before numpy is imported
    from boundcheck.declaring.variation import Variation
    from boundcheck.measuring.earlier import Earlier
    from boundcheck.measuring.jobs import Measurement, Settings
    from boundcheck.running.fingerprint import Code


@dataclass(frozen=True)
class Order:
    """What the tasks of one claim in one run share."""

    sender: str  # names the process that asks
    run: str
    source: str | None
    code: Code
    settings: Settings
    claim: str
    variation: Variation
    time_limit: float
    earlier: Earlier | None = field(compare=False)


@dataclass(frozen=True)
class Task:
    order: Order
    keys: tuple[str, ...]  # of consecutive jobs
    position: int  # of the first, among the claim's jobs


@dataclass(frozen=True)
class Done:
    key: str
    measurement: Measurement
    seconds: float


@dataclass(frozen=True)
class Call:
    """The function of a step whose jobs are done."""

    order: Order
    runs: tuple[int, ...]  # at each point of the step's plan
    measurements: dict[str, Measurement]
    function: Callable[..., Any]
    arguments: tuple[Any, ...]
    time_limit: float
    draw: bool  # the result's plots too, unless another stage follows
