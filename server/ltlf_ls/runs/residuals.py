"""What a formula still asks of the steps that follow a run.

The rows alone do not show that `G(a -> F b) & G(c -> G !b)` has failed after an `a` and a `c`.
Its residual, `X F b & WX G !b & ...`, has no trace, and a solver can tell.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from functools import lru_cache
from itertools import count

from ltlf_ls.logic.basis import Reducer
from ltlf_ls.logic.build import all_of, any_of, negated
from ltlf_ls.logic.formula import FALSE, TRUE, Formula, Op, make, subformulas
from ltlf_ls.logic.step_sets import StepSets
from ltlf_ls.logic.sugar import desugar
from ltlf_ls.logic.terms import COMPARISONS, TERMS

MOST_WORK = 40_000
"""In visits to a subformula at a step at which it is unsure."""
_LONGEST_LIST = 32
_TIMELESS = COMPARISONS | TERMS | {Op.ATOM, Op.TRUE, Op.FALSE, Op.NOT, Op.AND, Op.OR, Op.IMPLIES}
_FIRST = make(Op.NOT, make(Op.YESTERDAY, TRUE))

_Place = tuple[Formula, int]


class _Basis(Reducer):
    def reduce(self, root: Formula) -> Formula:
        """Keeps each comparison whole, since the run has been evaluated on it as it is."""
        self.done.update({node: node for node in subformulas([root]) if node.op in COMPARISONS})
        return super().reduce(desugar(root, dict(self.done)))


@lru_cache(maxsize=1024)
def _reduced(formula: Formula) -> tuple[Formula, ...]:
    """Its subformulas in the basis, arguments first."""
    return tuple(subformulas([_Basis().reduce(formula)]))


def residual(
    formula: Formula, run: StepSets, unknown: Mapping[Formula, Formula] | None = None
) -> Formula | None:
    """Of one ongoing run. The first step of the result's traces stands for the run's last.

    If it has no trace, then neither the run nor any longer one satisfies `formula`. The converse
    holds too, but for `prev`, which is free to have been anything. `None` if it is too much work,
    or depends on a value that the run lacks. The last step may lack the atoms and comparisons in
    `unknown`, which has what stands for each in the result.
    """
    work, leaves = count(), unknown or {}

    def leaf(node: Formula, step: int) -> Formula | None:
        return leaves.get(node) if step == run.length - 1 else None

    return Residuals(run, True, leaf, lambda: next(work) > MOST_WORK).of(formula)


def has_residual(formula: Formula) -> bool:
    """Whether each of its comparisons looks at no other step than its own and the one before.

    If not, what they remember of the run is lost, and a residual may wrongly have no trace.
    """
    nodes = list(subformulas([formula] if formula.typed else ()))
    earlier = subformulas([arg for node in nodes if node.op is Op.PREV for arg in node.args])
    conditions = subformulas([node.args[0] for node in nodes if node.op is Op.IF])
    nested = any(node.op is Op.PREV for node in earlier)
    return not nested and all(node.op in _TIMELESS for node in conditions)


class Residuals:
    def __init__(
        self,
        run: StepSets,
        ongoing: bool,
        leaf: Callable[[Formula, int], Formula | None],
        gives_up: Callable[[], object],
    ) -> None:
        """`leaf` gives what stands for an atom or comparison at a step where it is unsure."""
        self._run = run
        self._ongoing = ongoing
        self._leaf = leaf
        self._gives_up = gives_up
        self._end = run.length - 1
        self._later: dict[Formula, Formula] = {}
        """Each subformula as it is to be read after the run."""
        self._within: dict[_Place, Formula] = {}
        """What each asks for at a step of the run."""

    def of(self, formula: Formula) -> Formula | None:
        nodes = _reduced(formula)
        # Arguments first: what a part asks of later steps depends on what its parts remember.
        known = not self._ongoing or all(map(self._add_later, nodes))
        return self._at(nodes[-1], 0) if known else None

    def _add_later(self, node: Formula) -> bool:
        args = [self._later[arg] for arg in node.args]
        if node.op is Op.YESTERDAY or node.op is Op.SINCE:
            remembered = self._at(node.args[0] if node.op is Op.YESTERDAY else node, self._end)
            if remembered is None:
                return False
            args[-1] = any_of([all_of([_FIRST, remembered]), all_of([negated(_FIRST), args[-1]])])
        self._later[node] = node.with_args(args)
        return True

    def _at(self, formula: Formula, step: int) -> Formula | None:
        within, stack = self._within, [(formula, step)]
        while stack:
            node, at = place = stack[-1]
            bit = self._end - at
            if place in within:
                stack.pop()
            elif not self._run.unsure(node) >> bit & 1:
                within[place] = TRUE if self._run.where(node) >> bit & 1 else FALSE
            elif node.op is Op.ATOM or node.op in COMPARISONS:
                if (unknown := self._leaf(node, at)) is None:
                    return None
                within[place] = unknown
            elif self._gives_up():
                return None
            elif missing := [it for it in self._needs(node, at) if it not in within]:
                stack += missing
            else:
                within[place] = self._combine(node, [within[it] for it in self._needs(node, at)])
        return within[formula, step]

    def _needs(self, node: Formula, step: int) -> list[_Place]:
        now = [(arg, step) for arg in node.args]
        match node.op:
            case Op.NEXT:
                return [(node.args[0], step + 1)] if step < self._end else []
            case Op.YESTERDAY:
                return [(node.args[0], step - 1)]
            case Op.UNTIL if step < self._end:
                # Steps at which it merely waits add nothing.
                waiting = self._run.where(node.args[0]) & self._run.fails(node.args[1])
                others = ~waiting & (1 << self._end - step) - 1 | 1
                return [*now, (node, self._run.length - others.bit_length())]
            case Op.SINCE if step:
                return [*now, (node, step - 1)]
        return now

    def _combine(self, node: Formula, parts: list[Formula]) -> Formula:
        match node.op, parts:
            case Op.NOT, [part]:
                return negated(part)
            case Op.AND | Op.OR, _:
                return _flat(node.op, parts)
            case Op.NEXT, []:
                return make(Op.NEXT, self._later[node.args[0]])
            case Op.UNTIL | Op.SINCE, [meanwhile, goal, *rest]:
                if not rest:
                    goes_on = node.op is Op.UNTIL and self._ongoing
                    rest = [make(Op.NEXT, self._later[node]) if goes_on else FALSE]
                return _flat(Op.OR, [goal, _flat(Op.AND, [meanwhile, *rest])])
        return parts[0]


def _flat(op: Op, parts: Iterable[Formula]) -> Formula:
    """So that a demand made at many steps is there once. Long lists would be copied too often."""
    lists = [it.args if it.op is op and len(it.args) < _LONGEST_LIST else [it] for it in parts]
    inner = [each for listed in lists for each in listed]
    return all_of(inner) if op is Op.AND else any_of(inner)
