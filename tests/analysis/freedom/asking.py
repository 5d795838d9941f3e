"""What is left free in a text, by the real engine in this process."""

from ltlf_ls.features.results.findings import Findings
from ltlf_ls.features.results.plan import Wishes
from ltlf_ls.features.results.questions.freedom import Freedom
from ltlf_ls.syntax.document import parse
from ltlf_ls.worker.wire import Ended
from tests.features.results.checked import facts_of, finish


def its_turn(text):
    """The findings just before the question is asked. Those in between are left out."""
    document = parse(text)
    assert document.valid, document.notices
    findings = Findings(document).started(Wishes(free=True))
    findings = findings.told([*facts_of(findings.job(60)), Ended("done")])
    for kind in findings.outcomes.keys() - {"conflict", Freedom.kind}:
        findings = findings.without(kind)
    return findings


def freedom_of(text):
    return Freedom.among(finish(its_turn(text)))


def free(freedom, answer=True):
    return {(each.name, each.kind) for each in freedom.leeways if each.free is answer}


def changes(freedom):
    """For each change of `m` that can happen, such as "ab", the labels of those that ask."""
    assert all(each.settled for each in freedom.transitions["m"])
    return {
        each.change.old + each.change.new: " ".join(rule.label for rule in each.demanded_by)
        for each in freedom.transitions["m"]
        if each.possible
    }
