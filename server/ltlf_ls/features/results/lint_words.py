"""What each lint says, and where. No sentence claims more than its goal and its cause prove."""

from __future__ import annotations

from collections.abc import Mapping

from ltlf_ls.analysis.facts import Members
from ltlf_ls.analysis.lints.facts import Activity, Lint, RulePair, SourceRule, Value
from ltlf_ls.analysis.lints.grouping import LintGroup
from ltlf_ls.features.prose.conjunct_names import Names, counted, excerpt, joined
from ltlf_ls.features.results.fixes.weakening_edits import written_at
from ltlf_ls.logic.formula import Op
from ltlf_ls.logic.terms import variables_in
from ltlf_ls.syntax.document import Document
from ltlf_ls.syntax.model import Span
from ltlf_ls.syntax.views import Conjunct

_LONGEST_TRIGGER = 60
_MOST_FOLLOWERS = 8


class Wording:
    def __init__(self, document: Document, conjuncts: Mapping[int, Conjunct]) -> None:
        """`conjuncts` has those that the lints mean by their indices."""
        self._document = document
        self._enabled = conjuncts
        self._names = Names(document)

    def name(self, member: int) -> str:
        return self._names.of(self._enabled[member])

    def span(self, lint: Lint, preferred: Members = ()) -> Span:
        """A clash is shown at its first rule, unless the second is `preferred`."""
        match subject := lint.subject:
            case Activity(name) | Value(name):
                return self._name_span(name, lint)
            case RulePair(first, second):
                return self._enabled[(second if second.member in preferred else first).member].span
            case SourceRule():
                return self._enabled[subject.member].span
        return self._enabled[subject].span

    def message(self, group: LintGroup) -> str:
        return " ".join(filter(None, [self.sentence(group.lead), self._followers(group)]))

    def sentence(self, lint: Lint) -> str:
        match subject := lint.subject:
            case Activity() | Value():
                return f"{self.title(lint)}, {self._why(lint)}."
            case SourceRule():
                outset = (
                    "" if subject.always else " With no G around it, the rule applies only there."
                )
                return f"{self.title(lint)}, {self._why(lint, subject.member)}.{outset}"
            case RulePair():
                return f"{self.title(lint)}: {self._clash(subject, lint.cause)}"
        if lint.kind == "trivial":
            return f"Always true: every trace satisfies {self.name(subject)}."
        return f"Redundant: {self.name(subject)} follows from {self._listed(lint.cause)}."

    def title(self, lint: Lint) -> str:
        match subject := lint.subject:
            case Activity(name):
                return f"The activity '{name}' can never happen"
            case Value(variable, name):
                return f"'{variable}' can never be '{name}'"
            case SourceRule():
                claim = "can never happen" if subject.always else "cannot hold at the first step"
                return (
                    f"The trigger {self._trigger(subject)} of {self.name(subject.member)} {claim}"
                )
            case RulePair(first, second) if first.member == second.member:
                return f"Two rules of {self.name(first.member)} clash"
            case RulePair(first, second):
                return f"{self.name(first.member)} and {self.name(second.member)} clash"
        return f"{self.name(subject)} is {lint.kind}"

    def ruled_out(self, lint: Lint) -> str:
        """Its goal, as the object of "rules out"."""
        match subject := lint.subject:
            case Activity(name):
                return f"'{name}'"
            case Value(variable, name):
                return f"'{variable} = {name}'"
            case SourceRule():
                where = "" if subject.always else " at the first step"
                return f"the trigger {self._trigger(subject)} of {self.name(subject.member)}{where}"
            case RulePair():
                return self._meeting(subject)
        return f"breaking {self.name(subject)}"

    def _clash(self, pair: RulePair, cause: Members) -> str:
        first, second, _ = pair
        others = tuple([m for m in cause if m not in (first.member, second.member)])
        why = f", because of {self._listed(others)}" if others else ""
        one, other = self._trigger(first), self._trigger(second)
        if pair.delay:
            when = self._meeting(pair)
        else:
            when = "at the same step" if first.always and second.always else "both at the first"
        return f"{one} and {other} can each happen, but not {when}{why}."

    def _meeting(self, pair: RulePair) -> str:
        first, second, delay = pair
        one, other = self._trigger(first), self._trigger(second)
        outset = "" if first.always and second.always else " at the first step"
        if delay:
            return f"{other} {counted(delay, 'step')} after {one}{outset}"
        return f"{one} together with {other}{outset}"

    def _followers(self, group: LintGroup) -> str:
        lead, followers, shared = group
        if not followers:
            return ""
        if isinstance(lead.subject, RulePair):
            pairs = [lint.subject for lint in followers if isinstance(lint.subject, RulePair)]
            rivals = [(p.second if p.first.member in shared else p.first).member for p in pairs]
            names = [self.name(m) if m not in shared else "itself" for m in dict.fromkeys(rivals)]
            return f"{self.name(shared[0])} also clashes with {_some(names)}."
        goals = dict.fromkeys(map(self.ruled_out, followers))
        goals.pop(self.ruled_out(lead), None)
        if not goals:
            return ""
        if not shared or (shared == lead.cause and len(shared) > 1):
            return f"The same cause {'helps to rule' if shared else 'rules'} out {_some([*goals])}."
        helps = "help" if len(shared) > 1 else "helps"
        return f"{self._listed(shared)} also {helps} to rule out {_some([*goals])}."

    def _why(self, lint: Lint, rule: int | None = None) -> str:
        others = tuple([member for member in lint.cause if member != rule])
        if rule in lint.cause:
            rest = f" together with {self._listed(others)}" if others else ""
            return f"because of that rule itself{rest}"
        return f"because of {self._listed(others)}" if others else "on any trace"

    def _listed(self, members: Members) -> str:
        return self._names.listed([self._enabled[member] for member in members])

    def _trigger(self, rule: SourceRule) -> str:
        """As written, unless the text stands for something else too, as a quantifier's does."""
        conjunct, document = self._enabled[rule.member], self._document
        texts = [document.show(rule.condition)]
        if document.exclusive and not rule.condition.typed:
            events = rule.condition.args if rule.condition.op is Op.OR else [rule.condition]
            texts = [event.name for event in events]
        elif document.language == "ltlf" and all(self._is_plain(rule, path) for path in rule.paths):
            texts = [conjunct.tree.at(path).span.of(document.text) for path in rule.paths]
        return " or ".join(f"'{excerpt(text, _LONGEST_TRIGGER)}'" for text in texts)

    def _is_plain(self, rule: SourceRule, path: tuple[int, ...]) -> bool:
        conjunct = self._enabled[rule.member]
        node = written_at(conjunct, path)
        above = (conjunct.tree.at(path[:depth]) for depth in range(len(path) + 1))
        return node is not None and not node.in_definition and not any(n.binding for n in above)

    def _name_span(self, name: str, lint: Lint) -> Span:
        """Its declaration or first use, or else the first conjunct that has it."""
        document = self._document
        if span := document.declaration(name):
            return span
        spans = document.occurrences(name)
        users = (c.span for c in document.enabled if name in variables_in([c.formula]))
        blamed = (self._enabled[member].span for member in lint.cause)
        return next(iter(spans), None) or next(users, None) or next(blamed, Span(0, 0))


def _some(words: list[str]) -> str:
    if len(words) > _MOST_FOLLOWERS:
        words[_MOST_FOLLOWERS - 1 :] = [counted(len(words) - _MOST_FOLLOWERS + 1, "other")]
    return joined(words)
