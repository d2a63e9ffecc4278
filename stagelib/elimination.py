"""Every non-negative solution of a rational system, by exact elimination.

Denominators are cleared, and the equations are split into their factors. A Gröbner basis
of each piece reduces it to one polynomial in one unknown, whose real roots FLINT isolates
with certified bounds. Limits on size, not on time, decide when to give up, so that every
machine gives the same answer.
"""

import itertools
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

import flint
import numpy as np
import sympy as sp

from .evaluation import evaluate

Point = tuple[float, ...]
Polynomial = Any  # flint.fmpq_mpoly

_MAX_DEGREE = 60
_MAX_TERMS = 2000
_MAX_PIECES = 2500
_MAX_ROOTS = 64
_BASIS_LIMITS = (60, 250, 3000)  # polynomials, terms in each, bits in a coefficient


class NotExact(Exception):
    """The system is not rational, or is too large to eliminate quickly."""


@dataclass
class Solutions:
    """Isolated non-negative points, and the bases of any infinite families."""

    points: list[Point] = field(default_factory=list)
    families: list[list[Polynomial]] = field(default_factory=list)

    @property
    def complete(self) -> bool:
        """Whether each family is one irreducible piece, which can hide no isolated point."""
        return all(sum(p.total_degree() > 1 for p in family) <= 1 for family in self.families)


class System:
    """Equations ``expression = 0`` in non-negative unknowns, with exact constants."""

    def __init__(
        self,
        equations: Sequence[sp.Expr],
        unknowns: Sequence[str],
        constants: Mapping[str, Fraction],
    ) -> None:
        self._names, self._constants = list(unknowns), constants
        # One unknown more than asked for: the reciprocal of whatever must not vanish.
        generators = ("v", len(unknowns) + 1)
        self._ring = flint.fmpq_mpoly_ctx.get(generators, "degrevlex")
        self._integer_ring = flint.fmpz_mpoly_ctx.get(generators, "degrevlex")
        *self._unknowns, self._reciprocal = self._ring.gens()
        self._nonzero: list[Polynomial] = []
        self._read: dict[sp.Expr, tuple[Polynomial, Polynomial]] = {}
        self._pieces = 0
        try:
            self._equations = [self._fraction(equation)[0] for equation in equations]
        except ZeroDivisionError:
            self._equations = [self._ring.constant(1)]

    def solve(self) -> Solutions:
        """Return the solutions, or raise `NotExact`."""
        found = Solutions()
        self._split(self._equations, self._nonzero, found)
        found.points = sorted(set(found.points))
        return found

    def reaches_orthant(self, family: list[Polynomial]) -> bool:
        """Whether a slice through a family shows that part of it is non-negative."""
        for power in (0, -2, 2, -6, 6):
            level = flint.fmpq(1009, 1423) * flint.fmpq(10) ** power
            for unknown in self._unknowns:
                if self._reduce(unknown, family).is_constant():
                    continue
                found = Solutions()
                self._split([*family, unknown - level], self._nonzero, found)
                if found.points or any(map(self.reaches_orthant, found.families)):
                    return True
        return False

    def to_sympy(self, polynomial: Polynomial) -> sp.Expr:
        """Write a member of a family in the names of the unknowns."""
        return sp.Add(
            *(
                sp.Rational(int(coefficient.p), int(coefficient.q))
                * sp.Mul(*(sp.Symbol(n) ** int(k) for n, k in zip(self._names, powers)))  # noqa: B905
                for powers, coefficient in polynomial.terms()
            )
        )

    def _constant(self, value: Fraction) -> tuple[Polynomial, Polynomial]:
        number = flint.fmpq(value.numerator, value.denominator)
        return self._ring.constant(number), self._ring.constant(1)

    def _fraction(self, expression: sp.Expr) -> tuple[Polynomial, Polynomial]:
        """Return a numerator and a denominator that have no common factor."""
        if expression not in self._read:
            top, bottom = self._convert(expression)
            if not bottom.is_one():
                common = top.gcd(bottom) * bottom.leading_coefficient()
                top, bottom = top / common, bottom / common
            if max(len(top), len(bottom)) > _MAX_TERMS:
                raise NotExact
            self._read[expression] = top, bottom
        return self._read[expression]

    def _convert(self, expression: sp.Expr) -> tuple[Polynomial, Polynomial]:
        if expression.is_Rational:
            return self._constant(Fraction(expression.p, expression.q))
        if expression.is_Symbol:
            if expression.name not in self._names:
                return self._constant(self._constants[expression.name])
            return self._unknowns[self._names.index(expression.name)], self._ring.constant(1)
        if expression.is_Add or expression.is_Mul:
            top, bottom = self._fraction(expression.args[0])
            for above, below in map(self._fraction, expression.args[1:]):
                if expression.is_Mul:
                    top, bottom = top * above, bottom * below
                else:
                    common = bottom.gcd(below)
                    top = top * (below / common) + above * (bottom / common)
                    bottom *= below / common
                if max(len(top), len(bottom)) > _MAX_TERMS:
                    raise NotExact
            return top, bottom
        if expression.is_Pow and (power := self._number(expression.exp)).denominator == 1:
            top, bottom = self._fraction(expression.base)
            n = abs(power.numerator)
            size = max(len(top), len(bottom))
            if n <= _MAX_DEGREE and math.comb(n + size - 1, n) <= 50 * _MAX_TERMS:
                if power >= 0:
                    return top**n, bottom**n
                if top.is_zero():
                    raise ZeroDivisionError
                self._nonzero += [f for f in self._factors(top) if f not in self._nonzero]
                return bottom**n, top**n
        return self._constant(self._number(expression))

    def _number(self, expression: sp.Expr) -> Fraction:
        """Return a constant such as exp(-d) to the precision of a float."""
        names = {symbol.name for symbol in expression.free_symbols}
        if names.intersection(self._names):
            raise NotExact
        with np.errstate(all="ignore"):
            value = float(evaluate(expression, {n: float(self._constants[n]) for n in names}))
        if not math.isfinite(value):
            raise ZeroDivisionError
        return Fraction(repr(value))

    def _factors(self, polynomial: Polynomial) -> list[Polynomial]:
        """Return the distinct monic factors that can vanish at a non-negative point."""
        if polynomial.total_degree() > _MAX_DEGREE:
            raise NotExact
        factors = [f / f.leading_coefficient() for f, _ in polynomial.factor()[1]]
        return [f for f in factors if any(f.monoms()[-1]) or min(f.coeffs()) < 0]

    def _split(
        self, equations: list[Polynomial], nonzero: list[Polynomial], found: Solutions
    ) -> None:
        """Add the solutions at which none of `nonzero` vanishes, one factor at a time."""
        equations = [p for p in equations if not p.is_zero()]
        choices = [[f for f in self._factors(p) if f not in nonzero] for p in equations]
        if not all(choices):
            return
        equations = [math.prod(factors) for factors in choices]
        for i, factors in enumerate(choices):
            if len(factors) > 1:
                for k, factor in enumerate(factors):
                    rest = [p % factor for p in equations[:i] + equations[i + 1 :]]
                    self._split([factor, *rest], nonzero + factors[:k], found)
                return

        basis = self._basis([*equations, self._reciprocal])
        if self._add_points(basis, nonzero, found):
            return
        basis = [p for p in basis if p != self._reciprocal]
        if any(self._reduce(p, basis).is_zero() for p in nonzero):
            return
        if all(p.total_degree() == 1 for p in basis):
            found.families.append(basis)
            return
        if any([f for f in self._factors(p) if f not in nonzero] != [p] for p in basis):
            self._split(basis, nonzero, found)
            return
        # A family often lies where a stock or a denominator is zero: set those aside.
        for unknown in self._unknowns:
            if unknown not in nonzero and unknown not in basis:
                self._split([*basis, unknown], nonzero, found)
                nonzero = [*nonzero, unknown]
        saturated = self._basis([*basis, self._reciprocal * math.prod(nonzero) - 1])
        if not self._add_points(saturated, nonzero, found):
            found.families.append(basis)

    def _basis(self, equations: list[Polynomial]) -> list[Polynomial]:
        """Return the reduced Gröbner basis."""
        self._pieces += 1
        if self._pieces > _MAX_PIECES:
            raise NotExact
        cleared = []
        for polynomial in equations:
            scale = math.lcm(*(int(c.q) for c in polynomial.coeffs()))
            terms = {powers: (c * scale).p for powers, c in polynomial.terms()}
            cleared.append(self._integer_ring.from_dict(terms))
        ideal = flint.fmpz_mpoly_vec(cleared, self._integer_ring)
        ideal, finished = ideal.buchberger_naive(limits=_BASIS_LIMITS)
        if not finished:
            raise NotExact
        basis = [self._ring.from_dict(p.to_dict()) for p in ideal.autoreduction()]
        return [p / p.leading_coefficient() for p in basis]

    @staticmethod
    def _reduce(polynomial: Polynomial, basis: list[Polynomial]) -> Polynomial:
        while True:
            before = polynomial
            for divisor in basis:
                polynomial = polynomial % divisor
            if polynomial == before:
                return polynomial

    def _add_points(
        self, basis: list[Polynomial], nonzero: list[Polynomial], found: Solutions
    ) -> bool:
        """Add the solutions if they are finitely many, and say whether they are."""
        if any(p.is_constant() for p in basis):
            return True
        leading = [p.monomial(0) for p in basis]
        generators = self._ring.gens()
        if not all(any(m[i] == sum(m) for m in leading) for i in range(len(generators))):
            return False

        # The monomials that the basis cannot reduce span the functions on the solutions.
        monomials = [self._ring.constant(1)]
        for monomial in monomials:
            for generator in generators:
                product = monomial * generator
                if product not in monomials and self._reduce(product, basis) == product:
                    monomials.append(product)
            if len(monomials) > _MAX_ROOTS:
                raise NotExact
        powers = [monomial.monomial(0) for monomial in monomials]

        def columns(polynomials: Sequence[Polynomial]) -> Any:
            reduced = [self._reduce(p, basis) for p in polynomials]
            return flint.fmpq_mat([[p[power] for p in reduced] for power in powers])

        size = len(monomials)
        for attempt in itertools.count():
            # If a linear form u tells the solutions apart, every unknown is a polynomial
            # in u, and u is a root of one polynomial.
            form = sum(attempt**i * unknown for i, unknown in enumerate(self._unknowns))
            sequence = [monomials[0]]
            for _ in range(size):
                sequence.append(self._reduce(sequence[-1] * form, basis))
            krylov = columns(sequence[:-1])
            if krylov.rank() == size:
                solved = krylov.solve(columns([sequence[-1], *self._unknowns, *nonzero]))
                top, *others = (flint.fmpq_poly(row) for row in solved.transpose().tolist())
                minimal = flint.fmpq_poly([0] * size + [1]) - top
                n = len(self._unknowns)
                found.points += _real_points(minimal, others[:n], others[n:])
                break
            # No form succeeds at some multiple solutions: remove the repeated factors.
            repeated = []
            for unknown in self._unknowns:
                factors = columns([unknown * m for m in monomials]).minpoly().factor()[1]
                if any(multiplicity > 1 for _, multiplicity in factors):
                    simple: Any = math.prod(factor for factor, _ in factors)
                    repeated.append(sum(c * unknown**k for k, c in enumerate(simple.coeffs())))
            if repeated:
                return self._add_points(self._basis(basis + repeated), nonzero, found)
        return True


def _real_points(minimal: Any, coordinates: list[Any], nonzero: list[Any]) -> Iterator[Point]:
    """Evaluate the coordinates at each real root, and keep the non-negative points."""
    for factor, _ in minimal.factor()[1]:
        if any(p % factor == 0 for p in nonzero):
            continue
        reduced = [p % factor for p in coordinates]
        for doublings in itertools.count():
            with flint.ctx.workprec(128 << doublings):
                roots = [z.real for z, _ in factor.complex_roots() if z.imag.is_zero()]
                points = [[flint.arb_poly(p.coeffs())(root) for p in reduced] for root in roots]
                if all(v.rel_accuracy_bits() > 70 for point in points for v in point):
                    break
        yield from (tuple(map(float, point)) for point in points if all(v >= 0 for v in point))
