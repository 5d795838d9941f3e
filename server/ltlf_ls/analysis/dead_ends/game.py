"""A safety game on one group's circuit, solved for every subset of its conjuncts at once.

At each step the environment picks inputs, and the system answers with outputs. The system has
lost once no trace can follow. A set of conjuncts with which it never loses has no dead end. One
with which it can lose may still have none, since here it cannot see the inputs to come.

Each conjunct has a switch, a variable that keeps its value, so one diagram speaks of all subsets.
The environment must keep the assumptions satisfiable. Where they mention outputs, it shows that
with outputs of its own.
"""

from __future__ import annotations

from collections.abc import Collection, Container, Iterable, Mapping, Sequence
from functools import cached_property

from ltlf_ls.analysis.dead_ends import tuning
from ltlf_ls.analysis.dead_ends.circuit import Circuit, Monitor
from ltlf_ls.analysis.dead_ends.diagrams import Diagram, Diagrams, Stepping, every, some
from ltlf_ls.analysis.dead_ends.gates import any_of, hidden
from ltlf_ls.analysis.dead_ends.ordering import ordered
from ltlf_ls.engine.budget import Budget
from ltlf_ls.logic.formula import Formula, Op, atom_names, subformulas


class Side:
    """The environment's monitors or the system's, as diagrams over latches and atoms."""

    def __init__(
        self,
        diagrams: Diagrams,
        circuit: Circuit,
        monitors: list[Monitor],
        fixed: Container[Formula],
    ) -> None:
        """`fixed` has the atoms that keep their value."""
        go = [gate for monitor in monitors for gate in monitor.go]
        end = [gate for monitor in monitors for gate in monitor.end]
        read = circuit.atoms_behind([circuit.started, *go, *end])
        self._diagrams = diagrams
        self.next = {
            v: diagrams.of(any_of(circuit.sources[v])) for v in read if v in circuit.sources
        }
        self.atoms = [v for v in read if v not in self.next and v not in fixed]
        self.latches = diagrams.cube(self.next)
        self.start = diagrams.cube(self.next, ())
        self.go = diagrams.all_of(map(diagrams.of, go))
        self.end = diagrams.all_of(map(diagrams.of, end))
        self._stepping = Stepping(diagrams, self.next)

        atoms = diagrams.cube(self.atoms)
        live, self.onward = diagrams.false, diagrams.false
        """The steps after which a longer trace exists."""
        while (wider := diagrams.kept((self.end | self.onward).exists(atoms))) != live:
            live, self.onward = wider, self.leading_to(wider)
        self.live = live
        """The states from which a trace exists."""
        self.viable = diagrams.kept(self.end | self.onward)

    def leading_to(self, states: Diagram) -> Diagram:
        return self._diagrams.kept(self.go & self._stepping.before(states))

    def after(self, steps: Diagram, forgotten: Diagram) -> Diagram:
        """The states that the steps lead to. Their atoms stay, but for the `forgotten`."""
        steps &= self.go
        for cluster in self._transitions:
            steps = self._diagrams.kept(steps & cluster)
        unpriming = self._diagrams.unpriming(self.next)
        return steps.exists(self.latches & forgotten).substitute(unpriming)

    @cached_property
    def _transitions(self) -> list[Diagram]:
        clusters = [self._diagrams.true]
        for latch, value in self.next.items():
            if clusters[-1].node_count() > tuning.CLUSTER_NODES:
                clusters.append(self._diagrams.true)
            clusters[-1] &= self._diagrams.primed(latch).equiv(value)
        return clusters


class Game:
    """Takes formulas as `Circuit` does. `inputs` names atoms, and all others are outputs."""

    def __init__(
        self,
        conjuncts: Mapping[int, Formula],
        assumptions: Sequence[Formula],
        inputs: Container[str],
        budget: Budget,
    ) -> None:
        self.switches = {member: hidden(f"switch {member}") for member in conjuncts}
        circuit, shared, own, shadow = Circuit(budget), Monitor(), Monitor(), Monitor()
        rows = []
        for formula in assumptions:
            if all(name in inputs for name in atom_names([formula])):
                rows += circuit.watch(shared, formula)
            else:
                rows += circuit.watch(own, formula)
                rows += circuit.watch(shadow, _with_other_outputs(formula, inputs))
        for member, switch in self.switches.items():
            rows += circuit.watch(own, conjuncts[member], switch)
        rows = [circuit.atoms_behind(row, through=False) for row in rows]
        rows = [[variable for variable in row if variable is not circuit.started] for row in rows]
        placed = [circuit.started, *ordered(rows, circuit.feeds)]
        order = dict.fromkeys([*placed, *self.switches.values()])
        diagrams = self.diagrams = Diagrams(list(order), budget)

        switches = set(self.switches.values())
        self.environment = Side(diagrams, circuit, [shared, shadow], switches)
        self.system = Side(diagrams, circuit, [shared, own], switches)
        answers = [atom for atom in self.system.atoms if atom.name not in inputs]
        self.moves = list(
            dict.fromkeys(
                self.environment.atoms + [a for a in self.system.atoms if a.name in inputs]
            )
        )
        """The atoms that the environment sets."""
        self.inputs = [atom for atom in self.moves if atom.name in inputs]
        self.outputs = diagrams.cube(answers)
        self.latches = self.environment.latches & self.system.latches
        self.debts = [latch for latch in own.owed.values() if latch in self.system.next]
        """The system's latches that it would rather have false."""
        self.stuck = diagrams.kept(~self.system.viable.exists(self.outputs))
        """The states and inputs that no outputs can answer."""
        self._started = diagrams.of(circuit.started)
        self._moves = diagrams.cube(self.moves)
        self._stepping = Stepping(diagrams, self.environment.next | self.system.next)
        self._losing_now = self._losing = some(self.environment.viable, self.stuck, self._moves)
        self._losing_sets = [self._at_start(self._losing)]
        self._traps: list[Diagram] = []
        self.solved = False
        """Whether `deepen` has found every state from which the system can lose."""

    def deepen(self) -> None:
        """Looks one step further."""
        kept = self.diagrams.kept
        lost = self._stepping.before(self._losing)
        self._traps.append(kept(every(self.system.go, lost, self.outputs)))
        losing = self._losing_now | some(self.environment.onward, self._traps[-1], self._moves)
        self.solved = losing == self._losing
        self._losing = kept(losing)
        self._losing_sets.append(self._at_start(losing))

    def losing_sets(self, steps: int | None) -> Diagram:
        """Those with which the system can lose within that many steps. None: as far as is known."""
        while steps and len(self._losing_sets) < steps and not self.solved:
            self.deepen()
        return self._losing_sets[:steps][-1]

    def trap(self, steps: int | None) -> Diagram:
        """The states and moves after which it can lose within that many more. None: at all."""
        return self._traps[:steps][-1]

    def winning_states(self) -> Diagram:
        """For a game that is solved."""
        return self.environment.live & ~self._losing

    def supersets(self, members: Iterable[int]) -> Diagram:
        return self.diagrams.cube([self.switches[member] for member in members])

    def ending(self) -> Diagram:
        """The states and inputs with which the system can end the trace."""
        return self.system.end.exists(self.outputs)

    def winding_down(self, held: Collection[str]) -> Diagram:
        """The states from which a trace of every large length exists, if the `held` inputs
        keep their values. The first step counts as such a state: no prefix ends before it."""
        system = self.system
        free = self.diagrams.cube([atom for atom in system.atoms if atom.name not in held])
        states = system.end.exists(free)
        seen: dict[Diagram, int] = {}
        while states not in seen:
            seen[states] = len(seen)
            states = system.leading_to(states).exists(free)
        return ~self._started | self.diagrams.all_of(list(seen)[seen[states] :])

    def leaves_length_open(self) -> bool:
        """Whether, after any inputs, the assumptions let the trace both end and go on."""
        side = self.environment
        own = self.diagrams.cube(set(side.atoms).difference(self.inputs))
        return side.end.exists(own) == side.onward.exists(own)

    def _at_start(self, states: Diagram) -> Diagram:
        return some(self.environment.start & self.system.start, states, self.latches)


def _with_other_outputs(formula: Formula, inputs: Container[str]) -> Formula:
    new: dict[Formula, Formula] = {}
    for node in subformulas([formula]):
        output = node.op is Op.ATOM and node.name not in inputs
        args = [new[arg] for arg in node.args]
        new[node] = hidden(f"other {node.name}") if output else node.with_args(args)
    return new[formula]
