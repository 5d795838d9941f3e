"""One lint warning, as Explain and the quick fixes treat it: a conflict with one more goal.

Run its `job`, and `add` each fact. `report` and `offers` say what is known.
"""

from __future__ import annotations

from ltlf_ls.analysis.jobs import MendJob
from ltlf_ls.analysis.lints.grouping import Group
from ltlf_ls.features.results.explanations.analyses import Analyses, Goal
from ltlf_ls.features.results.explanations.conflict import Explainer
from ltlf_ls.features.results.explanations.report import Report, Section
from ltlf_ls.features.results.fixes.weakening import Offer
from ltlf_ls.features.results.lints.wording import Wording
from ltlf_ls.features.results.questions.fixes import disabling, weakening
from ltlf_ls.syntax.document import Document

_MOST_FOLLOWERS = 20


class LintTopic:
    def __init__(self, document: Document, wording: Wording, number: int, group: Group) -> None:
        lint, enabled = group.lead, document.enabled
        self.number = number
        """From 1."""
        self.title = wording.title(lint)
        self._core = tuple([member for member in lint.cause if not enabled[member].fixed])
        self.places = [wording.span(lint, group.shared), *[enabled[m].outer for m in self._core]]
        """Where to offer its explanation and its fixes."""
        self._document = document
        self._followers = [wording.sentence(found) for found in group.followers[:_MOST_FOLLOWERS]]
        goal = Goal(lint.goal, "", self.title, f"allows {wording.ruled_out(lint)}")
        self._analyses = Analyses(document, [self._core], goal)

    def job(self, seconds: float, explain: bool = True) -> MendJob:
        """Without `explain`, it works out only what `offers` needs."""
        return self._analyses.job(seconds, explain)

    def add(self, fact: object) -> None:
        self._analyses.add(fact)

    def report(self, pending: bool = False) -> Report:
        report = Explainer(self._analyses).report(self.number, self._core, None, pending)
        if self._followers:
            lines = [f"- {sentence}" for sentence in self._followers]
            report.sections.append(Section("Reported with this", lines))
        return report

    def offers(self) -> list[Offer]:
        """Best first. Each is proved to let the whole file have a trace with the goal."""
        document, analyses = self._document, self._analyses
        if not document.editable:
            return []
        found = [s for s in analyses.of[self._core].suggestions if s.consistent]
        offers = [weakening(document, s, analyses.cure, self.places) for s in found]
        offers += [
            disabling(document, gone, analyses.cure, self.places) for gone in analyses.repairs
        ]
        return sorted(offers, key=lambda offer: offer.last_resort)
