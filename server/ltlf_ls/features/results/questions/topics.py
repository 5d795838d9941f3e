"""One scenario, assertion or dead end, as Explain and the quick fixes treat it.

Run a topic's `job`, if it has one, and `add` each fact. `report` and `offers` say what is known.
"""

from __future__ import annotations

from collections.abc import Iterator

from ltlf_ls.analysis.dead_ends.facts import Assumption, DeadEnd
from ltlf_ls.analysis.dead_ends.job import RemedyJob
from ltlf_ls.analysis.facts import Grounds, Members
from ltlf_ls.analysis.idioms import names_in
from ltlf_ls.analysis.questions.job import GroundsJob
from ltlf_ls.features.prose.conjunct_names import counted, excerpt
from ltlf_ls.features.prose.english import describe
from ltlf_ls.features.results.check_log import problem_of
from ltlf_ls.features.results.explanations.analyses import Analyses, Goal
from ltlf_ls.features.results.explanations.argument import assumptions
from ltlf_ls.features.results.explanations.conflict import Explainer
from ltlf_ls.features.results.explanations.report import Report, Section, Timeline, timeline
from ltlf_ls.features.results.fixes.weakening import Offer
from ltlf_ls.features.results.questions.answers import Answer, Answers
from ltlf_ls.features.results.questions.fixes import assuming, disabling, weakening
from ltlf_ls.features.results.questions.messages import Messages, shown
from ltlf_ls.syntax.writing.printer import show
from ltlf_ls.worker.jobs import Job

_MOST_CORES_EXPLAINED = 3
_MOST_MEMBERS = 50
_LONGEST_FORMULA = 300


def all_topics(answers: Answers) -> list[Topic]:
    checks = [check_topic(answers, index) for index in range(len(answers.checks))]
    return checks + [dead_end_topic(answers, n + 1) for n in range(len(answers.dead_ends))]


def mendable_topics(answers: Answers) -> list[Topic]:
    if not answers.document.editable:
        return []
    return [topic for topic in all_topics(answers) if not isinstance(topic, _Settled)]


def check_topic(answers: Answers, index: int) -> Topic:
    """`index` is into `answers.checks`."""
    answer = answers.checks[index]
    forbidden = answer.state == "impossible" and answer.cores[0]
    return _Impossible(answers, answer) if forbidden else _Settled(answers, answer)


def dead_end_topic(answers: Answers, number: int) -> Topic:
    """`number` counts from 1."""
    return _DeadEnd(answers, number)


class Topic:
    def __init__(self, answers: Answers) -> None:
        self._answers = answers
        self._document = answers.document
        self._messages = Messages(answers)

    def job(self, seconds: float, explain: bool = True) -> Job | None:
        """Without `explain`, it works out only what `offers` needs."""
        return None

    def add(self, fact: object) -> None:
        """Takes each of the job's events."""

    def report(self, pending: bool = False) -> Report:
        raise NotImplementedError

    def offers(self) -> list[Offer]:
        """Best first. Each is proved to do what its title says."""
        return []


class _Settled(Topic):
    """A scenario or an assertion that needs no argument and has no fix."""

    def __init__(self, answers: Answers, answer: Answer) -> None:
        super().__init__(answers)
        self._answer = answer
        self._grounds = Grounds()

    def job(self, seconds: float, explain: bool = True) -> Job | None:
        answer, document = self._answer, self._document
        if explain and any(answer.cores) and (answer.given_fixed or document.variables):
            return GroundsJob(problem_of(document), answer.cores[0], answer.goal, seconds)
        return None

    def add(self, fact: object) -> None:
        if isinstance(fact, Grounds):
            self._grounds = fact

    def report(self, pending: bool = False) -> Report:
        answer, formula = self._answer, self._answer.question.conjunct.formula
        trace = None
        if answer.trace:
            rows = names_in([formula, *[conjunct.formula for conjunct in self._document.enabled]])
            outcome = "and the scenario" if answer.holds else "but not the assertion"
            caption = f"This trace satisfies every conjunct, {outcome}."
            trace = timeline(answer.trace, rows, None, caption)
        sections = [Section("", [describe(formula)], trace), *self._premises()]
        return Report(self._messages.answer(answer).removesuffix("."), sections)

    def _premises(self) -> Iterator[Section]:
        premises = self._answers.conjuncts(self._answer.cores[0]) if self._answer.cores else []
        for conjunct in premises[:_MOST_MEMBERS]:
            heading = self._messages.names.with_text(conjunct, _LONGEST_FORMULA)
            yield Section(heading, [describe(conjunct.formula)])
        notes = []
        if len(premises) > _MOST_MEMBERS:
            notes.append(f"{counted(len(premises) - _MOST_MEMBERS, 'more conjunct')} not shown.")
        if len(premises) > 1:
            notes.append("Without any one of these, the others do not imply it.")
        if self._grounds.fixed:
            notes.append(f"Taken as given (@fixed): {self._messages.listed(self._grounds.fixed)}.")
        notes += [f"Taken as given: {it}." for it in assumptions(self._document, self._grounds)]
        if notes:
            yield Section("", notes)


class _Impossible(Topic):
    def __init__(self, answers: Answers, answer: Answer) -> None:
        super().__init__(answers)
        self._answer = answer
        name, title = (
            self._messages.names.of(answer.question.conjunct),
            self._messages.answer(answer),
        )
        subject = answer.question.conjunct.label or "the scenario"
        goal = Goal(answer.goal, name, title.removesuffix("."), f"makes {subject} possible")
        self._analyses = Analyses(self._document, answer.cores[:_MOST_CORES_EXPLAINED], goal)

    def job(self, seconds: float, explain: bool = True) -> Job:
        return self._analyses.job(seconds, explain, self._answer.cores)

    def add(self, fact: object) -> None:
        self._analyses.add(fact)

    def report(self, pending: bool = False) -> Report:
        explainer, cores = Explainer(self._analyses), self._answer.cores
        sections = []
        for number, core in enumerate(self._analyses.of, 1):
            if len(cores) > 1:
                sections.append(Section(f"Set {number} of {len(cores)}", [self._forbids(core)]))
            sections += explainer.conflict(number, core, pending).sections
        if others := cores[_MOST_CORES_EXPLAINED:]:
            lines = [f"- {self._messages.listed(core)}" for core in others[:_MOST_MEMBERS]]
            sections.append(Section("Other sets that forbid it", lines))
        sections += explainer.repairs(None)
        return Report(explainer.title(1, cores[0]), sections, pending)

    def offers(self) -> list[Offer]:
        analyses, document = self._analyses, self._document
        members = tuple({member for core in self._answer.cores for member in core})
        places = [
            c.outer for c in (self._answer.question.conjunct, *self._answers.conjuncts(members))
        ]
        suggestions = [
            s for found in analyses.of.values() for s in found.suggestions if s.consistent
        ]
        suggestions.sort(key=lambda suggestion: suggestion.rank)
        offers = [weakening(document, found, analyses.cure, places) for found in suggestions]
        offers += [disabling(document, gone, analyses.cure, places) for gone in analyses.repairs]
        return _ranked(offers)

    def _forbids(self, core: Members) -> str:
        return f"{self._messages.listed(core)} {'forbid' if len(core) > 1 else 'forbids'} it."


class _DeadEnd(Topic):
    def __init__(self, answers: Answers, number: int) -> None:
        super().__init__(answers)
        self._number = number
        self._dead_end = dead_end = answers.dead_ends[number - 1]
        self._assumption: Assumption | None = None
        title = self._messages.dead_end(number).removesuffix(".")
        effect = "removes this dead end"
        goal = Goal(dead_end.goal, "", title, effect, _scenario(dead_end), resolves=effect)
        self._analyses = Analyses(self._document, [dead_end.members], goal)

    def job(self, seconds: float, explain: bool = True) -> Job:
        problem, twins = problem_of(self._document), self._analyses.twins()
        return RemedyJob(problem, self._dead_end, twins, seconds, explain)

    def add(self, fact: object) -> None:
        if isinstance(fact, Assumption):
            self._assumption = fact
        else:
            self._analyses.add(fact)

    def report(self, pending: bool = False) -> Report:
        report = Explainer(self._analyses).conflict(self._number, self._dead_end.members, pending)
        if self._assumption:
            line = f"@fixed {excerpt(show(self._assumption.formula), _LONGEST_FORMULA)}"
            paragraphs = ["If these inputs cannot occur, this line removes the dead end:", line]
            report.sections.append(Section("Assume it away", paragraphs))
        return report

    def offers(self) -> list[Offer]:
        document, members = self._document, self._dead_end.members
        effect = f"removes dead end {self._number}"
        places = [conjunct.outer for conjunct in self._answers.conjuncts(members)]
        suggestions = self._analyses.of[members].suggestions
        exceptions = [found for found in suggestions if found.weakening.change.exception]
        offers = [weakening(document, found, effect, places) for found in exceptions]
        if self._assumption:
            offers += assuming(document, self._assumption, effect, places)
        offers += [
            weakening(document, s, effect, places) for s in suggestions if s not in exceptions
        ]
        offers += [disabling(document, (member,), effect, places) for member in members]
        return _ranked(offers) if document.editable else []


def _ranked(offers: list[Offer]) -> list[Offer]:
    distinct = {offer.fix.title: offer for offer in offers}
    return sorted(distinct.values(), key=lambda offer: offer.last_resort)


def _scenario(dead_end: DeadEnd) -> Timeline | None:
    kinds = {name: type(value) for values in dead_end.inputs for name, value in values.items()}
    if not kinds:
        return None
    atoms = [name for name in kinds if kinds[name] is bool]
    variables = [name for name in kinds if kinds[name] is not bool]
    return Timeline(
        atoms,
        [[name for name in atoms if values.get(name)] for values in dead_end.inputs],
        None,
        "No outputs can answer these inputs.",
        variables,
        [{n: shown(values[n]) for n in variables if n in values} for values in dead_end.inputs],
        [[name for name in atoms if name not in values] for values in dead_end.inputs],
    )
