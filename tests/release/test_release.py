"""What the releases promised still holds. Later versions may add to it, and nothing else."""

import copy
import json
import pickle
from functools import cache

import pytest

import ltlf_ls
from ltlf_ls.syntax.document import parse
from ltlf_ls.syntax.files import dialect_of, language_of
from tests import oracle
from tests.release import observe

RELEASES = {commit: observe.Release(commit) for commit in ("f15a0f2", "5bdcf59")}
EXPECTED = {commit: json.loads(each.recording.read_text()) for commit, each in RELEASES.items()}


def each(section):
    cases = [(commit, name) for commit in RELEASES for name in EXPECTED[commit][section]]
    return pytest.mark.parametrize(("commit", "name"), cases)


def without_additions(new, old):
    if isinstance(new, dict) and isinstance(old, dict):
        return {key: without_additions(new[key], old[key]) for key in old if key in new}
    if isinstance(new, list) and isinstance(old, list) and len(new) == len(old):
        return list(map(without_additions, new, old))
    return new


@pytest.fixture(scope="module")
def folder_with(tmp_path_factory):
    @cache
    def folder_with(commit, kind):
        folder = tmp_path_factory.mktemp(kind)
        observe.write_files(folder, getattr(RELEASES[commit].promises, kind))
        return folder

    return folder_with


@pytest.fixture(scope="module")
def answers(folder_with):
    return cache(lambda commit: RELEASES[commit].file_answers(folder_with(commit, "FILES")))


@each("commands")
def test_a_command_answers_as_it_did(folder_with, commit, name):
    old = EXPECTED[commit]["commands"][name]
    new = RELEASES[commit].command_answer(folder_with(commit, "INPUTS"), name)
    assert without_additions(new, old) == old


@each("files")
def test_a_file_has_the_answers_that_it_had(answers, commit, name):
    old = {k: v for k, v in EXPECTED[commit]["files"][name].items() if k != "parenthesised"}
    assert without_additions(answers(commit)[name], old) == old


@pytest.mark.parametrize("name", EXPECTED["f15a0f2"]["files"])
def test_a_boolean_file_means_what_its_fully_parenthesised_form_does(name):
    spelt_out = parse(
        EXPECTED["f15a0f2"]["files"][name]["parenthesised"], dialect="default"
    ).enabled
    document = parse(RELEASES["f15a0f2"].promises.FILES[name], language_of(name), dialect_of(name))
    # A converted model has one more conjunct, for "one activity a step".
    spelt_out = [c for c in spelt_out if not (document.exclusive and c.fixed)]
    for now, then in zip(document.enabled, spelt_out, strict=True):
        assert now.fixed == then.fixed
        if now.formula is not then.formula:
            assert all(len(held) != 1 for held in oracle.outcomes([now.formula, then.formula]))


@each("python")
def test_a_python_name_is_called_as_it_was(commit, name):
    old, new = EXPECTED[commit]["python"][name], observe.python_names()[name]
    kept, added = new["parameters"][: len(old["parameters"])], new["parameters"]
    assert (kept, new["fields"]) == (old["parameters"], old["fields"])
    assert all(kind == "KEYWORD_ONLY" and default for _, kind, default in added[len(kept) :])


def test_a_result_is_still_a_tuple_of_eight():
    result = ltlf_ls.check_text("A: G p\nF !p", max_cores=1)
    path, verdict, complete, conjuncts, cores, repair, witness, problems = result
    assert (path, verdict, complete, cores) == ("<text>", "inconsistent", True, [(0, 1)])
    assert (conjuncts[0], type(cores[0]), result[-1]) == (("A", 1, 1, "G p"), tuple, problems)
    assert result[5:7] == (repair, witness)
    fields = result._asdict()
    assert list(fields) == EXPECTED["f15a0f2"]["python"]["Result"]["fields"]
    twins = [
        tuple(result),
        ltlf_ls.Result(*result),
        ltlf_ls.Result(**fields),
        ltlf_ls.Result._make(result),
        pickle.loads(pickle.dumps(result)),
        copy.deepcopy(result),
    ]
    assert twins == [result] * len(twins)
    assert result._replace(path="other") == ("other", *result[1:])
    assert repr(result).startswith("Result(path='<text>', verdict=")
    match result:
        case ltlf_ls.Result(_, matched):
            assert matched == verdict
    with pytest.raises(AttributeError):
        result.verdict = "consistent"


def test_a_result_keeps_its_later_attributes(folder_with):
    folder = folder_with("5bdcf59", "INPUTS")
    parts = {part.component: part for part in ltlf_ls.check_components(folder / "pump.json")}
    assert set(parts) == {"pump", "lamp"}
    assert parts["lamp"].conjuncts[0].sentence == "The lamp shall satisfy L-1"
    assert ltlf_ls.check_file(folder / "pump.json").verdict == "invalid"
    assert ltlf_ls.check_file(folder / "pump.json", component="lamp").cores == [(0, 1)]

    oven = ltlf_ls.check_file(folder / "oven.ltlf", engine="probe")
    assert list(oven.dead_ends) == [ltlf_ls.DeadEnd((0, 1), 1, [{"heat": True, "leak": True}])]
    assert (oven.dead_end_search, oven.component, list(oven.checks)) == ("complete", None, [])
    assert pickle.loads(pickle.dumps(oven)).dead_ends == oven._replace(path="").dead_ends

    impossible = ltlf_ls.CheckResult("scenario", None, 2, 11, False, [(0,)], None, None)
    assert list(ltlf_ls.check_file(folder / "impossible.ltlf").checks) == [impossible]
    values = ltlf_ls.check_file(folder / "values.ltlf").values
    assert values == [{"mode": "on", "n": 3, "x": "7/2"}]
