"""When a rule asks for a change of a mode, and does not merely allow it.

It asks for a change from a to b if some trace has that change, and staying in a instead would
break the rule. Three more conditions keep to what its author would say:

- The break is in what the rule asks for, and not in its condition or in what it recalls. So
  `m = b -> Y p` and `m != b -> !lamp` ask for no change to b.
- The rule was set off before the change, or asks for it at once. So `lamp -> X m = b` only asks to
  stay, if the lamp burns in b alone.
- The rule names b, or no other value would do. So `p -> X m != a` asks for no value of several.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator
from typing import NamedTuple

from ltlf_ls.analysis.freedom.facts import Change
from ltlf_ls.analysis.freedom.pushes import signed_nodes
from ltlf_ls.analysis.idioms import names_in
from ltlf_ls.analysis.polarity import Place
from ltlf_ls.analysis.triggers import eventually, rules_in
from ltlf_ls.logic.build import all_of, any_of, negated, rebuilt, replaced
from ltlf_ls.logic.formula import Formula, Op, atom, make, subformulas
from ltlf_ls.logic.sugar import unfold
from ltlf_ls.logic.terms import COMPARISONS, symbol, variables_in

INSTEAD = atom("\ninstead")
"""Marks the steps at which another value is tried: the change, and any part of the stay after."""
_PAST = frozenset(
    [Op.YESTERDAY, Op.WEAK_YESTERDAY, Op.ONCE, Op.HISTORICALLY, Op.SINCE, Op.TRIGGERED]
)
_SPELT_OUT = (Op.TEMPLATE, Op.ROSE, Op.FELL)
_ENDS = make(Op.AND, INSTEAD, make(Op.NEXT, negated(INSTEAD)))
_ONE_STRETCH = make(
    Op.ALWAYS, make(Op.IMPLIES, _ENDS, make(Op.NEXT, make(Op.ALWAYS, negated(INSTEAD))))
)
_TOO_LATE = any_of(
    [make(Op.YESTERDAY, make(Op.ONCE, INSTEAD)), make(Op.AND, INSTEAD, make(Op.NEXT, INSTEAD))]
)


def happens(mode: Formula, change: Change) -> Formula:
    old, new = (make(Op.EQUAL, mode, symbol(value)) for value in change[1:])
    return eventually(make(Op.AND, old, make(Op.NEXT, new)))


def marked(mode: Formula, change: Change) -> list[Formula]:
    """That `INSTEAD` marks one such change."""
    old, new = (make(Op.EQUAL, mode, symbol(value)) for value in change[1:])
    within = make(Op.ALWAYS, make(Op.IMPLIES, INSTEAD, new))
    return [eventually(make(Op.AND, old, make(Op.NEXT, INSTEAD))), within, _ONE_STRETCH]


class Request(NamedTuple):
    """A rule that has a mode in what it asks for."""

    mode: Formula
    body: Formula
    always: bool
    asking: Formula
    """`body` with a stand-in for the mode, in those places."""
    named: frozenset[str]
    """The values that it asks for by name."""
    open_ended: bool
    """It may also ask for a value that it does not name, as `m != a` and `m = wanted` do."""

    @property
    def formula(self) -> Formula:
        return make(Op.ALWAYS, self.body) if self.always else self.body

    def goal(self, change: Change) -> Formula | None:
        """Holds on a `marked` trace in which it asks for the change. None if it cannot."""
        assert self.mode.domain
        if change.new in self.named:
            return self._broken_by(change.old)
        others = [value for value in self.mode.domain.values if value != change.new]
        return all_of(map(self._broken_by, others)) if self.open_ended else None

    def _broken_by(self, value: str) -> Formula:
        tried = make(Op.IF, INSTEAD, symbol(value), self.mode)
        versions = [
            *replaced([self.body], {self.mode: tried}),
            *replaced([self.asking], {_stand_in(self.mode): tried}),
        ]
        broken = all_of(map(negated, versions))
        return eventually(all_of([negated(_TOO_LATE), broken])) if self.always else broken


def requests(conjunct: Formula, mode: Formula, inputs: Collection[str] | None) -> Iterator[Request]:
    if mode.name not in variables_in([conjunct]):
        return
    stand_in = _stand_in(mode)
    [plain] = rebuilt([conjunct], lambda node: unfold(node) if node.op in _SPELT_OUT else node)
    for rule in rules_in(Place(plain)):
        body = rule.place.formula
        asking = _where_asked(body, mode, inputs)
        tests = [
            (node, sign if node.op is not Op.UNEQUAL else -sign)
            for node, sign in signed_nodes(asking)
            if node.op in COMPARISONS and stand_in.name in variables_in([node])
        ]
        by_name = [n for n, sign in tests if sign > 0 and _is_plain(n, stand_in)]
        named = frozenset([a.name for n in by_name for a in n.args if a.op is Op.SYMBOL])
        if tests:
            yield Request(mode, body, rule.always, asking, named, len(by_name) < len(tests))


def _stand_in(mode: Formula) -> Formula:
    return make(Op.VARIABLE, name=f"{mode.name}\nasked", domain=mode.domain)


def _is_plain(test: Formula, mode: Formula) -> bool:
    return all(arg is mode or arg.op is Op.SYMBOL for arg in test.args)


def _where_asked(body: Formula, mode: Formula, inputs: Collection[str] | None) -> Formula:
    new = {mode: _stand_in(mode)}
    for node in subformulas([body], skip=[mode]):
        asks = _asking_operands(node, mode.name, inputs)
        new[node] = node.with_args(new[a] if asks(at) else a for at, a in enumerate(node.args))
    return new[body]


def _asking_operands(
    node: Formula, mode: str, inputs: Collection[str] | None
) -> Callable[[int], bool]:
    def is_given(formula: Formula) -> bool:
        """`m = on -> power` asks to leave `on`, if the system has no say in `power`."""
        return all(name in (inputs or ()) for name in names_in([formula]))

    def follows(formula: Formula) -> bool:
        """In `lamp <-> m = on`, the mode asks for the lamp, and not the lamp for the mode."""
        if inputs is None or any(each.op in _PAST for each in subformulas([formula])):
            return False
        return all(name not in inputs and name != mode for name in names_in([formula]))

    match node.op:
        case Op.IMPLIES:
            return lambda at: at == 1 or is_given(node.args[1])
        case Op.IFF:
            return lambda at: not follows(node.args[1 - at])
        case Op.IF:
            return lambda at: at > 0
    return lambda _: node.op not in _PAST
