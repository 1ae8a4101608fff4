"""Words on a union of circles. On m circles the k² equations have rank at most m(2k-m), so light words live there."""

from __future__ import annotations

import numpy as np

from qmds_solve.algebra.fields import Array
from qmds_solve.algebra.instance import Instance
from qmds_solve.algebra.puncture import puncture_checks
from qmds_solve.algebra.randomness import pick
from qmds_solve.algebra.specs import MAX_CHECK_ENTRIES
from qmds_solve.algebra.symmetry import Orbits, trivial_orbits
from qmds_solve.words.groups import random_orbits
from qmds_solve.words.space import LineSpace
from qmds_solve.words.subcode import Subcode, fold, reaches

_PENCILS = ("concentric", "parallel", "radial")


def _random_circle(space: LineSpace, kind: str, orbits: Orbits, covered: Array, rng: np.random.Generator) -> Array:
    line, exp, q = space.line, space.fields.top.exp, space.q
    if kind == "concentric":
        return exp[rng.integers(q - 1) :: q - 1]
    if kind == "parallel":
        return line.circle((1, int(pick(rng, exp)), 0, 1))
    if kind == "radial":
        return line.circle((int(pick(rng, exp)), 0, 0, 1))
    # A circle through three points of one orbit is often invariant, and one through covered points adds less.
    label = orbits.label[: line.infinity + 1]
    near = np.flatnonzero(label == pick(rng, label) if kind == "orbit" else covered[label])
    through = rng.choice(near if len(near) >= 3 else line.infinity + 1, 3, replace=False)
    return line.circle(line.through(*through.tolist()))


def circle_subcode(space: LineSpace, wanted: Array, rng: np.random.Generator) -> Subcode | None:
    light = np.flatnonzero(wanted[: max(space.k**2, space.q + 1) + 1])
    if not len(light):
        return None
    target = pick(rng, light)
    symmetric = space.code.family == "grs" and space.has_checks and target > space.q + 1 and rng.random() < 0.7
    orbits = random_orbits(space, rng) if symmetric else trivial_orbits(space.length)
    sizes = np.append(orbits.sizes, 0)  # label -1 selects this last entry
    covered = np.zeros(len(sizes), bool)
    enough = target * (1 + rng.random() ** 2 * 0.6)
    kinds = [pick(rng, _PENCILS), pick(rng, [*_PENCILS, "orbit", "covered"]), pick(rng, ["orbit", "covered"])]
    bias = rng.dirichlet([0.5] * 3).cumsum()
    for _ in range(3 * space.k + 3):
        grown = covered.copy()
        grown[orbits.label[_random_circle(space, kinds[bias.searchsorted(rng.random())], orbits, covered, rng)]] = True
        if sizes @ grown <= enough + 2 * space.q:
            covered = grown
        if sizes @ covered >= enough:
            break
    orbits = orbits.within(covered[:-1])
    if not reaches(orbits.sizes, wanted):
        return None
    if space.has_checks:
        return fold(space.field, space.columns, orbits)
    if space.k**2 * len(orbits.sizes) > MAX_CHECK_ENTRIES // 8:
        return None
    instance = Instance(space.field, puncture_checks(space.fields, space.mother[:, covered[:-1]]), orbits.sizes)
    return Subcode(space.field, instance, orbits.label, np.ones(space.length, np.uint8))
