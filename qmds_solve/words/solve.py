"""The weight question: which methods an engine stands for."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping

from qmds_solve.algebra.linear import reduction_seconds
from qmds_solve.algebra.specs import code_length
from qmds_solve.certificates.answer import Answer
from qmds_solve.certificates.model import Certificate, CodeSpec, FamilyCode, WeightClaim
from qmds_solve.engines.budget import Options
from qmds_solve.engines.schedule import Method, run_methods
from qmds_solve.errors import InputError
from qmds_solve.words.finding import Finder
from qmds_solve.words.goal import WeightGoal
from qmds_solve.words.proving import Prover
from qmds_solve.words.solving import SOLVERS, SolverMethod
from qmds_solve.words.space import LineSpace, Space
from qmds_solve.words.theorems import weight_bound

ENGINES = ("auto", *SOLVERS, "sampling", "subcodes", "enumeration", "cover")
_MAX_SOLVER_LENGTH = 130  # beyond it `auto` leaves the solvers out: they have never been seen to finish


def check_weight_question(code: CodeSpec, weights: Iterable[int], engine: str) -> list[int]:
    """The weights, in order. Raises InputError if the question cannot be put."""
    if engine not in ENGINES:
        raise InputError(f"unknown engine {engine!r} for the weight question; choose from {', '.join(ENGINES)}")
    if engine in ("subcodes", "cover") and not isinstance(code, FamilyCode):
        raise InputError(f"the engine {engine} needs a family (-q and -d), not a given matrix")
    length, checked = code_length(code), set()
    for weight in weights:
        if not 1 <= weight <= length:
            raise InputError(f"w must be from 1 to the length {length}, not {weight}")
        checked.add(weight)
    if not checked:
        raise InputError("give at least one weight")
    return sorted(checked)


def search_space(code: CodeSpec) -> Space:
    return LineSpace(code) if isinstance(code, FamilyCode) else Space(code)


def finding_methods(space: Space, goal: WeightGoal) -> list[Method]:
    finder = Finder(space, goal)
    if not isinstance(space, LineSpace) or space.k == 0:
        return [finder.plain_sampling(3.0)]
    delay = 3 * reduction_seconds(space.k**2, space.length)
    return [finder.plain_sampling(0.3, delay=delay)] * space.has_checks + finder.reductions(space)


def _methods(goal: WeightGoal, engine: str) -> tuple[list[Method], Prover | None]:
    code = goal.code
    if engine in SOLVERS:
        return [Method(engine, SolverMethod(engine, Space(code), goal, alone=True).step, exclusive=True)], None
    space = search_space(code)
    if engine == "sampling":
        return [Finder(space, goal).plain_sampling(stern=False)], None
    if engine == "subcodes":
        assert isinstance(space, LineSpace)
        return Finder(space, goal).reductions(space), None
    prover = Prover(space, goal, patient=engine == "auto", covers_only=engine == "cover")
    if engine != "auto":
        return [Method(engine, prover.step)], prover
    methods = finding_methods(space, goal)
    if space.has_checks:
        methods.append(Method("proofs", prover.step, share=20.0))
    if space.length <= _MAX_SOLVER_LENGTH:
        # On the families the algebra nearly always wins, so there the solvers come late and get little.
        share, delay = (0.1, 10.0) if isinstance(code, FamilyCode) else (1.5, 2.0)
        for solver in ("sat", "cpsat"):
            step = SolverMethod(solver, Space(code), goal, alone=False).step
            methods.append(Method(solver, step, share, exclusive=True, delay=delay))
    return methods, prover


def decide_weights(
    code: CodeSpec,
    weights: Iterable[int],
    options: Options,
    on_certificate: Callable[[Certificate], None] | None = None,
    known: Mapping[int, Certificate] | None = None,
) -> dict[int, Answer]:
    """One answer for each weight. `on_certificate` hears of each certificate as soon as it exists.

    The weights in `known` are not searched again.
    """
    weights = check_weight_question(code, weights, options.engine)
    budget = options.start()
    goal = WeightGoal(code, weights, budget, options, on_certificate)
    goal.certificates.update(known or {})
    goal.wanted[list(known or ())] = 0
    if options.engine == "auto" and isinstance(code, FamilyCode):
        bound, theorem = weight_bound(code)
        if too_light := [weight for weight in goal.open_weights if weight < bound]:
            goal.refute(too_light, theorem, theorem.name, "theorem")
    tried: dict[str, float] = {}
    costs: dict[int, float] = {}
    if goal.open_weights:
        methods, prover = _methods(goal, options.engine)
        tried = run_methods(methods, budget, options, lambda: goal.status() + (prover.status() if prover else ""))
        costs = prover.estimates() if prover else {}
    return {
        w: Answer(WeightClaim(code, [w]), goal.certificates.get(w), budget.elapsed, tried, costs.get(w))
        for w in weights
    }
