"""Groups of conjuncts that share no atom, and no variable."""

from collections import defaultdict

from ltlf_ls.engine.encoding.bits import members_of
from ltlf_ls.engine.oracle import Oracle
from ltlf_ls.logic.sets import UnionFind


def independent_parts(oracle: Oracle, violated: int) -> tuple[list[int], list[int]]:
    """The groups that hold a `violated` conjunct, and the bridges that would have joined them.

    Only a violated conjunct is ever left out as a bridge. Groups are bit sets.
    """
    groups: UnionFind[int] = UnionFind()
    broken = sorted(members_of(violated), key=lambda member: len(oracle.atoms[member]))
    # Each conjunct also stands for itself, as a negative number, in case it has no atom.
    links = [[~member, *atoms] for member, atoms in enumerate(oracle.atoms)]
    for literal in oracle.background:
        groups.join(oracle.graph.atoms(literal))
    for tied in oracle.refinement.groups() if oracle.refinement else ():
        groups.join(tied)
    for member in set(range(len(links))).difference(broken):
        groups.join(links[member])
    troubled: set[int] = set()
    bridges = []
    for member in broken:
        touched = troubled.intersection(map(groups.find, links[member]))
        if len(touched) > 1:
            bridges.append(member)
        else:
            troubled -= touched
            groups.join(links[member])
            troubled.add(groups.find(~member))
    parts: defaultdict[int, int] = defaultdict(int)
    for member in range(len(links)):
        if (group := groups.find(~member)) in troubled:
            parts[group] |= 1 << member
    return list(parts.values()), bridges
