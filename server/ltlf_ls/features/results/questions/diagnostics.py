"""Failed scenarios and assertions, and dead ends, each linked to the conjuncts that cause it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from ltlf_ls.features.results.diagnostics import Diagnostic
from ltlf_ls.features.results.questions.answers import Answer, Answers
from ltlf_ls.features.results.questions.messages import Messages

_MOST_ON_A_MEMBER = 3
"""Past this, a conjunct carries a dead end only if no other member does."""


def question_diagnostics(answers: Answers, each_member: bool = False) -> list[Diagnostic]:
    """One for each failure. With `each_member`, every member of a dead end is underlined."""
    messages = Messages(answers)
    checks = [
        _check(answers, messages, answer)
        for answer in answers.checks
        if answer.holds is False or (answer.holds is None and not answers.running)
    ]
    return [*checks, *_dead_ends(answers, messages, each_member)]


def _check(answers: Answers, messages: Messages, answer: Answer) -> Diagnostic:
    members = tuple(dict.fromkeys(member for core in answer.cores for member in core))
    related = tuple(
        (conjunct.span, f"Forbidden by {messages.names.of(conjunct)}")
        for conjunct in answers.conjuncts(members)
    )
    span, message = answer.question.conjunct.span, messages.answer(answer)
    if answer.holds is None:
        return Diagnostic("warning", "undecided", span, message)
    return Diagnostic("error", answer.state, span, message, related=related)


def _dead_ends(answers: Answers, messages: Messages, each_member: bool) -> Iterator[Diagnostic]:
    carried: Counter[int] = Counter()
    for number, dead_end in enumerate(answers.dead_ends, 1):
        members, conjuncts = dead_end.members, answers.conjuncts(dead_end.members)
        links = [(c.span, f"Dead end {number}: {messages.names.of(c)}") for c in conjuncts]
        subjects = [0]
        if each_member:
            subjects = [at for at, m in enumerate(members) if carried[m] < _MOST_ON_A_MEMBER]
        for at in subjects or [min(range(len(members)), key=lambda at: carried[members[at]])]:
            carried[members[at]] += 1
            message, related = messages.dead_end(number, at), (*links[:at], *links[at + 1 :])
            yield Diagnostic("error", "dead-end", conjuncts[at].span, message, related=related)
