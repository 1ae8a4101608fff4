"""Draw groups and representations, and spend the time on the families that look likeliest to hold a code."""

from __future__ import annotations

import heapq
import math
import threading
from dataclasses import dataclass, field

import numpy as np

from qmds_solve.algebra.fields import MAX_SYMBOL_ORDER, Array, extension
from qmds_solve.algebra.instance import Instance
from qmds_solve.algebra.puncture import puncture_checks, scale_by_word
from qmds_solve.algebra.randomness import pick
from qmds_solve.codes.derive import matrix_code, shortened
from qmds_solve.codes.goal import CodeGoal
from qmds_solve.codes.orbits.groups import Action, Group, cyclic_group, random_group
from qmds_solve.codes.orbits.matching import Matcher
from qmds_solve.codes.orbits.plans import Plan, random_plan
from qmds_solve.engines.budget import Budget
from qmds_solve.engines.sampling import Sampler
from qmds_solve.engines.schedule import Method, Step

_MAX_GROUP_ORDER = 200
_MAX_MINORS = 5_000_000
_MAX_DIFFICULTY = 22.0  # natural logarithm of the microseconds per code
_MAX_SHORTENING = 2
_REPRESENTATIONS_PER_PLAN = 4
_FIRST_WORK = 1_000_000
_MAX_WORK = 100_000_000
_MAX_KEPT = 4000


def _chance_exponent(q: int, n: int, k: int, order: int, settled: int = 0) -> float:
    """Minus the logarithm of the chance of an arc: each orbit of minors vanishes with probability 1/q²."""
    minors = math.comb(n, k) - math.comb(settled, k)
    return minors / (q * q * order) / (2 if n == 2 * k else 1)  # self-duality pairs complementary minors


def _difficulty(plan: Plan) -> float:
    q, k, sizes = plan.fields.q, plan.k, plan.sizes
    equations = (k * k / plan.group.order - len(sizes) + 1) * math.log(q)
    stored = min(11.0, 2 * k * math.log(q) * sum(sizes[1:2]) / plan.group.order)
    return _chance_exponent(q, sum(sizes), k, plan.group.order, sum(sizes[2:])) + max(0.0, equations - stored - 2)


@dataclass
class _Lead:
    """A family that forces no dependent set, and how the work on it has gone."""

    plan: Plan
    matcher: Matcher
    work: int = 0
    tests: int = 0
    lines: int = -1
    work_at_record: int = 0

    @property
    def value(self) -> float:
        """The expected codes per unit of further work."""
        plan, sizes = self.plan, self.plan.sizes
        settled = sum(sizes[1:]) if len(sizes) > 1 else 0
        exponent = _chance_exponent(plan.fields.q, sum(sizes), plan.k, plan.group.order, settled)
        rate = (
            self.tests / self.work * math.exp(-exponent)
            + math.exp(-_difficulty(plan)) / 1000 / (1 + self.work / 3e7) ** 2
        )
        # A family that sets no further record has probably shown all its members.
        fresh = min(1.0, 8 * self.work_at_record / self.work) ** 3
        return rate * fresh / (1 + rate * self.work) ** 2


@dataclass(order=True)
class _Entry:
    priority: float
    lead: _Lead = field(compare=False)


class _OrbitSearch:
    """For the goal's code, or for the one that gives it after `steps` shortenings."""

    def __init__(self, goal: CodeGoal, steps: int) -> None:
        self.goal, self.steps, self.fields = goal, steps, extension(goal.q)
        self.n, self.k = goal.n + steps, goal.k + steps
        self._groups: dict[object, tuple[Group, list[Action]]] = {}
        self._leads: list[_Entry] = []
        self._lock = threading.Lock()

    def _draw_plan(self, rng: np.random.Generator) -> Plan | None:
        choice, group = rng.random(), None
        if choice < 0.2:
            group = cyclic_group(int(rng.integers(1, self.n + 1)))
        elif choice < 0.5 or not self._groups:
            group = random_group(self.n, min(_MAX_GROUP_ORDER, 8 * self.n), rng)
        else:
            group = pick(rng, list(self._groups.values()))[0]
        if group is None:
            return None
        if group.fingerprint not in self._groups:
            self._groups[group.fingerprint] = group, group.actions(self.n, rng)
        return random_plan(self.fields, self.n, self.k, *self._groups[group.fingerprint], rng)

    def draw(self, _: Budget, rng: np.random.Generator) -> Step:
        plan = self._draw_plan(rng)
        if plan is None or _difficulty(plan) > _MAX_DIFFICULTY:
            return Step.WORKED
        for _representation in range(_REPRESENTATIONS_PER_PLAN):
            representation = plan.random_representation(rng)
            spaces = representation and plan.random_orbit_spaces(representation, rng)
            if spaces and not (matcher := Matcher(self.fields, spaces, rng)).forces_a_dependent_set():
                self._follow(_Lead(plan, matcher), rng)
        return Step.WORKED

    def revisit(self, _: Budget, rng: np.random.Generator) -> Step:
        with self._lock:
            if not self._leads:
                return Step.WAITING
            lead = heapq.heappop(self._leads).lead
        self._follow(lead, rng)
        return Step.WORKED

    def _follow(self, lead: _Lead, rng: np.random.Generator) -> None:
        work = min(max(_FIRST_WORK, lead.work), _MAX_WORK)
        progress = lead.matcher.run(work, rng)
        lead.work += work
        lead.tests += progress.tests
        if progress.lines > lead.lines or lead.tests < 100:
            lead.lines, lead.work_at_record = max(lead.lines, progress.lines), lead.work
        if progress.arc is not None:
            self._scale(lead.plan, progress.arc, rng)
        with self._lock:
            heapq.heappush(self._leads, _Entry(-lead.value, lead))
            if len(self._leads) > _MAX_KEPT:
                self._leads = heapq.nsmallest(_MAX_KEPT // 2, self._leads)

    def _scale(self, plan: Plan, arc: Array, rng: np.random.Generator) -> None:
        """The dependency among the contributions gives a code unless it has a zero coefficient."""
        instance = Instance(self.fields.base, puncture_checks(self.fields, arc), np.ones(self.n, np.int64))
        full_weight = (np.arange(self.n + 1) == self.n).astype(np.uint8)
        for word in Sampler(instance).run(full_weight, 50_000, rng):
            code = matrix_code(self.goal.q, scale_by_word(self.fields, arc, word))
            kind = "semilinear" if plan.galois.any() else "linear"
            method = f"orbits {'+'.join(map(str, plan.sizes))} of a {kind} group of order {plan.group.order}"
            self.goal.settle(shortened(code, self.steps), method + ", shortened" * bool(self.steps), "orbits")


def orbit_methods(goal: CodeGoal) -> list[Method]:
    """One search for each length at which a group of moderate order could leave a fair chance of an arc."""
    methods: list[Method] = []
    q, n, k = goal.q, goal.n, goal.k
    if k < 3 or q * q > MAX_SYMBOL_ORDER or n > 100:
        return methods
    for steps in range(min(_MAX_SHORTENING, n - 2 * k) + 1):
        length, dimension = n + steps, k + steps
        if math.comb(length, dimension) > _MAX_MINORS or length > q * q + dimension - 1:
            break
        exponent = _chance_exponent(q, length, dimension, 2 * length)
        if exponent < 2 * _MAX_DIFFICULTY:
            search, share = _OrbitSearch(goal, steps), 0.4**steps / (1 + (exponent / 8) ** 2)
            methods += [Method("orbits", search.draw, share), Method("orbits", search.revisit, share)]
    return methods
