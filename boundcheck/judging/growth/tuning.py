"""The numbers of the growth rule that were chosen on test claims, each with its reason.

None follows from a theorem. docs/decisions.md explains the rule, and docs/calibration.md what each
clause earns. Numbers elsewhere in this folder are mathematics, or guard against overflow.
"""

from dataclasses import dataclass


@dataclass(frozen=True)
class Tuning:
    # Which values are fit to be judged.
    largest_error: float = 0.5  # relative; a mean that is less sure says nothing of a trend
    steep_span: float = 1000  # a bound that spans this makes up for sizes that span under 10
    gross: float = 10  # a factor that lower-order terms seldom make, even on a narrow grid
    jump: float = 0.01  # relative; a smaller step does not keep values from being extrapolated
    spacing: float = 0.6  # in log size, so that a doubling grid keeps every size
    least_remainder: float = 0.1  # a difference that swings counts as this share of it at least

    # Competing expansions: the errors of the fit, beside those of sampling.
    least_error: float = 5e-4  # relative; without it, exact values would weigh infinitely
    truncation: float = 0.01  # of the ratio's remaining movement, for the terms that are left out
    fit_level: float = 0.05  # of the χ² test that asks for added scatter; the customary one
    least_scatter: float = 0.005  # once that test has failed, the misfit is not taken for tiny
    body: tuple[float, int] = (2 / 3, 7)  # the top of the grid, and its least sizes, that give it

    # Their prices, in units of χ²: −2 log of how much rarer a thing is than the plain case.
    common_term: float = 3  # about 1 in 4, so that a term must earn its place
    uncommon_term: float = 7  # a further 1 in 7
    rare_term: float = 10  # there are many of these, and one would fit by luck
    added_constant: float = 4  # set-up costs are common, whatever the order
    negative_term: float = 1  # a third of lower-order terms are subtracted
    unusual_factor: float = 8  # log log n and its like would otherwise explain any slight drift
    odd_order: float = 4  # n/log n and n^1.25 are rarer than n and n log n
    shares: tuple[float, float] = (0.3, 2)  # of the value, that a leading term is taken to have
    far_factors: int = 8  # the closest n^a·(log n)^b that are tried, of 200, to save time
    like_power: float = 0.03  # a bound so near to some n^a·(log n)^b has that order
    steep_power: float = 0.1  # of n; a slower drift is covered by the listed factors

    # By how much a direction must lose.
    margin: float = 4  # odds of 7 to 1, for a drift or a limit
    flat_margin: float = 8  # 55 to 1, since ruling out flat is what refutes a theorem
    overhang_margin: float = 4  # more, for a winner that itself needs large lower-order terms
    interim_margin: float = 8  # more while runs can be added: stopping at a narrow win errs
    visible: float = 0.5  # of log n; halfway from flat to the least factor that is promised

    # Extrapolation: a model's score is its error at held-out sizes, times its price.
    most_numbers: int = 6  # that a model fits; ordinary grids have sizes for no more
    spare_sizes: int = 3  # beyond those, so that no model can pass through all its sizes
    number_price: float = 4  # each fitted number, or rare term, must divide the error by this
    plausible: float = 30  # times the best score: two and a half numbers' worth
    doubt: float = 4  # times the best score: one number's worth, for a mere second opinion
    clearly: float = 3  # times the best score: up to here a model counts in full in an error bar
    validated: float = (
        1e-4  # the error up to which models decide; wrong ones seldom predict so well
    )
    smooth: float = 3e-3  # and beyond which they say nothing
    resolution: float = 0.05  # of log n; terms that die slowly mimic a smaller drift
    steady: float = 0.2  # a true leading coefficient changes less when the fit moves up
    least_lead: float = 0.1  # of the value; a leading term that makes less has not yet shown
    trace: float = 0.02  # of the fastest rate; a leading term with less is taken for rounding
    free_term: tuple[float, float] = (0.15, 0.95)  # its power, apart from the constant and from 1/n
    largest_sum: float = 10  # over the value; terms of an exact fit that sum to more only cancel
    richardson_drift: float = 1e-3  # of log n; a fiftieth of the resolution

    # Error bars and limits.
    richardson_bar: float = 5  # times the estimate's movement; a term in 1/log n would give 1
    models_bar: float = 3  # times the furthest plausible limit, since all models may err alike
    exact_bar: float = 1e-4  # of the limit of an expansion that fits up to rounding
    widest_bar: float = 0.1  # relative; a wider one is not worth giving
    usual_rate: float = 1  # what is left to move is taken to shrink like 1/log n, in confirming
    slowest_rate: float = 0.5  # and like 1/√log n in refuting
    clear_side: float = 3  # widths of a limit's bar, by which values that approach 1 have a side


TUNED = Tuning()
