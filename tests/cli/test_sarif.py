"""SARIF as its standard and GitHub read it."""

import json
import re

import pytest

from tests.cli.command import ltlf


@pytest.fixture
def run(write):
    def run(text, *flags):
        done = ltlf("check", write("a.ltlf", text), "--format", "sarif", *flags)
        return json.loads(done.stdout)["runs"][0]

    return run


def fingerprints(log):
    """GitHub's upload warns of a `primaryLocationLineHash` that it did not compute itself."""
    assert {key for r in log["results"] for key in r["partialFingerprints"]} == {"ltlfIdentity/v1"}
    return [result["partialFingerprints"]["ltlfIdentity/v1"] for result in log["results"]]


def test_a_message_links_each_related_location(run):
    [result] = run("G(a -> F[0..2] b)\nAsk: F a\nG !b")["results"]
    assert result["message"]["text"].endswith(" See [Ask: F a](1); [line 3: G !b](2).")
    assert [place["id"] for place in result["relatedLocations"]] == [1, 2]


def test_a_users_text_is_no_link_and_no_placeholder(run):
    [result] = run('G "{0}[x](9)" & F !"{0}[x](9)"')["results"]
    for message in (result["message"], result["relatedLocations"][0]["message"]):
        assert '"{{0}}\\[x\\](9)"' in message["text"]
    assert re.findall(r"(?<!\\)\]\((\d+)\)", result["message"]["text"]) == ["1"]


def test_fingerprints_differ_and_survive_edits_elsewhere(run):
    text = "Hub: G p\nF !p\nF !p\nX !p\nA: q\nA: q\nA: q\n"
    before = fingerprints(run(text))
    assert len(set(before)) == len(before) == 5
    assert set(before) < set(fingerprints(run("# New\nr\n!r\n" + text)))


def test_each_rule_used_is_declared_with_help(run):
    log = run("A: G(a -> F b)\nA: G !b\nq | !q", "--lint")
    rules = {rule["id"]: rule for rule in log["tool"]["driver"]["rules"]}
    used = {result["ruleId"] for result in log["results"]}
    assert {"duplicate-label", "vacuous", "trivial"} <= used <= set(rules)
    for key in ("help", "shortDescription", "fullDescription"):
        assert all(rule[key]["text"] for rule in rules.values())
