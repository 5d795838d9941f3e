"""Judging a text as a file of runs, in this process."""

import tempfile
from pathlib import Path

from ltlf_ls.engine.engine import Engine
from ltlf_ls.logic.terms import variables_in
from ltlf_ls.runs.judge import Judge
from ltlf_ls.runs.model import Settings
from ltlf_ls.runs.rules import Rules, rule_of, rules_of
from ltlf_ls.syntax.document import parse


def rules_from(specification, language="ltlf"):
    if isinstance(specification, str):
        document = parse(specification, language)
        assert document.valid, document.notices
        return rules_of(document)
    domains = dict.fromkeys("abc") | variables_in(specification)
    return Rules(tuple(map(rule_of, specification)), domains, False, tuple(specification))


def judged(specification, content, language="ltlf", name="run.csv", **settings):
    """`specification` is a text, or formulas over the atoms a, b and c."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, name)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        rules = rules_from(specification, language)
        return Judge(rules, Settings(**settings), Engine()).file(str(path))


def violated(*arguments, **options):
    judgement = judged(*arguments, **options)
    assert judgement.runs, judgement.remarks
    return [each.violated for each in judgement.coverage]


def steps(coverage):
    """Of its violations, counted from 1 as the JSON has them."""
    return [None if it.step is None else it.step + 1 for it in coverage.violations]


def refusal(*arguments, **options):
    judgement = judged(*arguments, **options)
    assert judgement.outcome == "invalid"
    assert judgement.conforming == 0
    assert all(each.violated is None for each in judgement.coverage)
    [remark] = judgement.remarks
    return remark.line, remark.message


def xes(*cases, header=""):
    """Each case is a list of events, and each event an activity or a dictionary."""

    def event(fields):
        fields = {"concept:name": fields} if isinstance(fields, str) else fields
        attributes = [f'<string key="{k}" value="{v}"/>' for k, v in fields.items()]
        return f"<event>{''.join(attributes)}</event>\n"

    traces = [
        f'<trace><string key="concept:name" value="c{n}"/>\n{"".join(map(event, case))}</trace>\n'
        for n, case in enumerate(cases, 1)
    ]
    return f"<log>{header}\n{''.join(traces)}</log>\n"
