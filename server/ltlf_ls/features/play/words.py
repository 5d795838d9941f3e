"""What is said of a run that is being played. Steps count from 1 here."""

from __future__ import annotations

from collections.abc import Sequence

from ltlf_ls.features.play.run import as_text
from ltlf_ls.features.prose.conjunct_names import Names, excerpt, joined, requirement_noun
from ltlf_ls.logic.formula import Formula, Op, make
from ltlf_ls.logic.operators import looks_ahead
from ltlf_ls.runs.play.facts import Failure, Mark, Pending, Played, Reason, Values
from ltlf_ls.syntax.document import Document

_OPPOSITES = {
    Op.EQUAL: Op.UNEQUAL,
    Op.LESS: Op.AT_LEAST,
    Op.GREATER: Op.AT_MOST,
}
_OPPOSITES |= {opposite: op for op, opposite in _OPPOSITES.items()}
_LONGEST = 100


class Words:
    def __init__(self, document: Document, played: Played) -> None:
        self._document = document
        self._played = played
        self.names = Names(document)
        self.undecided = "not decided in time"
        if played.gave_up == {"arithmetic"}:
            self.undecided = "not decided: the arithmetic is too hard"

    def listed(self, members: Sequence[int]) -> str:
        return self.names.listed([self._document.enabled[member] for member in members])

    def mark(self, mark: Mark, values: Values) -> str:
        """Completes "The output is …"."""
        if mark.state == "undecided":
            return self.undecided
        if mark.state == "unjudged":
            return "not judged: the run fails here"
        if mark.state == "free":
            limits = [f"{self._limit(it)} by {self._by(why, values)}" for it, why in mark.limits]
            if mark.options:
                return f"free: {', '.join(mark.options[:-1])} or {mark.options[-1]}"
            return f"free, but {'; '.join(limits)}" if limits else "free"
        verb = "forced" if mark.state == "forced" else "ruled out"
        return f"{verb} by {self._by(mark.reason, values)}" if mark.reason else verb

    def pending(self, pending: Pending) -> str:
        demand, since = pending.demand, pending.since + 1
        low, high = demand.bounds or (0, None)
        parts = [self._show(part) for part in demand.args]
        match None if any(map(looks_ahead, demand.args)) else demand.op:
            case Op.NEXT | Op.WEAK_NEXT:
                what = f"{parts[0]} at step {since + (1 if high is None else high)}"
            case Op.EVENTUALLY | Op.UNTIL:
                what = " until ".join(parts) + self._window(since + low, high and since + high)
            case Op.ALWAYS:
                start = f" from step {since + low}" * (since + low > len(self._played.steps) + 1)
                end = " for good" if high is None else f" through step {since + high}"
                what = f"{parts[0]}{start}{end}"
            case Op.WEAK_UNTIL:
                what = f"{parts[0]} unless and until {parts[1]}"
            case _:
                what = self._show(demand)
        return f"needs {what} (set off at step {since})"

    def verdict(self) -> tuple[str, str, Sequence[int]]:
        """The state of the run, a sentence or two, and the rules that they name."""
        played, noun = self._played, requirement_noun(self._document)
        if failure := played.failure:
            return failure.kind, self._failure(failure), failure.reason.rules
        if not played.viable:
            step = min(played.judged + 1, len(played.steps))
            message = f"Whether any outputs will do at step {step}"
            if played.judged == len(played.steps):
                message = f"Whether the {noun}s can still be met"
            return "undecided", f"{message} was {self.undecided}.", ()
        if played.unmet:
            unmet = f"{self.listed(played.unmet)} would be unmet"
            return "open", f"No {noun} is broken. If the run ended here, {unmet}.", played.unmet
        if played.unmet is None:
            return "open", f"No {noun} is broken.", ()
        return "met", f"Every {noun} is met, so the run may end here.", ()

    def opponent(self, members: Sequence[int]) -> str:
        rules = self.listed(members)
        if self._played.opponent == "winning":
            return f"You are the system. The tool sets the inputs so that {rules} cannot be met."
        if self._played.opponent == "beaten":
            return f"From here no inputs are sure to defeat {rules}, so you set them."
        return f"You set the inputs, since the environment's strategy was {self.undecided}."

    def _failure(self, failure: Failure) -> str:
        reason, step = failure.reason, failure.step + 1
        rules = self.listed(reason.rules) + self._doubt(reason)
        met = f"{rules} cannot {('', '', 'both ', 'all ')[min(len(reason.rules), 3)]}be met"
        if failure.kind == "conflict":
            return f"The specification has no run at all: {met}."
        if failure.kind == "assumption":
            return f"The inputs of step {step} break the assumptions: {met}."
        if failure.kind == "stuck":
            if not self._document.inputs:
                return f"The run cannot go on to step {step}: {met}."
            stuck = f"The system is stuck at step {step}: whatever its outputs, {met}."
            if failure.avoidable == "never":
                return f"{stuck} No outputs at earlier steps would have helped."
            if failure.avoidable is None:
                return stuck
            early = failure.avoidable + 1
            return f"{stuck} Other outputs from step {early} on could have answered these inputs."
        choice = f"{self._choices(reason, self._played.steps[failure.step])} at step {step}"
        if not reason.rules:
            return f"Setting {choice} is impossible: only one activity happens at a step."
        if not failure.broken:
            return f"Setting {choice} gets the system stuck: whatever follows, {met}."
        broken = f"Setting {choice} breaks {self.listed(failure.broken)}."
        return broken if len(reason.rules) == 1 else f"{broken} Whatever else is set, {met}."

    def _by(self, reason: Reason, values: Values) -> str:
        given = self._choices(reason, values)
        if not reason.rules:
            return f"{given}: one activity a step" if given else "its type"
        return self.listed(reason.rules) + f", given {given}" * bool(given) + self._doubt(reason)

    def _doubt(self, reason: Reason) -> str:
        return "" if reason.minimal else " (fewer may suffice)"

    def _choices(self, reason: Reason, values: Values) -> str:
        return joined([f"{name} = {as_text(values[name])}" for name in reason.choices])

    def _window(self, first: int, last: int | None) -> str:
        late = first > len(self._played.steps) + 1
        if last is None:
            return f" at step {first} or later" if late else ", sooner or later"
        return f" between steps {first} and {last}" if late else f" by step {last}"

    def _limit(self, limit: Formula) -> str:
        if limit.op is Op.NOT and (test := limit.args[0]).op in _OPPOSITES:
            limit = make(_OPPOSITES[test.op], *test.args)
        return self._show(limit)

    def _show(self, formula: Formula) -> str:
        return excerpt(self._document.show(formula), _LONGEST)
