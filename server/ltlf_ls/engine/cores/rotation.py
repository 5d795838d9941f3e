"""Model rotation (Marques-Silva and Lynce, 2011), carried over to traces.

A trace that violates one member of a set shows that member to be critical. Changing one of
its atoms often mends that member and breaks exactly one other, which is then critical too,
at the price of evaluating the few conjuncts that use the atom.
"""

from collections.abc import ItemsView, Iterator, Mapping

from ltlf_ls.engine import tuning
from ltlf_ls.engine.encoding.bits import mask_of, members_of
from ltlf_ls.engine.encoding.witness import Witness
from ltlf_ls.engine.oracle import Oracle


class Rotation:
    def __init__(self, oracle: Oracle) -> None:
        self._oracle = oracle
        self._cones: dict[int, list[int]] = {}

    def spread(self, number: int, members: int, unproved: set[int]) -> int:
        """From trace `number`, prove `members` critical. Counts those taken out of `unproved`."""
        evidence, before = self._oracle.evidence, len(unproved)
        # One copy of the atoms is edited on the way down, and restored on the way back.
        atoms = dict(evidence.witnesses[number].atoms.items())
        stack = [self._rotations(number, atoms, members, unproved)]
        while stack and unproved:
            self._oracle.budget.check()
            rotated = next(stack[-1], None)
            if rotated is None:
                stack.pop()
            else:
                stack.append(self._rotations(rotated, atoms, members, unproved))
        return before - len(unproved)

    def _rotations(
        self, number: int, atoms: dict[int, int], members: int, unproved: set[int]
    ) -> Iterator[int]:
        """The useful ones of: an atom flipped at the first step, at the last, or throughout."""
        oracle, evidence = self._oracle, self._oracle.evidence
        correction, length = evidence.corrections[number], evidence.witnesses[number].length
        current, values = Witness(length, atoms), evidence.values[number]
        culprit = (correction & members).bit_length() - 1
        free = [atom for atom in oracle.atoms[culprit] if atom not in oracle.tied]
        for atom in free[: tuning.ROTATED_ATOMS]:
            users, steps = oracle.users[atom], atoms.get(atom, 0)
            for flip in {1, 1 << (length - 1), (1 << length) - 1}:
                if unproved.isdisjoint(users) or (oracle.certifier.exclusive and flip & ~steps):
                    continue
                atoms[atom] = steps ^ flip
                broken = self._broken(current, atom)
                victim = (broken & members).bit_length() - 1
                if victim in unproved and broken & members == 1 << victim:
                    unproved.remove(victim)
                    edited = _Edited(evidence.witnesses[number].atoms, atom, steps ^ flip)
                    violated = members_of(correction & ~mask_of(users) | broken)
                    known = len(evidence.witnesses)
                    # An older trace with the same violations is not the one in `atoms`.
                    if evidence.add(Witness(length, edited), violated, values) == known:
                        yield known
            atoms[atom] = steps

    def _broken(self, witness: Witness, atom: int) -> int:
        """The users of `atom` that `witness` violates, or none if it violates the background."""
        oracle = self._oracle
        users, given = oracle.users[atom], len(oracle.background)
        literals = oracle.literals(users)
        if atom not in self._cones:
            self._cones[atom] = oracle.graph.cone(literals)
        failed = witness.violated(oracle.graph, self._cones[atom], literals)
        return 0 if failed and failed[0] < given else mask_of([users[i - given] for i in failed])


class _Edited(Mapping[int, int]):
    """Other atoms with one changed. A copy for each member of a large core would be quadratic."""

    __slots__ = ("_atom", "_base", "_steps")

    def __init__(self, base: Mapping[int, int], atom: int, steps: int) -> None:
        self._base = base
        self._atom = atom
        self._steps = steps

    def __reduce__(self) -> tuple[type[dict[int, int]], tuple[list[tuple[int, int]]]]:
        return dict, (list(self.items()),)  # Pickle would recurse along the chain of edits.

    def items(self) -> ItemsView[int, int]:
        edits: dict[int, int] = {}
        atoms: Mapping[int, int] = self
        while isinstance(atoms, _Edited):
            edits.setdefault(atoms._atom, atoms._steps)
            atoms = atoms._base
        return {**atoms, **edits}.items()

    def __getitem__(self, atom: int) -> int:
        atoms: Mapping[int, int] = self
        while isinstance(atoms, _Edited):
            if atoms._atom == atom:
                return atoms._steps
            atoms = atoms._base
        return atoms[atom]

    def __iter__(self) -> Iterator[int]:
        return iter(dict(self.items()))

    def __len__(self) -> int:
        return len(self.items())
