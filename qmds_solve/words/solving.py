"""The SAT, CP-SAT and ILP engines as methods for the weight question."""

from __future__ import annotations

from collections import Counter

import numpy as np

from qmds_solve.engines.budget import Budget
from qmds_solve.engines.schedule import Step
from qmds_solve.engines.solvers import solve_instance
from qmds_solve.errors import InputError
from qmds_solve.words.goal import WeightGoal
from qmds_solve.words.space import Space

SOLVERS = ("sat", "cpsat", "ilp")
_FIRST_SLICE = 2.0


class SolverMethod:
    """Give one solver each open weight in turn, with slices that grow from round to round.

    `alone` says that the user named this solver. Otherwise it shares the time, and its unchecked "no" is not taken.
    """

    def __init__(self, solver: str, space: Space, goal: WeightGoal, alone: bool) -> None:
        self.solver, self.space, self.goal, self.alone = solver, space, goal, alone
        self._attempts: Counter[int] = Counter()
        self._given_up: set[int] = set()

    def step(self, budget: Budget, rng: np.random.Generator) -> Step:
        weights = [weight for weight in self.goal.open_weights if weight not in self._given_up]
        if not weights:
            return Step.EXHAUSTED
        weight = min(weights, key=self._attempts.__getitem__)
        seconds = _FIRST_SLICE * 3 ** self._attempts[weight]
        if self.alone:
            seconds = max(seconds, budget.remaining / len(weights))
        self._attempts[weight] += 1
        turn, jobs = budget.slice(seconds), self.goal.options.jobs if self.alone else 1
        try:
            result = solve_instance(
                self.solver, self.space.instance, weight, turn, int(rng.integers(2**30)), jobs, self.solver == "sat"
            )
        except InputError:  # the model is too large
            if self.alone:
                raise
            return Step.EXHAUSTED
        if isinstance(result, np.ndarray):
            self.goal.offer(result, self.solver, self.solver)
        elif result is not None and (self.alone or result.level == "proof"):
            self.goal.refute([weight], result, self.solver, self.solver)
        elif result is not None or (not turn.expired and self._attempts[weight] > 1):  # unchecked, or it keeps crashing
            self._given_up.add(weight)
        return Step.WORKED
