"""Runs the lints. Fixed conjuncts are causes, but never subjects."""

from __future__ import annotations

from collections.abc import Container, Iterator, Set

from ltlf_ls.analysis.facts import Linted
from ltlf_ls.analysis.lints.clashing_triggers import clashing_triggers
from ltlf_ls.analysis.lints.facts import Lint
from ltlf_ls.analysis.lints.needless import redundant, trivial
from ltlf_ls.analysis.lints.never import unreachable_values, vacuous
from ltlf_ls.analysis.lints.survey import Survey
from ltlf_ls.analysis.prover import Prover
from ltlf_ls.engine.protocol import Problem
from ltlf_ls.logic.trace import Trace

# Each with its share of the time left, if another comes after it.
_LINTS = {
    "vacuous": (vacuous, 0.4),
    "unreachable-value": (unreachable_values, 0.3),
    "redundant": (redundant, 0.6),
    # Last, since it is far quicker without the redundant conjuncts.
    "clashing-triggers": (clashing_triggers, 1.0),
}
# Two activities never share a step, and attributes are meant to be tested for a few values only.
_NOT_FOR_DECLARE = ("clashing-triggers", "unreachable-value")


def lint(
    prover: Prover, problem: Problem, witness: Trace, kinds: Container[str], playable: Set[int]
) -> Iterator[Lint | Linted]:
    survey = Survey(prover, problem, witness, playable)
    # Always sought, so that no other lint is reported of a conjunct that says nothing.
    yield from (found for found in trivial(survey) if "trivial" in kinds)
    skipped = _NOT_FOR_DECLARE if problem.exclusive else ()
    chosen = [entry for kind, entry in _LINTS.items() if kind in kinds and kind not in skipped]
    for done, (find, share) in enumerate(chosen, 1):
        with survey.attempt(share if done < len(chosen) else 1):
            yield from find(survey)
    if not survey.undecided:
        yield Linted()
