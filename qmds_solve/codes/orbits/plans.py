"""From a group to a family of invariant point sets: orbit sizes, a representation, and a linear space per orbit."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from qmds_solve.algebra.fields import Array, Extension, field
from qmds_solve.algebra.linear import null_space
from qmds_solve.codes.orbits.groups import Action, Group
from qmds_solve.codes.orbits.monomial import MonomialAction, frobenius_table, invariant_subspace, phase_choices

Rng = np.random.Generator
_MAX_FIXED_POINTS = 4  # a projectivity that fixes more points of an arc nearly always forces a dependent set


@dataclass(frozen=True, eq=False)
class Representation:
    """g carries a point v to (matrices[g]·v)^(p^twist[g]), up to a scalar of norm one."""

    fields: Extension
    matrices: Array
    twist: Array

    def apply(self, elements: Array, vectors: Array) -> Array:
        """Indexed by vector, element and coordinate."""
        top = self.fields.top
        products = top.mul(self.matrices[elements], vectors[:, None, None, :])
        total = products[..., 0]
        for column in range(1, vectors.shape[1]):
            total = top.add(total, products[..., column])
        return frobenius_table(top)[self.twist[elements][:, None], total]

    def eigenvectors(self, generators: tuple[int, ...], rng: Rng) -> Array | None:
        """A basis over GF(p) of the vectors that each generator multiplies by one random scalar of norm one."""
        top, k = self.fields.top, self.matrices.shape[1]
        basis = np.kron(np.eye(k, dtype=np.uint8), top.exp[: top.degree, None])
        for generator in generators:
            moved = self.apply(np.array([generator]), basis)[:, 0]
            for scalar in rng.permutation(top.exp[:: self.fields.q - 1]):
                defect = top.digits(top.sub(moved, top.mul(scalar, basis))).reshape(len(basis), -1)
                if len(kept := null_space(field(top.p), defect.T)):
                    basis = top.from_digits(np.tensordot(kept, top.digits(basis), 1))
                    break
            else:
                return None
        return basis


@dataclass(frozen=True, eq=False)
class Plan:
    """A group, its action on the field, and its orbits on the coordinates, largest first."""

    fields: Extension
    k: int
    group: Group
    galois: Array
    orbits: list[Action]

    @property
    def sizes(self) -> list[int]:
        return [orbit.size for orbit in self.orbits]

    @cached_property
    def _spanning_images(self) -> Array:
        """The action on a few orbits. An MDS code is determined by any k coordinates, so it embeds in these."""
        parts: list[Array] = []
        points = 0
        for orbit in self.orbits:
            if points < self.k:
                parts.append(orbit.images + points)
                points += orbit.size
        return np.hstack(parts)

    @cached_property
    def _phases(self) -> Array:
        return phase_choices(self.fields, self.group, self._spanning_images, self.galois)

    def random_representation(self, rng: Rng) -> Representation | None:
        top, q = self.fields.top, self.fields.q
        phases = self._phases @ rng.integers(q + 1, size=self._phases.shape[-1]) % (q + 1)
        action = MonomialAction(top, self._spanning_images, top.exp[phases * (q - 1)], self.galois)
        if (subspace := invariant_subspace(action, self.k, rng)) is None:
            return None
        basis, pivots = subspace
        return Representation(self.fields, action.orbit(basis)[:, :, pivots], -self.galois % top.degree)

    def random_orbit_spaces(self, representation: Representation, rng: Rng) -> list[Array] | None:
        """For each orbit, a basis over GF(p) of the ways to place it, indexed by basis vector, point and coordinate."""
        spaces = []
        for orbit in self.orbits:
            if (basis := representation.eigenvectors(orbit.stabiliser_generators, rng)) is None:
                return None
            spaces.append(representation.apply(self.group.inverse[orbit.carriers], basis))
        return spaces


def random_plan(fields: Extension, n: int, k: int, group: Group, actions: list[Action], rng: Rng) -> Plan | None:
    """Orbits that sum to n, the long ones preferred, unless some element would fix too many points."""
    orbits, left = [], n
    sizes = np.array([action.size for action in actions])
    while left:
        weights = (sizes <= left) * sizes**2.0
        orbits.append(actions[weights.cumsum().searchsorted(rng.random() * weights.sum(), "right")])
        left -= orbits[-1].size
    fixed = sum((orbit.images == np.arange(orbit.size)).sum(axis=1) for orbit in orbits)
    assert isinstance(fixed, np.ndarray)
    semilinear = rng.random() < 0.6
    galois = group.random_homomorphism(fields.top.degree, rng) if semilinear else np.zeros(group.order, np.int64)
    if (fixed > np.where(galois, k + 2, min(k, _MAX_FIXED_POINTS)))[1:].any():
        return None
    return Plan(fields, k, group, galois, sorted(orbits, key=lambda orbit: -orbit.size))
