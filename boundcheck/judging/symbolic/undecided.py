"""How symbolic work gives up. The grid's verdict then stands."""


class Undecided(Exception):
    """The message completes "…, as", for example with "p may be 0"."""
