"""What a dead end comes down to: the inputs that matter, a run, the clash, and the situation.

A system that lasts as long as any can reaches the failing step in some state. A *clash* is a
smallest set of members that have no trace from such a state. Members that only make a trigger true
there are not counted: each part of a trigger has a hidden *stand-in*, which is true where the
other members force that part.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Hashable, Mapping, Sequence
from functools import cache, cached_property, partial
from typing import NamedTuple, TypeVar

from ltlf_ls.analysis.dead_ends.arena import Arena
from ltlf_ls.analysis.dead_ends.booleans import booleans_of, comparisons_in, looks_ahead
from ltlf_ls.analysis.dead_ends.certify import goal_of, inputs_in, leaves_in, pins_of, value_at
from ltlf_ls.analysis.dead_ends.circuit import Delays
from ltlf_ls.analysis.dead_ends.diagrams import Diagram, preferring, some
from ltlf_ls.analysis.dead_ends.explorer import Word
from ltlf_ls.analysis.dead_ends.facts import DeadEnd
from ltlf_ls.analysis.dead_ends.groups import has_long_delay, members_of
from ltlf_ls.analysis.dead_ends.latches import hidden
from ltlf_ls.analysis.facts import Members
from ltlf_ls.analysis.idioms import names_in, negation
from ltlf_ls.analysis.polarity import Place
from ltlf_ls.analysis.traces import pinned
from ltlf_ls.analysis.triggers import Rule, rules_in
from ltlf_ls.engine.budget import Budget
from ltlf_ls.engine.protocol import Problem
from ltlf_ls.logic.build import all_of
from ltlf_ls.logic.formula import TRUE, Formula, Op, make, subformulas
from ltlf_ls.logic.trace import Trace

K = TypeVar("K", bound=Hashable)
_Names = tuple[str, ...]
_Part = tuple[int, Formula]
"""A member, and a part of one of its triggers that speaks of outputs."""

_ASSUMED = -1
"""Here the assumptions are one more member, with this number."""


class _Run(NamedTuple):
    """A run into a clash."""

    clash: Members
    atoms: list[frozenset[Formula]]
    triggers: list[list[_Part]]
    """For each step, the parts that are true."""
    history: int
    """The steps whose outputs the clash takes as given: all, or all but the last."""


def described(problem: Problem, word: Word, budget: Budget) -> DeadEnd:
    """For a word that blocks the problem's members, and no fewer."""
    if has_long_delay(problem) and (weak := _Description(problem, budget, "weak")).blocks(word):
        return weak.of(word)
    return _Description(problem, budget, "exact").of(word)


def recalled_outputs(problem: Problem, members: Members) -> list[Formula]:
    """Those that the members read with `prev`. No trigger says what they were."""
    nodes = subformulas([problem.conjuncts[member] for member in members])
    leaves = leaves_in([node.args[0] for node in nodes if node.op is Op.PREV])
    return [leaf for leaf in leaves if leaf.name not in (problem.inputs or ())]


class _Description:
    def __init__(self, problem: Problem, budget: Budget, delays: Delays) -> None:
        booleans = self._booleans = booleans_of(problem, budget)
        self._problem, self._budget = problem, budget
        self._members = members_of(problem)
        self._rules = {m: list(rules_in(Place(problem.conjuncts[m]))) for m in self._members}
        self._stand_ins: dict[_Part, Formula] = {}
        formulas = {
            member: booleans.of(all_of([self._with_stand_ins(member, rule) for rule in rules]))
            for member, rules in self._rules.items()
        }
        formulas[_ASSUMED] = all_of(
            [booleans.formulas.get(at, TRUE) for at in sorted(problem.fixed)]
        )
        self._conditions = {member: self._conditions_of(member) for member in self._members}
        watched = [*[part for _, part in self._stand_ins], *self._stand_ins.values()]
        watched += [condition for own in self._conditions.values() for condition in own]
        self._arena = Arena(
            booleans,
            formulas,
            {},
            budget,
            watched=list(map(booleans.of, watched)),
            apart=True,
            delays=delays,
        )
        self._parts = {key: self._arena.holds(booleans.of(key[1])) for key in self._stand_ins}

    def blocks(self, word: Word) -> bool:
        moves = [self._arena.diagrams.cube(self._arena.input_atoms, true) for true in word]
        return not self._answers((*self._members, _ASSUMED), moves)

    def of(self, word: Word) -> DeadEnd:
        arena, conjoin = self._arena, self._arena.diagrams.all_of
        cubes = cache(lambda true: self._cubes(arena.input_atoms, true))
        needed = self._needed(self._members, list(map(cubes, word)))
        pins = [conjoin(own.values()) for own in needed]
        found = self._run([conjoin(cubes(true).values()) for true in word], pins[-1])
        clash, run = found.clash, self._booleans.concrete(found.atoms, self._budget)
        leaves = inputs_in(self._problem.conjuncts, self._problem)
        inputs = tuple(
            {v.name: value_at(v, step) for v in leaves if any(v.name in names for names in own)}
            for step, own in zip(run, needed, strict=True)
        )
        said = pins_of(self._problem, inputs)
        facts: dict[Diagram, dict[Formula, Diagram]] = {}
        for own, values, pin in zip(needed, said, pins, strict=True):
            if pin not in facts:
                # Values come first, so that they stay only where no condition will do.
                facts[pin] = {
                    all_of([value for value in values if names_in([value])[0] in names]): cube
                    for names, cube in own.items()
                } | self._implied(clash, pin)
        situation = tuple([(step, pin) for step, own in enumerate(said) for pin in own])
        plain = all(node.op is Op.ATOM for own in self._conditions.values() for node in own)
        if self._stand_ins or clash != self._members or not plain:
            situation = self._situation(found, run, [facts[pin] for pin in pins])
        return DeadEnd(
            self._members,
            inputs,
            goal_of(said),
            given_fixed=bool(self._problem.fixed) and self._answers(self._members, pins),
            clash=clash,
            variables=self._variables(clash),
            situation=situation,
            run=run,
        )

    def _cubes(self, atoms: list[Formula], true: frozenset[Formula]) -> dict[_Names, Diagram]:
        """The values of the atoms, by the variables behind them."""
        found = defaultdict(list)
        for atom in atoms:
            found[self._booleans.names(atom)].append(atom)
        return {names: self._arena.diagrams.cube(own, true) for names, own in found.items()}

    def _with_stand_ins(self, member: int, rule: Rule) -> Formula:
        """If the response is only about inputs, the rule really constrains its trigger."""
        if not rule.trigger or not self._outputs(rule.response.formula):
            return rule.formula
        parts = _conjuncts(rule.trigger.formula)
        for at, part in enumerate(parts):
            if self._outputs(part) and not looks_ahead(part):
                new = hidden(f"stand-in {len(self._stand_ins)}")
                parts[at] = make(Op.OR, part, self._stand_ins.setdefault((member, part), new))
        formula = make(Op.IMPLIES, all_of(parts), rule.response.formula)
        return make(Op.ALWAYS, formula) if rule.always else formula

    def _conditions_of(self, member: int) -> list[Formula]:
        """What it asks of the inputs at one step. Last come those like `!(a | b)`, said as one."""
        conjunct = self._problem.conjuncts[member]
        found = [leaf for leaf in inputs_in([conjunct], self._problem) if leaf.op is Op.ATOM]
        found += comparisons_in([conjunct])
        for trigger in [rule.trigger for rule in self._rules[member] if rule.trigger]:
            negations = [part.args[0] for part in _conjuncts(trigger.formula) if part.op is Op.NOT]
            found += [node for node in negations if node.op is Op.OR]
        return [node for node in found if not self._outputs(node) and not looks_ahead(node)]

    def _implied(self, clash: Members, pin: Diagram) -> dict[Formula, Diagram]:
        found = {}
        conditions = [condition for member in clash for condition in self._conditions[member]]
        for condition in sorted(conditions, key=lambda condition: condition.op is Op.OR):
            holds = self._arena.holds(self._booleans.of(condition))
            for formula, diagram in ((condition, holds), (negation(condition), ~holds)):
                if pin.imp(diagram).valid() and (condition.op is not Op.OR or diagram != holds):
                    found[formula] = diagram
        return found

    def _needed(
        self, members: Members, candidates: Sequence[Mapping[K, Diagram]]
    ) -> list[dict[K, Diagram]]:
        """For each step, a minimal part of its candidates with which the members stay blocked."""
        arena, system, all_of = self._arena, self._arena.system, self._arena.diagrams.all_of
        chosen = arena.exactly((*members, _ASSUMED))
        pins = [chosen & all_of(own.values()) for own in candidates]
        states, found = chosen & system.start, []
        for own, completions in zip(candidates, system.completions(pins, arena.atoms), strict=True):
            answerable, kept = some(states, completions, system.latches), dict(own)
            for key in own:
                if not all_of([answerable, *[kept[k] for k in kept if k != key]]).satisfiable():
                    del kept[key]
            found.append(kept)
            states = system.after(states & all_of(kept.values()), arena.atoms)
        return found

    def _answers(self, members: Members, pins: Sequence[Diagram]) -> bool:
        arena = self._arena
        pins = [pin & arena.exactly(members) for pin in pins]
        first = arena.system.completions(pins, arena.atoms)[0]
        return (arena.system.start & pins[0] & first).satisfiable()

    def _run(self, moves: Sequence[Diagram], last: Diagram) -> _Run:
        """`last` is what matters of the last move."""
        arena, system, diagrams = self._arena, self._arena.system, self._arena.diagrams
        real, everyone = (
            diagrams.cube(self._stand_ins.values(), ()),
            arena.supersets(arena.switches),
        )
        possible, reached = [], [everyone & system.start]
        for move in moves:
            # At the last step nothing is viable, but there may be outputs that break no rule yet.
            legal = system.viable if len(reached) < len(moves) else system.go
            possible.append(reached[-1] & move & real & legal)
            reached.append(system.after(possible[-1], arena.atoms))
        clash, state = self._clash(reached[-2].exists(everyone), last, self._parts)
        later, doomed = self._clash(reached[-1].exists(everyone), diagrams.true, {})
        if len(later) < len(clash):
            return _Run(later, *self._path(possible, doomed), len(moves))

        viable = state & last & self._viable_by_set
        members = sorted([_ASSUMED, *self._members], key=clash.__contains__)
        wishes = [viable, *[arena.supersets([member]) for member in members]]
        wishes.insert(-len(clash), some(system.go, everyone, everyone))
        steps = preferring(moves[-1] & real, wishes)
        true, step = arena.pick(steps, arena.all_atoms)
        forced = [
            (member, part)
            for (member, part), holds in self._parts.items()
            if diagrams.meet(step & state, holds)
            and not diagrams.meet(viable & arena.exactly({*members} - {member}), ~holds)
        ]
        atoms, triggers = self._path(possible[:-1], state)
        return _Run(clash, [*atoms, true], [*triggers, forced], len(atoms))

    def _path(
        self, possible: list[Diagram], state: Diagram
    ) -> tuple[list[frozenset[Formula]], list[list[_Part]]]:
        """One of each of these steps, leading to that state: its atoms and its true parts."""
        arena, system = self._arena, self._arena.system
        atoms, triggers = [], []
        for steps in reversed(possible):
            steps = preferring(steps, [system.leading_to(state)])
            true, step = arena.pick(steps, [*arena.all_atoms, *system.next])
            state = step.exists(arena.atoms)
            atoms.append(true.intersection(arena.all_atoms))
            triggers.append(
                [key for key, part in self._parts.items() if (step & part).satisfiable()]
            )
        return atoms[::-1], triggers[::-1]

    @cached_property
    def _viable_by_set(self) -> Diagram:
        """The viable steps from a state of all the members, if only some count from here on."""
        arena, of = self._arena, self._arena.diagrams.of
        owed = {
            debt: of(debt) & of(arena.switches[member])
            for member, monitor in arena.monitors.items()
            for debt in monitor.debts
        }
        return arena.system.viable.substitute(arena.diagrams.substitution(owed))

    def _clash(
        self, states: Diagram, pin: Diagram, parts: Mapping[_Part, Diagram]
    ) -> tuple[Members, Diagram]:
        """A smallest one in any of the states, and that state."""
        arena, diagrams = self._arena, self._arena.diagrams
        switches = [arena.switches[member] for member in self._members]
        complement = diagrams.substitution({switch: ~diagrams.of(switch) for switch in switches})
        steps = diagrams.kept(states & pin & arena.supersets([_ASSUMED]) & self._viable_by_set)
        others = diagrams.kept(steps.substitute(complement))
        for key, part in parts.items():
            avoidable = some(others, ~part, arena.atoms)
            steps = diagrams.kept(steps & (avoidable | diagrams.of(self._stand_ins[key])))
        clashes = others.exists(arena.atoms) & ~steps.exists(arena.atoms)
        sets = clashes.exists(arena.system.latches)
        clash = tuple([m for m in arena.least(sets) if m != _ASSUMED]) or self._members
        return clash, arena.pick(clashes & arena.exactly((*clash, _ASSUMED)), arena.system.next)[1]

    def _situation(
        self, run: _Run, trace: Trace, facts: list[dict[Formula, Diagram]]
    ) -> tuple[tuple[int, Formula], ...]:
        """The clash may also need the outputs of the history to be as they were."""
        on = {key: self._arena.diagrams.of(stand_in) for key, stand_in in self._stand_ins.items()}
        outputs = [v for v in self._arena.output_atoms if v not in self._stand_ins.values()]
        history = [*map(cache(partial(self._cubes, outputs)), run.atoms[: run.history]), {}]
        triggers = [[key for key in own if key[0] in run.clash] for own in run.triggers]
        candidates: list[dict[Hashable, Diagram]] = [
            dict([*history[step].items(), *own.items(), *[(k, on[k]) for k in triggers[step]]])
            for step, own in enumerate(facts)
        ]
        found: dict[tuple[int, Formula], None] = {}
        unsaid = {key: set(names_in([key[1]])) for key in on}
        recalled = recalled_outputs(self._problem, run.clash)
        for step, kept in enumerate(self._needed(run.clash, candidates)):
            held = [name for names in history[step] if names in kept for name in names]
            for leaf in [leaf for leaf in recalled if leaf.name in held]:
                found[step, pinned(leaf, value_at(leaf, trace[step]))] = None
            for key in triggers[step]:
                # A part that the history implies is said once, with the rest of its trigger.
                own = self._conditions[key[0]]
                timely = not own or any(node in kept or negation(node) in kept for node in own)
                if key in kept or (timely and unsaid.get(key, set()).intersection(held)):
                    found[step, key[1]] = None
                    unsaid.pop(key, None)
            for formula in filter(kept.__contains__, facts[step]):
                found |= {(step, part): None for part in _conjuncts(formula)}
        return tuple(found)

    def _variables(self, clash: Members) -> tuple[str, ...]:
        """The outputs that two of the members have in their responses, or else anywhere."""
        responses = [[rule.response.formula for rule in self._rules[member]] for member in clash]
        demanded = Counter(name for own in responses for name in self._outputs(*own))
        named = Counter(name for m in clash for name in self._outputs(self._problem.conjuncts[m]))
        for uses in (demanded, named):
            if shared := [name for name in uses if uses[name] > 1]:
                return tuple(shared)
        return tuple(demanded or named)

    def _outputs(self, *formulas: Formula) -> list[str]:
        return [name for name in names_in(formulas) if name not in (self._problem.inputs or ())]


def _conjuncts(formula: Formula) -> list[Formula]:
    parts, stack = [], [formula]
    while stack:
        node = stack.pop()
        if node.op is Op.AND:
            stack += reversed(node.args)
        else:
            parts.append(node)
    return parts
