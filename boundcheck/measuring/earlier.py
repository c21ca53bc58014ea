"""What earlier nights left for one claim. It is plain data, so it can be sent to a worker."""

from msgspec import Struct


class Earlier(Struct, frozen=True, kw_only=True):
    """Without a history a plan has none. On a history's first night it is empty."""
