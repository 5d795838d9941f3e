"""What one check hands to the next.

A core stays a core while its members and the background are unchanged. A trace stays a
trace whatever is edited, and only new conjuncts need to be evaluated on it.
"""

from __future__ import annotations

from itertools import islice

from ltlf_ls.engine import tuning
from ltlf_ls.engine.cores.found import Cores
from ltlf_ls.engine.encoding.bits import members_of


def inherit(new: Cores, old: Cores) -> None:
    """Both must use one graph, and neither may be of fixed depth."""
    oracle, before = new.oracle, old.oracle
    if set(oracle.background) != set(before.background):
        return
    position = {root: member for member, root in enumerate(oracle.roots)}
    moved = [position.pop(root, -1) for root in before.roots]
    cone = oracle.graph.cone(position)
    added = list(position.values())
    traces = zip(before.evidence.witnesses, before.evidence.corrections, strict=True)
    for witness, correction in islice(
        traces, min(tuning.INHERITED_TRACES, tuning.INHERITED_EVALUATION // (len(cone) + 1))
    ):
        violated = [moved[member] for member in members_of(correction) if moved[member] >= 0]
        violated += [added[index] for index in witness.violated(oracle.graph, cone, position)]
        oracle.evidence.add(witness, violated)
    for core in old.found[: tuning.INHERITED_CORES]:
        members = [moved[member] for member in core]
        if -1 not in members:
            new.add(members)
    new.remembered = len(new.found)
    oracle.bounded.resume(before.bounded)
