"""What commit f15a0f2 promised still holds. Later versions may add to it, and nothing else."""

import copy
import json
import pickle

import pytest

import ltlf_ls
from ltlf_ls.syntax.document import parse
from ltlf_ls.syntax.files import dialect_of, language_of
from tests import oracle
from tests.release import observe
from tests.release.promises import FILES, INPUTS, JSON, STATUSES, TEXTS

EXPECTED = json.loads(observe.EXPECTED.read_text())


def without_additions(new, old):
    if isinstance(new, dict) and isinstance(old, dict):
        return {key: without_additions(new[key], old[key]) for key in old if key in new}
    if isinstance(new, list) and isinstance(old, list) and len(new) == len(old):
        return list(map(without_additions, new, old))
    return new


@pytest.fixture(scope="module")
def inputs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("inputs")
    observe.write_files(folder, INPUTS)
    return folder


@pytest.fixture(scope="module")
def answers(tmp_path_factory):
    folder = tmp_path_factory.mktemp("files")
    observe.write_files(folder, FILES)
    return observe.file_answers(folder)


@pytest.mark.parametrize("line", [*STATUSES, *JSON, *TEXTS])
def test_a_command_answers_as_it_did(inputs, line):
    old = EXPECTED["commands"][line]
    assert without_additions(observe.command_answer(inputs, line), old) == old


@pytest.mark.parametrize("name", FILES)
def test_a_file_means_what_it_did(answers, name):
    old = dict(EXPECTED["files"][name])
    spelt_out = parse(old.pop("parenthesised"), dialect="default").enabled
    assert answers[name] == old
    document = parse(FILES[name], language_of(name), dialect_of(name))
    # A converted model has one more conjunct, for "one activity a step".
    spelt_out = [c for c in spelt_out if not (document.exclusive and c.fixed)]
    for now, then in zip(document.enabled, spelt_out, strict=True):
        assert now.fixed == then.fixed
        if now.formula is not then.formula:
            assert all(len(held) != 1 for held in oracle.outcomes([now.formula, then.formula]))


@pytest.mark.parametrize("name", EXPECTED["python"])
def test_a_python_name_is_called_as_it_was(name):
    old, new = EXPECTED["python"][name], observe.python_names()[name]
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
    assert list(fields) == EXPECTED["python"]["Result"]["fields"]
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
