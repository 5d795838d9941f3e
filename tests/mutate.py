"""Lists the small changes to the source that no test notices, with mutmut.

    python -m tests.mutate SOURCE[::FUNCTION] [TEST...]

SOURCE is a file or a pattern in server/ltlf_ls/, and TEST is an argument for pytest. Without a
TEST, `[tool.mutate]` in pyproject.toml names the tests. Only code that a test runs in its own
process counts as tested, and constants outside functions are not changed.
"""

import ast
import difflib
import json
import os
import resource
import shutil
import subprocess
import sys
import tomllib
from collections import Counter
from fnmatch import fnmatch
from pathlib import Path
from tempfile import TemporaryDirectory

ROOT = Path(__file__).parent.parent
PACKAGE = ROOT / "server/ltlf_ls"
_READ_BY_TESTS = ["grammar", "encodings", "examples", "benchmarks", "docs"]
_DECORATORS = ("property", "cached_property", "cache", "contextmanager")
_MEMORY = 4 << 30


def main(target, *tests):
    pattern, _, function = target.removeprefix("server/ltlf_ls/").partition("::")
    sources = [path.relative_to(PACKAGE) for path in sorted(PACKAGE.glob(pattern))]
    if not sources or any(path.suffix != ".py" for path in sources):
        sys.exit(f"{pattern} must match Python files, and only those, in server/ltlf_ls/")
    tests = tests or _listed_tests(sources)
    # A mutant that loops may also allocate without end.
    resource.setrlimit(resource.RLIMIT_AS, (_MEMORY, _MEMORY))
    with TemporaryDirectory(prefix="mutants-") as name:
        folder = Path(name)
        _lay_out(folder, sources, tests)
        *owner, method = function.split(".")
        names = f"*ǁ{owner[0]}ǁ{method}" if owner else f"*[.ǁ]x_{method}"
        chosen = [f"{names}__mutmut_*", f"*ǁ{method}__mutmut_*"][: 2 - len(owner)]
        _mutmut(folder, "run", "--max-children", "1", *(chosen if function else []))
        rows = [line.strip().split(": ") for line in _mutmut(folder, "results", "--all", "true")]
        return _report(folder, {name: end for name, end in rows if end != "not checked"})


def _listed_tests(sources):
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["mutate"]
    tests = [t for key in listed for t in listed[key] if any(fnmatch(s, key) for s in sources)]
    return list(dict.fromkeys(tests)) or sys.exit("Name the tests: [tool.mutate] lists none.")


def _lay_out(folder, sources, tests):
    """A copy of the project with the package in src/, where mutmut expects it."""
    shutil.copytree(PACKAGE, folder / "src/ltlf_ls")
    (folder / "mutants/src").mkdir(parents=True)  # Python skips a PYTHONPATH that is not there.
    for name in ["tests", *_READ_BY_TESTS]:
        shutil.copytree(ROOT / name, folder / name)
    for source in sources:
        copy = folder / "src/ltlf_ls" / source
        copy.write_text(ast.unparse(_Exposing().visit(ast.parse(copy.read_text()))))
    settings = {
        "source_paths": ["src"],
        "only_mutate": [f"src/ltlf_ls/{source}" for source in sources],
        "also_copy": _READ_BY_TESTS,
        "pytest_add_cli_args_test_selection": list(tests),
        "pytest_add_cli_args": ["-n", "0", "-p", "no:cacheprovider", "--tb=line"],
        "process_isolation": "forkserver",
        "timeout_multiplier": 3,
        "do_not_mutate_patterns": [r"budget\.check\(\)"],
        # These nearly always end in a TypeError, or change only words.
        "disable_mutation_types": ["argument", "assignment", "string"],
    }
    table = "".join(f"{key} = {json.dumps(value)}\n" for key, value in settings.items())
    project = (ROOT / "pyproject.toml").read_text()
    (folder / "pyproject.toml").write_text(f"{project}\n[tool.mutmut]\n{table}")


class _Exposing(ast.NodeTransformer):
    """Rewrites, with no change of meaning, what mutmut would pass over."""

    def visit_FunctionDef(self, node):
        """`@property` becomes `f = property(f)`."""
        self.generic_visit(node)
        names = [ast.unparse(decorator) for decorator in node.decorator_list]
        if len(names) != 1 or names[0] not in _DECORATORS:
            return node
        node.decorator_list = []
        return [node, *ast.parse(f"{node.name} = {names[0]}({node.name})").body]

    def visit_If(self, node):
        """The mutants of `guard and True` take the branch always, and never."""
        self.generic_visit(node)
        if not isinstance(node.test, ast.BoolOp):
            node.test = ast.BoolOp(ast.And(), [node.test, ast.Constant(True)])
        return node


def _mutmut(folder, *arguments):
    variables = {
        "LTLF_TEST_MATERIAL": str(ROOT.parent / "shared"),
        **os.environ,
        "PYTHONPATH": str(folder / "mutants/src"),
    }
    command = [Path(sys.executable).with_name("mutmut"), *arguments]
    done = subprocess.run(command, cwd=folder, env=variables, capture_output=True, text=True)
    if done.returncode:
        if "nothing matches" in done.stderr:
            sys.exit("There is no such function, or it has no mutant.")
        sys.exit(f"{done.stdout[-3000:]}{done.stderr[-3000:]}\nmutmut failed.")
    return done.stdout.splitlines()


def _report(folder, outcomes):
    functions, untested = {}, set()
    for name, outcome in outcomes.items():
        module, _, mutant = name.rpartition(".")
        original = mutant.partition("__mutmut_")[0]
        title = f"{module.removeprefix('ltlf_ls.')}: {original[2:].replace('ǁ', '.')}"
        if outcome == "no tests":
            untested.add(title)
        elif outcome == "survived":
            if module not in functions:
                functions[module] = _functions(folder, module)
            texts = [functions[module][key] for key in (f"{original}__mutmut_orig", mutant)]
            changes = [line for line in difflib.ndiff(*texts) if line[0] in "+-"]
            shown = [f"  {line[0]} {line[1:].strip()}" for line in changes]
            print("\n".join([title, *shown]).replace(" and True:", ":"))
    for title in sorted(untested):
        print(f"{title}\n  No test runs it.")
    counts = Counter(outcomes.values())
    print(", ".join(f"{count} {outcome}" for outcome, count in counts.most_common()))
    return int(bool(counts["survived"] or untested))


def _functions(folder, module):
    """The lines of each function of the mutated module, without its name."""
    path = folder / "mutants/src" / module.replace(".", "/")
    tree = ast.parse(
        (path / "__init__.py" if path.is_dir() else path.with_suffix(".py")).read_text()
    )
    return {
        node.name: ast.unparse(node).replace(node.name, "_", 1).splitlines()
        for node in ast.walk(tree)
        if isinstance(node, ast.FunctionDef)
    }


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) if sys.argv[1:] else __doc__)
