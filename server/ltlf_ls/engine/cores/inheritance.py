"""What one check hands to the next.

A core stays a core while its members and the background are unchanged. A trace stays a
trace whatever is edited, and only new conjuncts need to be evaluated on it.
"""

from __future__ import annotations

from itertools import islice

from ltlf_ls.engine import tuning
from ltlf_ls.engine.cores.found import Cores
from ltlf_ls.engine.encoding.bits import members_of
from ltlf_ls.engine.oracle import Oracle


def inherit(new: Cores, old: Cores) -> None:
    """Both must use one graph, and neither may be of fixed depth."""
    oracle, before = new.oracle, old.oracle
    oracle.bounded.resume(before.bounded)
    if set(oracle.background) != set(before.background):
        return
    position = {root: member for member, root in enumerate(oracle.roots)}
    moved = [position.pop(root, -1) for root in before.roots]
    by_graph = all(one.refinement is None or one.refinement.by_graph for one in (oracle, before))
    # Under arithmetic, an old trace does not say whether a new comparison holds.
    if by_graph and oracle.tied <= before.tied:
        _inherit_traces(oracle, before, moved, position)
    for core in old.found[: tuning.INHERITED_CORES]:
        members = [moved[member] for member in core]
        if -1 not in members:
            added = new.add(members)
            if core in old.shown:
                new.shown.add(added)
    new.remembered = len(new.found)


def _inherit_traces(oracle: Oracle, before: Oracle, moved: list[int], new: dict[int, int]) -> None:
    """`moved` has each old conjunct's place now, or -1, and `new` that of each new literal."""
    cone, added, old = oracle.graph.cone(new), list(new.values()), before.evidence
    tied = {node.name for node in oracle.refinement.ties.variables} if oracle.refinement else set()
    traces = zip(old.witnesses, old.corrections, old.values, strict=True)
    for witness, correction, values in islice(
        traces, min(tuning.INHERITED_TRACES, tuning.INHERITED_EVALUATION // (len(cone) + 1))
    ):
        violated = [moved[member] for member in members_of(correction) if moved[member] >= 0]
        violated += [added[index] for index in witness.violated(oracle.graph, cone, new)]
        oracle.evidence.add(witness, violated, values and {name: values[name] for name in tied})
