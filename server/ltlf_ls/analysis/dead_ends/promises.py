"""What a monitor can put off for ever in a run that never ends, as conditions for a Büchi game.

A clause can stay owed only through the `U`s and `R`s that are outermost in it, since nothing renews
those. If one of them is an `R`, staying is in order. If there is no `R` in it at all, staying puts
a promise off. What is left, such as `F G a`, is beyond this method.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from ltlf_ls.analysis.dead_ends.circuit import Clause, Monitor
from ltlf_ls.analysis.dead_ends.latches import Latches
from ltlf_ls.logic.build import all_of, any_of, negated
from ltlf_ls.logic.formula import FALSE, TRUE, Formula, Op, subformulas


class Promise(NamedTuple):
    clauses: list[Clause]
    """Those among which it waits."""
    untils: Clause
    kept: Formula | None
    """A gate that is true again and again unless it is put off for ever. None: there is none."""


def promises(monitor: Monitor, state: Latches) -> list[Promise]:
    """May add latches. A promise that only the end of the trace can keep is left out."""
    waiting = defaultdict(list)
    for clause in monitor.latches:
        if untils := _outermost(clause):
            waiting[untils].append(clause)
    found = []
    for untils, clauses in waiting.items():
        if any(until.op is Op.NOT for until in untils) or all(map(_needs_an_end, untils)):
            continue
        releases = any(p.op is Op.NOT and _is_endless(p) for clause in clauses for p in clause)
        found.append(Promise(clauses, untils, None if releases else _kept(monitor, state, clauses)))
    return found


def reachable(monitor: Monitor, clauses: Iterable[Clause]) -> set[Clause]:
    """Those clauses, and all that they can leave owing."""
    work = list(clauses)
    found = set(work)
    for clause in work:
        fresh = [owed for owed in monitor.demands.get(clause, ()) if owed not in found]
        found.update(fresh)
        work += fresh
    return found


def _kept(monitor: Monitor, state: Latches, clauses: list[Clause]) -> Formula:
    """With several clauses, new debts could hide that old ones are paid. So the old ones are
    followed apart, until none is left (Miyano and Hayashi, 1984)."""
    alone = len(clauses) == 1
    old = {clause: monitor.latches[clause] if alone else state.latch() for clause in clauses}
    stays = {
        to: [all_of([old[clause], monitor.demands[clause].get(to, FALSE)]) for clause in clauses]
        for to in clauses
    }
    kept = negated(any_of([gate for gates in stays.values() for gate in gates]))
    for clause in () if alone else clauses:
        owed = any_of(state.sources[monitor.latches[clause]])
        state.sources[old[clause]] += [*stays[clause], all_of([kept, owed])]
    return kept


def _is_endless(part: Formula) -> bool:
    node = part.args[0] if part.op is Op.NOT else part
    return node.op is Op.UNTIL and node.bounds is None


def _outermost(clause: Clause) -> Clause:
    endless = list(filter(_is_endless, clause))
    if not endless:
        return Clause()
    nodes = [part.args[0] if part.op is Op.NOT else part for part in clause]
    inner = set(subformulas([arg for node in nodes for arg in node.args]))
    return Clause([part for part in endless if part not in inner and negated(part) not in inner])


def _needs_an_end(formula: Formula) -> bool:
    """Whether it is plainly false where `last` is."""
    truths: dict[Formula, Formula] = {}
    for node in subformulas([formula]):
        args = [truths[arg] for arg in node.args]
        if node.op in (Op.AND, Op.OR):
            truths[node] = (all_of if node.op is Op.AND else any_of)(args)
        elif node.op is Op.NOT:
            truths[node] = negated(args[0])
        elif args and (args[-1] is FALSE or all(arg is TRUE for arg in args)):
            truths[node] = args[-1]
        else:
            truths[node] = node
    return truths[formula] is FALSE
