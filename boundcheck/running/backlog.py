"""The jobs that are still to be handed out, and which worker gets which.

A worker keeps what it has built, and neighbouring claims tend to need the same things. So each
worker goes through a stretch of claims of its own. One that runs out takes the later half of the
longest stretch, and at the very end joins a claim that another has begun.
"""

from collections import deque
from collections.abc import Hashable, Mapping, Sequence

from boundcheck.running.task import Order, Task


class Backlog:
    def __init__(self, keys: Mapping[Order, Sequence[str]]) -> None:
        self._waiting = {order: deque(enumerate(own)) for order, own in keys.items() if own}
        self._stretches: dict[Hashable, list[Order]] = {None: list(self._waiting)}

    def __len__(self) -> int:
        return sum(map(len, self._waiting.values()))

    def take(self, worker: Hashable, most: int = 1) -> Task | None:
        """The worker's next jobs: all of one claim, and in the order of its plan."""
        if not self._waiting:
            return None
        order = self._next_claim(worker)
        jobs = self._waiting[order]
        positions, keys = zip(*(jobs.popleft() for _ in range(min(most, len(jobs)))), strict=True)
        if not jobs:
            del self._waiting[order]
        return Task(order, keys, positions[0])

    def drop(self, order: Order) -> None:
        """After a job has failed. Those before it in the plan have all been handed out."""
        self._waiting.pop(order, None)

    def _next_claim(self, worker: Hashable) -> Order:
        own = self._stretches.setdefault(worker, self._stretches.pop(None, []))
        while own and own[0] not in self._waiting:
            del own[0]
        if not own:
            own += self._later_half() or [max(self._waiting, key=lambda o: len(self._waiting[o]))]
        return own[0]

    def _later_half(self) -> list[Order]:
        longest = max(self._stretches.values(), key=len)
        kept = (len(longest) + 1) // 2
        taken, longest[kept:] = longest[kept:], []
        return taken
