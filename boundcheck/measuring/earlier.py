"""What earlier nights left for one claim. It is plain data, so it can be sent to a worker."""

from msgspec import Struct


class SampleMoments(Struct, frozen=True, array_like=True):
    """All that is kept of a sample."""

    runs: int
    mean: float
    deviation: float  # standard, with the divisor runs − 1
    skewness: float = 0.0


class Pool(Struct, frozen=True, kw_only=True, omit_defaults=True):
    """The runs of all nights at one point."""

    nights: int
    moments: SampleMoments  # of the runs, a stuck one as 0; for a probability, of its indicator
    stuck: int = 0
    censored: int = 0
    longest: float = 0.0  # how much of the mean each night's longest runs make up
    outliers: bool = False  # some night had them, or too few runs to tell
    # With a tail bound: (c, a bound on E[max(T − c, 0)], the moments of max(c − T, 0)).
    below_cutoff: tuple[float, float, SampleMoments] | None = None
    low: float = 0.0  # the narrowest sound confidence interval so far
    high: float | None = None


class Earlier(Struct, frozen=True, kw_only=True):
    """Without a history a plan has none. On a history's first night it is empty."""

    pools: dict[str, Pool] = {}  # by `Job.pool`
    same_code: bool = False  # as drew them; if not, they serve only to find a shift
    repeated: bool = False  # tonight's seed is among theirs
    counterexamples: tuple[str, ...] = ()  # as `kept_cases` writes them
    searched: int = 0  # random cases that other seeds gave
    boost: int = 1  # the factor on the first runs, where runs decide and their number is open
