"""What is stored about earlier runs."""

from msgspec import Struct


class Change(Struct, frozen=True, kw_only=True):
    """Against a baseline. A claim that is new has no `before`; one that is gone has no `after`."""

    id: str
    before: str | None  # such as "holds, tight"
    after: str | None
