"""Finds out from their use which names are truth values and which are numbers."""

from __future__ import annotations

from ltlf_ls.logic.sets import UnionFind
from ltlf_ls.syntax.formats.fret.expressions import Expression, UnreadableError
from ltlf_ls.syntax.formats.fret.operators import BUILT_IN, operator_of
from ltlf_ls.syntax.names import shown

Slot = bool | str | Expression
"""True is the type of truth values, and False that of numbers. The rest have yet to get one: a
variable's name, or the call of an unknown function."""

_WORDS = {True: "true or false", False: "a number"}


class Inference:
    """A union-find over what must have the same type. What nothing settles is a number."""

    def __init__(self) -> None:
        self._types: UnionFind[Slot] = UnionFind()

    def declare(self, name: str, boolean: bool) -> None:
        self._types.join([boolean, name])

    def is_boolean(self, slot: str | Expression) -> bool:
        return self._types.find(slot) is True

    def learn(self, root: Expression, wanted: bool | str, lustre: bool) -> None:
        """`root` has the type `wanted`, or that variable's. Raises `UnreadableError`."""
        slots: dict[Expression, Slot] = {}
        for node in reversed(root.walk()):
            operator = operator_of(node, lustre)
            if operator is None:
                _check_known(node)
                open_types: dict[str, Slot] = {"name": node.word, "call": node}
                slots[node] = open_types.get(node.kind, False)
                continue
            letters: dict[str, Slot] = {"b": True, "n": False, "s": False}
            for letter, arg in zip(operator.takes, node.args, strict=True):
                self._unite(letters.setdefault(letter, slots[arg]), slots[arg], arg)
            slots[node] = letters[operator.gives]
        self._unite(wanted, slots[root], root)

    def _unite(self, wanted: Slot, found: Slot, place: Expression) -> None:
        wanted, found = self._types.find(wanted), self._types.find(found)
        if wanted != found and isinstance(wanted, bool) and isinstance(found, bool):
            what = shown(place.word) if place.kind == "name" else "this"
            cause = f"{what} is {_WORDS[found]}, but here it has to be {_WORDS[wanted]}"
            raise UnreadableError(cause, place.span, "type")
        # The first one stands for the group, and a type has to.
        self._types.join([found, wanted] if isinstance(found, bool) else [wanted, found])


def _check_known(node: Expression) -> None:
    if node.kind == "operator":
        raise UnreadableError(f"{shown(node.word)} takes no such bound", node.span)
    if node.kind == "call" and node.word in BUILT_IN:
        raise UnreadableError(f"{shown(node.word)} has the wrong number of arguments", node.span)
