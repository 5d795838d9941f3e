"""Where each atom and comparison holds in a batch. This is the one pass over all its cells."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Iterable, Sequence
from functools import cache, lru_cache, partial

from ltlf_ls.logic.formula import Formula, Op, subformulas
from ltlf_ls.logic.step_sets import StepSets
from ltlf_ls.logic.terms import COMPARISONS
from ltlf_ls.runs.cell_tests import CellTests
from ltlf_ls.runs.model import BadRunError, Batch, Block, Cells, Remarks, Settings
from ltlf_ls.runs.rules import Rules
from ltlf_ls.runs.terms import UNSURE, Terms, Truths
from ltlf_ls.runs.values import Column, Data, Datum, Gap
from ltlf_ls.syntax.names import shown

_TRUE_BITS = bytes.maketrans(b"\0\1\2", b"010")
_UNSURE_BITS = bytes.maketrans(b"\0\1\2", b"001")
_FROM_BITS = bytes.maketrans(b"01", b"\0\1")


class Facts:
    """A batch, evaluated."""

    def __init__(
        self,
        batch: Batch,
        formulas: Iterable[Formula],
        rules: Rules,
        settings: Settings,
        remarks: Remarks,
    ) -> None:
        """Raises `BadRunError`."""
        self.batch = batch
        self.columns = columns_of(batch, rules, settings, remarks)
        self.ongoing = settings.ongoing
        self.length = 0
        self._leaves: dict[Formula, tuple[int, int]] = {}
        """Where each holds, and where it is unsure."""
        first, *later = _in_rounds(formulas)
        self._evaluate(first)
        marks = bytearray(self.length)
        for start in batch.starts:
            marks[start] = 1
        self.steps = StepSets(self.length, steps_of(marks), settings.ongoing)
        self.ended = StepSets(self.length, self.steps.first) if settings.ongoing else self.steps
        """As if no run were ongoing."""
        for leaves in later:
            self.steps.assume(self._leaves)
            self._evaluate(leaves)
        self.steps.assume(self._leaves)
        self.ended.assume(self._leaves)
        if rules.exclusive and batch.kind == "table":
            self._check_exclusion()

    @property
    def blanks(self) -> set[str]:
        """The names whose value is left open at some step."""
        return {name for name, column in self.columns.items() if column.left_open}

    def extent(self, run: int) -> range:
        starts = self.batch.starts
        return range(starts[run], starts[run + 1] if run + 1 < len(starts) else self.length)

    def part(self, formula: Formula, steps: range, ongoing: bool) -> StepSets:
        """These steps as a run of their own, for evaluating `formula` and its parts."""
        part = StepSets(len(steps), ongoing=ongoing)
        shift = self.length - steps.stop
        for leaf in _leaves_of(formula):
            holds, unsure = self._leaves[leaf]
            part.assume({leaf: (holds >> shift & part.every, unsure >> shift & part.every)})
        return part

    def listed(self, steps: int) -> bytes:
        """A 1 for each step in the set, and a 0 for each other."""
        return f"{steps:0{self.length}b}".encode().translate(_FROM_BITS)

    def _evaluate(self, leaves: Sequence[Formula]) -> None:
        alone: dict[str, list[Formula]] = {name: [] for name in self.columns}
        others: list[Formula] = []
        for leaf in leaves:
            (others if (name := _sole_name(leaf)) is None else alone[name]).append(leaf)
        groups = {name: CellTests(self.columns[name], alone[name]) for name in alone}
        found: dict[Formula, list[_Stretch]] = {leaf: [] for leaf in leaves}
        before: dict[Formula, Datum] = {}
        conditions = cache(self._truths_of)
        for block in self.batch.blocks(0):
            self.length = max(self.length, block.start + len(block.lines))
            read = cache(partial(self._read, block))
            terms = self._terms(block, read, conditions, before)
            truths = {leaf: terms.truths(leaf) for leaf in others}
            for name, group in groups.items():
                truths.update(group.truths(block.columns.get(name), block))
            if block.activities:
                _add_activities(truths, block.activities)
            for leaf in leaves:
                found[leaf].append(_stretch(truths[leaf]))
        self._leaves.update({leaf: _joined(found[leaf])[:2] for leaf in leaves})

    def _terms(
        self,
        block: Block,
        read: Callable[[str], Data],
        conditions: Callable[[Formula], Truths],
        before: dict[Formula, Datum],
    ) -> Terms:
        start, stop, starts = block.start, block.start + len(block.lines), self.batch.starts
        inside = starts[bisect_left(starts, start) : bisect_left(starts, stop)]
        firsts = [step - start for step in inside]
        return Terms(stop - start, read, lambda it: conditions(it)[start:stop], firsts, before)

    def _read(self, block: Block, name: str) -> Data:
        return self.columns[name].read(cells_of(block, name), block)

    def _truths_of(self, formula: Formula) -> Truths:
        holds, unsure = map(self.listed, (self.steps.where(formula), self.steps.unsure(formula)))
        return bytes([one + UNSURE * other for one, other in zip(holds, unsure, strict=True)])

    def _check_exclusion(self) -> None:
        atoms = {leaf.name: it[0] for leaf, it in self._leaves.items() if leaf.op is Op.ATOM}
        once = twice = 0
        for steps in atoms.values():
            once, twice = once | steps, twice | once & steps
        if twice:
            step = self.length - twice.bit_length()
            one, other, *_ = [shown(n) for n in atoms if atoms[n] >> twice.bit_length() - 1 & 1]
            block = next(iter(self.batch.blocks(step)))
            message = f"Row {step + 1} has both {one} and {other}, but a step has one activity."
            raise BadRunError(message, block.lines[step - block.start])


def columns_of(
    batch: Batch, rules: Rules, settings: Settings, remarks: Remarks
) -> dict[str, Column]:
    in_log = batch.kind == "log"
    blank = Gap.MISSING if in_log else Gap.UNKNOWN if settings.blank == "open" else None
    return {
        name: Column(name, domain, batch, Gap.UNKNOWN if name in batch.absent else blank, remarks)
        for name, domain in (rules.used if in_log else rules.domains).items()
    }


def cells_of(block: Block, name: str) -> Cells:
    return block.columns.get(name) or [""] * len(block.lines)


def steps_of(truths: Truths | bytearray) -> int:
    return int(truths.translate(_TRUE_BITS), 2)


def _add_activities(truths: dict[Formula, Truths], activities: Cells) -> None:
    atoms = {leaf.name: bytearray(truths[leaf]) for leaf in truths if leaf.op is Op.ATOM}
    for step, activity in enumerate(activities):
        if activity in atoms:
            atoms[activity][step] = 1
    truths.update({leaf: bytes(atoms[leaf.name]) for leaf in truths if leaf.op is Op.ATOM})


def _is_leaf(node: Formula) -> bool:
    return node.op is Op.ATOM or node.op in COMPARISONS


@lru_cache(maxsize=4096)
def _leaves_of(formula: Formula) -> list[Formula]:
    return list(filter(_is_leaf, subformulas([formula])))


def _sole_name(leaf: Formula) -> str | None:
    nodes = list(subformulas([leaf]))
    names = [node.name for node in nodes if node.op in (Op.ATOM, Op.VARIABLE)]
    local = all(node.op is not Op.PREV and node.op is not Op.IF for node in nodes)
    return names[0] if local and len(names) == 1 else None


def _in_rounds(formulas: Iterable[Formula]) -> list[list[Formula]]:
    """The leaves. One with an `if` comes in a later round than those of its condition."""
    rounds: list[list[Formula]] = [[]]
    depths: dict[Formula, int] = {}
    for node in subformulas(formulas):
        depth = depths[node] = max(map(depths.__getitem__, node.args), default=0) + (
            node.op is Op.IF
        )
        if _is_leaf(node):
            rounds += [[] for _ in range(len(rounds), depth + 1)]
            rounds[depth].append(node)
    return rounds


_Stretch = tuple[int, int, int]
"""Of some consecutive steps: those that are true, those that are unsure, and how many there are."""


def _stretch(truths: Truths) -> _Stretch:
    unsure = int(truths.translate(_UNSURE_BITS), 2) if UNSURE in truths else 0
    return steps_of(truths), unsure, len(truths)


def _joined(stretches: list[_Stretch]) -> _Stretch:
    """By halves, since adding one at a time would copy the whole for each."""
    if len(stretches) == 1:
        return stretches[0]
    half = len(stretches) // 2
    (holds, unsure, count), later = _joined(stretches[:half]), _joined(stretches[half:])
    return holds << later[2] | later[0], unsure << later[2] | later[1], count + later[2]
