"""Some conjuncts and their assumptions as one circuit, and that circuit as diagrams.

Each conjunct can have a *switch*, a variable that keeps its value. One diagram then speaks of all
subsets of the conjuncts at once.
"""

from __future__ import annotations

from collections.abc import Container, Iterable, Mapping, Sequence
from typing import NamedTuple

from ltlf_ls.analysis.dead_ends import tuning
from ltlf_ls.analysis.dead_ends.booleans import Booleans, booleans_of
from ltlf_ls.analysis.dead_ends.circuit import Circuit, Clause, Delays, Monitor
from ltlf_ls.analysis.dead_ends.diagrams import Diagram, Diagrams, some
from ltlf_ls.analysis.dead_ends.latches import Latches, hidden
from ltlf_ls.analysis.dead_ends.ordering import ordered
from ltlf_ls.analysis.dead_ends.promises import promises, reachable
from ltlf_ls.analysis.facts import Members
from ltlf_ls.engine import stopwatch
from ltlf_ls.engine.budget import Budget
from ltlf_ls.engine.protocol import Problem
from ltlf_ls.logic.build import any_of
from ltlf_ls.logic.formula import TRUE, Formula, subformulas


class _Transition(NamedTuple):
    """A part of the relation between a step and the next state, whose latches are primed."""

    relation: Diagram
    primed: Diagram
    """The latches that it sets."""
    done: Diagram
    """The latches that no later part reads."""


class Automaton:
    """Some monitors. A *state* gives values to their latches, and a *step* to the atoms too."""

    def __init__(
        self, diagrams: Diagrams, state: Latches, monitors: list[Monitor], also: Iterable[Formula]
    ) -> None:
        """It `also` has the latches that these gates read."""
        go = [gate for monitor in monitors for gate in monitor.go]
        end = [gate for monitor in monitors for gate in monitor.end]
        owed = [latch for monitor in monitors for latch in monitor.debts]
        read = state.behind([state.started, *go, *end, *owed, *also])
        self._diagrams = diagrams
        self.reads = set(read)
        self.next = {v: diagrams.of(any_of(state.sources[v])) for v in read if v in state.sources}
        self.latches = diagrams.cube(self.next)
        self.start = diagrams.cube(self.next, ())
        self.go = diagrams.all_of(map(diagrams.of, go))
        """The steps that break no rule if another follows."""
        self.end = diagrams.all_of(map(diagrams.of, end))
        """The steps with which a trace can end."""
        self._priming = diagrams.substitution({v: diagrams.primed(v) for v in self.next})
        self._unpriming = diagrams.unpriming(self.next)
        parts = [(diagrams.true, diagrams.true)]
        last_read = dict.fromkeys(self.next, 0)
        for latch in diagrams.in_order(self.next):
            if parts[-1][0].node_count() > tuning.CLUSTER_NODES:
                parts.append((diagrams.true, diagrams.true))
            (relation, latches), primed = parts[-1], diagrams.primed(latch)
            parts[-1] = diagrams.kept(relation & primed.equiv(self.next[latch])), latches & primed
            for node in subformulas(state.sources[latch]) if len(parts) > 1 else ():
                last_read |= {node: len(parts) - 1} if node in last_read else {}
        self._transitions = [
            _Transition(*part, diagrams.cube([v for v in last_read if last_read[v] == at]))
            for at, part in enumerate(parts)
        ]

    def find_traces(self, atoms: Diagram) -> None:
        kept, false = self._diagrams.kept, self._diagrams.false
        live, self.onward = false, false
        """The steps after which a longer trace exists."""
        while (wider := kept((self.end | self.onward).exists(atoms))) != live:
            live, self.onward = wider, self.leading_to(wider)
        self.live = live
        """The states from which a trace exists."""
        self.viable = kept(self.end | self.onward)
        """The steps that can be completed to a trace."""

    def before(self, states: Diagram) -> Diagram:
        """The steps whose next state is one of these, even if they break a rule."""
        states = states.substitute(self._priming)
        for part in self._transitions:
            states = self._diagrams.kept(some(states, part.relation, part.primed))
        return states

    def leading_to(self, states: Diagram) -> Diagram:
        return self._diagrams.kept(self.go & self.before(states))

    def completions(self, pins: Sequence[Diagram], atoms: Diagram) -> list[Diagram]:
        """For each of the pins, the steps from which some trace meets all the later ones."""
        found = [self.viable]
        for later in reversed(pins[1:]):
            found.append(self.leading_to(some(later, found[-1], atoms)))
        return found[::-1]

    def after(self, steps: Diagram, forgotten: Diagram) -> Diagram:
        """The states that the steps lead to. Other variables stay, but for the `forgotten`."""
        *others, last = self._transitions
        steps &= self.go
        for part in others:
            steps = self._diagrams.kept(some(steps, part.relation, part.done))
        states = some(steps, last.relation, last.done & forgotten).substitute(self._unpriming)
        return self._diagrams.kept(states)


class Arena:
    def __init__(
        self,
        booleans: Booleans,
        conjuncts: Mapping[int, Formula],
        assumptions: Mapping[int, Formula],
        budget: Budget,
        switched: bool = True,
        watched: Sequence[Formula] = (),
        apart: bool = False,
        delays: Delays = "exact",
    ) -> None:
        """Takes Boolean formulas. The `watched` ones do not look ahead, and are for `holds`.

        If `apart`, no two conjuncts share a latch for what they owe, and promises are ignored.
        """
        self.booleans = booleans
        self.members = tuple(conjuncts)
        self.switches = {member: hidden(f"switch {member}") for member in conjuncts if switched}
        self.assumed, self.demanded = Monitor(), Monitor(delays)
        self.clauses: dict[int, list[Clause]] = {}
        """Those that each conjunct, fixed or not, can leave owing at first."""
        circuit, rules = Circuit(budget), []
        self.monitors = {
            member: Monitor(delays) if apart else self.demanded for member in conjuncts
        }
        for index, formula in (*assumptions.items(), *conjuncts.items()):
            monitor, switch = self.monitors.get(index, self.assumed), self.switches.get(index, TRUE)
            own, self.clauses[index] = circuit.watch(monitor, formula, switch)
            rules += own
        monitors = list(dict.fromkeys([self.assumed, *self.monitors.values()]))
        state = self.state = circuit.state
        gates = list(map(state.reduce, watched))
        gates += [gate for regions in booleans.regions for gate in regions.booleans.values()]
        circuit.close(monitors)
        self.fairness, self.promises = promises(self.assumed, state), promises(self.demanded, state)
        gates += [promise.kept for promise in (*self.fairness, *self.promises) if promise.kept]

        rows = [state.behind(rule, only_past=True) for rule in rules]
        rows = [[variable for variable in row if variable is not state.started] for row in rows]
        order = [state.started, *ordered(rows, state, booleans.names), *state.behind(gates)]
        order = list(dict.fromkeys([*order, *self.switches.values()]))
        diagrams = self.diagrams = Diagrams(order, budget)

        switches = set(self.switches.values())
        atoms = self.all_atoms = [
            atom for atom in order if atom not in state.sources and atom not in switches
        ]
        self.input_atoms = list(filter(booleans.is_input, atoms))
        self.output_atoms = [atom for atom in atoms if not booleans.is_input(atom)]
        self.inputs, self.outputs = (
            diagrams.cube(self.input_atoms),
            diagrams.cube(self.output_atoms),
        )
        self.atoms = self.inputs & self.outputs
        self.environment = Automaton(diagrams, state, [self.assumed], ())
        self.system = Automaton(diagrams, state, monitors, gates)
        """The system must also leave the assumptions a trace."""
        self.environment.find_traces(self.atoms)
        self.system.find_traces(self.atoms)
        self.allowed = self.environment.viable.exists(self.outputs)
        """The states and inputs that the environment may choose."""
        stops = some(self.system.viable, ~self.environment.onward, self.outputs)
        self.pressing = diagrams.kept(self.allowed & ~stops)
        """Those that the system cannot answer by forcing the run to end."""
        self.answerable = diagrams.kept(self.system.viable.exists(self.outputs))
        """Those for which it has outputs."""
        read = set(state.behind([*self.system.next, *gates]))
        unread = diagrams.cube([atom for atom in self.output_atoms if atom not in read])
        self.go = diagrams.kept(self.system.go.exists(unread))
        """The system's, without the outputs that leave no mark on the state."""

    @classmethod
    def of(
        cls, problem: Problem, budget: Budget, switched: bool = True, delays: Delays = "exact"
    ) -> Arena:
        """Leaves out the conjuncts that have no Boolean form."""
        booleans = booleans_of(problem, budget)
        members = {at: own for at, own in booleans.formulas.items() if at not in problem.fixed}
        assumptions = {at: own for at, own in booleans.formulas.items() if at in problem.fixed}
        build = stopwatch.current().timed("circuits", cls)
        return build(booleans, members, assumptions, budget, switched, delays=delays)

    def holds(self, watched: Formula) -> Diagram:
        return self.diagrams.of(self.state.reduce(watched))

    def supersets(self, members: Iterable[int]) -> Diagram:
        return self.diagrams.cube([self.switches[member] for member in members])

    def exactly(self, members: Container[int]) -> Diagram:
        on = {switch for member, switch in self.switches.items() if member in members}
        return self.diagrams.cube(self.switches.values(), on)

    def least(self, sets: Diagram) -> Members:
        """One of the sets that has the fewest members."""
        true = self.diagrams.fewest(sets)
        return tuple([member for member, switch in self.switches.items() if switch in true])

    def at_start(self, states: Diagram) -> Diagram:
        """The sets for which the first state is among these."""
        return some(self.system.start, states, self.system.latches)

    def largest(self, sets: Diagram) -> Diagram:
        """Those of the sets that are in no other. Each subset of one of them is among them."""
        largest = sets
        for switch in map(self.diagrams.of, self.switches.values()):
            largest = self.diagrams.kept(largest & (switch | ~some(sets, switch, switch)))
        return largest

    def at_rest(self, sets: Diagram) -> Diagram:
        """The sets, in the states where the latches that none of them can set are false."""
        resting, steps = list(self.system.next), None
        while steps != (steps := sets & self.diagrams.cube(resting, ())):
            resting = [v for v in resting if not self.diagrams.meet(steps, self.system.next[v])]
        return steps

    def next_state(self, step: Diagram) -> Diagram:
        """After a step that gives every variable a value."""
        true = {v for v, value in self.system.next.items() if (step & value).satisfiable()}
        return self.diagrams.cube(self.system.next, true)

    def obstacles(self) -> Members:
        """The conjuncts, fixed or not, that make a promise which the game cannot judge."""
        found = []
        for monitor, own in ((self.assumed, self.fairness), (self.demanded, self.promises)):
            beyond = {clause for promise in own if not promise.kept for clause in promise.clauses}
            for index, clauses in self.clauses.items() if beyond else ():
                mine = (index in self.members) == (monitor is self.demanded)
                found += [index] if mine and beyond & reachable(monitor, clauses) else []
        return tuple(sorted(found))

    def pick(
        self, steps: Diagram, variables: Iterable[Formula]
    ) -> tuple[frozenset[Formula], Diagram]:
        """Values for the variables that fit one of the steps: the true ones, and their cube."""
        variables = list(variables)
        true = frozenset(self.diagrams.least(steps).intersection(variables))
        return true, self.diagrams.cube(variables, true)
