"""An edit that leaves its rule redundant, or never set off, is disabling in disguise."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Literal

from ltlf_ls.analysis.facts import Weakening
from ltlf_ls.analysis.polarity import Place
from ltlf_ls.analysis.prover import Prover
from ltlf_ls.analysis.triggers import rules_in, triggers
from ltlf_ls.logic.build import joined_by
from ltlf_ls.logic.formula import Formula, Op


def disguise_of(
    prover: Prover, weakening: Weakening, among: Mapping[int, Formula]
) -> Literal["redundant", "never set off"] | None:
    """Going by those conjuncts."""
    member, path = weakening.part
    rest = {**among, **dict(weakening.changed)}
    root = Place(rest.pop(member))
    rules = [rule for rule in rules_in(root) if path[: rule.place.depth] == rule.place.path]
    edited = rules[0].formula if rules else root.formula
    goals = [trigger.goal for trigger in triggers(edited)]
    if goals and not prover.possible([*rest.values(), edited, joined_by(Op.OR, goals)]):
        return "never set off"
    return "redundant" if prover.implies(rest.values(), edited) else None
