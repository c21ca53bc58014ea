"""Finding a formula for exact rational values.

value = P/Q is the linear relation Q·value − P = 0 among columns, one for each monomial of P and
of Q. Columns are added by degree, modulo a large prime, until one depends on those before it. The
monomials are in the parameters, and in parts of the refuted formula such as 2^n or harmonic(n).

A formula is kept only if its coefficients are fixed without the points at the two largest
values of any one parameter, it has points to spare, and it gives every value exactly.
"""

import ast
import itertools
import math
from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction

import numpy as np

from boundcheck.declaring.parameters import Point
from boundcheck.errors import InputError
from boundcheck.formulas.formula import Formula
from boundcheck.magnitudes import is_number

Monomial = tuple[str, ...]  # its factors, repeated
Term = tuple[bool, Monomial]  # whether it belongs to Q
Polynomial = dict[Monomial, int]
SPARE_POINTS = 3
_PRIME = 2**127 - 1
_MOST_COLUMNS, _MOST_POINTS = 72, 160
_DEGREES_BELOW = (0, 1, 2, 4)


def suggest(claimed: Formula, points: Sequence[Point], values: Sequence[Fraction]) -> str | None:
    """The source of a formula that gives all the values, if one is found."""
    names = [name for name in points[0] if _varies(name, points) and name.isidentifier()]
    named = [name for name in names if name in claimed.names]
    atoms = _atoms(claimed.tree)
    usual = [atom for name in named[:2] for atom in (f"harmonic({name})", f"2**{name}")]
    choices = [named, named + atoms, names, names + atoms, *([*named, atom] for atom in usual)]
    step = math.ceil(len(points) / _MOST_POINTS)
    chosen = np.random.default_rng(0).permutation(len(points))[: len(points) // step]
    for variables in dict.fromkeys(map(tuple, choices)):
        table = _Table.of(variables, [points[i] for i in chosen], [values[i] for i in chosen])
        if table is None:
            continue
        for below in _DEGREES_BELOW:
            relation = table.relation(below)
            if relation and table.confirms(relation, names) and (source := _source(relation)):
                found = Formula(source)
                if all(_rational(found, p) == v for p, v in zip(points, values, strict=True)):
                    return source
    return None


def _rational(formula: Formula, values: Point) -> Fraction | None:
    try:
        value = formula.exact(values)
    except InputError:
        return None
    return value if isinstance(value, Fraction) else None


def _varies(name: str, points: Sequence[Point]) -> bool:
    seen = [point.get(name) for point in points]
    return all(is_number(x) and isinstance(x, int | Fraction) for x in seen) and len(set(seen)) > 1


def _atoms(tree: ast.expr) -> list[str]:
    """The largest parts that are no rational function."""
    match tree:
        case ast.BinOp(base, ast.Pow(), ast.Constant(int())) | ast.UnaryOp(_, base):
            return _atoms(base)
        case ast.Call() | ast.BinOp(_, ast.Pow(), _):
            return [ast.unparse(tree)]
        case ast.BinOp(left, _, right):
            return list(dict.fromkeys(_atoms(left) + _atoms(right)))
    return []


class _Table:
    """The variables and the value at each point, modulo the prime."""

    def __init__(self, points: list[Point], columns: dict[str, np.ndarray], value: np.ndarray):
        self.points, self.columns, self.value = points, columns, value

    @classmethod
    def of(cls, variables: Sequence[str], points: list[Point], values: list) -> "_Table | None":
        """None if a variable is not rational everywhere."""
        columns = [values]
        for formula in map(Formula, variables):
            columns.append([_rational(formula, point) for point in points])
        if any(x is None or x.denominator % _PRIME == 0 for column in columns for x in column):
            return None
        value, *rest = (np.array([_residue(x) for x in column], object) for column in columns)
        distinct = {column: i for i, column in enumerate(zip(*columns, strict=True))}
        rows = list(distinct.values())  # a repeated point confirms nothing
        named = {name: column[rows] for name, column in zip(variables, rest, strict=True)}
        return cls([points[i] for i in rows], named, value[rows])

    def column(self, term: Term) -> np.ndarray:
        product = self.value if term[0] else np.ones(len(self.value), object)
        for factor in term[1]:
            product = product * self.columns[factor] % _PRIME
        return product

    def terms(self, below: int) -> Iterator[Term]:
        for degree in range(_MOST_COLUMNS):
            monomials = list(itertools.combinations_with_replacement(self.columns, degree))
            if degree <= below:
                yield from ((True, monomial) for monomial in monomials)
            yield from ((False, monomial) for monomial in monomials)

    def relation(self, below: int) -> dict[Term, Fraction] | None:
        """The first that involves the value, with Q of at most that degree."""
        terms = list(itertools.islice(self.terms(below), _MOST_COLUMNS))
        for weights in _dependencies(map(self.column, terms), len(self.value), len(terms)):
            relation = {term: weight for term, weight in zip(terms, weights, strict=True) if weight}
            if any(in_q for in_q, _ in relation):
                return {term: _lifted(weight) for term, weight in relation.items()}
        return None

    def confirms(self, relation: dict[Term, Fraction], names: Sequence[str]) -> bool:
        if len(self.value) - (len(relation) - 1) < SPARE_POINTS:
            return False
        columns = [self.column(term) for term in relation]
        used = {name for _, monomial in relation for x in monomial for name in Formula(x).names}
        for name in used.intersection(names):
            seen = sorted({point[name] for point in self.points})
            kept = seen[:-2] or seen[:1]
            rows = [i for i, point in enumerate(self.points) if point[name] in kept]
            if len(list(_dependencies((c[rows] for c in columns), len(rows), len(columns)))) > 1:
                return False
        return True


def _dependencies(columns: Iterator[np.ndarray], rows: int, count: int) -> Iterator[np.ndarray]:
    """For each column that depends on earlier ones, the weights with which they all sum to 0."""
    basis: list[tuple[int, np.ndarray]] = []
    for i, column in enumerate(columns):
        vector = np.concatenate([column, np.zeros(count, object)])
        vector[rows + i] = 1
        for pivot, other in basis:
            vector = vector - vector[pivot] % _PRIME * other
        vector %= _PRIME
        if len(left := np.flatnonzero(vector[:rows])):
            basis.append((left[0], vector * pow(vector[left[0]], -1, _PRIME) % _PRIME))
        else:
            yield vector[rows:]


def _residue(number: Fraction) -> int:
    return number.numerator * pow(number.denominator, -1, _PRIME) % _PRIME


def _lifted(residue: int) -> Fraction:
    """The short fraction with that residue, by Euclid's algorithm stopped half-way."""
    before, after = (_PRIME, 0), (residue, 1)
    while 2 * after[0] ** 2 > _PRIME:
        times = before[0] // after[0]
        before, after = after, (before[0] - times * after[0], before[1] - times * after[1])
    return Fraction(*after)


def _source(relation: dict[Term, Fraction]) -> str:
    scale = math.lcm(*(weight.denominator for weight in relation.values()))
    below = {m: int(weight * scale) for (in_q, m), weight in relation.items() if in_q}
    above = {m: -int(weight * scale) for (in_q, m), weight in relation.items() if not in_q}
    if not above:
        return "0"
    if max(above.values()) < 0 or max(below.values()) < 0:
        above, below = ({m: -factor for m, factor in part.items()} for part in (above, below))
    factors, divisors = _factors(above), _factors(below)
    text = "*".join(factors) or "1"
    if not divisors:
        return text[1:-1] if len(factors) == 1 and text.startswith("(") and len(above) > 1 else text
    return f"{text}/{divisors[0]}" if len(divisors) == 1 else f"{text}/({'*'.join(divisors)})"


def _factors(polynomial: Polynomial) -> list[str]:
    """What its terms have in common, and the bracket that is left."""
    number = math.gcd(*polynomial.values())
    common = Counter(next(iter(polynomial)))
    for monomial in polynomial:
        common &= Counter(monomial)
    terms = [
        (factor < 0, "*".join(_product(abs(factor) // number, Counter(monomial) - common)) or "1")
        for monomial, factor in sorted(polynomial.items(), key=lambda term: -len(term[0]))
    ]
    terms.insert(0, terms.pop(terms.index(min(terms, key=lambda term: term[0]))))  # a positive one
    rest = "".join(f" - {text}" if negative else f" + {text}" for negative, text in terms)
    return _product(number, common) + ([] if rest == " + 1" else [f"({rest.lstrip(' +')})"])


def _product(number: int, powers: Counter[str]) -> list[str]:
    factors = [] if number == 1 else [str(number)]
    for factor, power in powers.items():
        base = f"({factor})" if "**" in factor else factor
        factors.append(factor if power == 1 else f"{base}**{power}")
    return factors
