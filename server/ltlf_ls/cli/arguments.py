"""The subcommands and their flags. Subcommand NAME is carried out by `run` in `cli/NAME.py`."""

from __future__ import annotations

from argparse import ArgumentParser, ArgumentTypeError, Namespace, RawDescriptionHelpFormatter
from collections.abc import Iterable
from fractions import Fraction
from typing import Any, get_args

from ltlf_ls.engine.protocol import DEFAULT_MAX_CORES, DEFAULT_TIMEOUT, EngineName, Options
from ltlf_ls.features.results.plan import LINTS, Wishes
from ltlf_ls.syntax.formats.dialects import DIALECTS
from ltlf_ls.syntax.formats.fret.durations import read_step
from ltlf_ls.version import __version__

_STATUSES = """exit status:
  0 consistent; 1 a conflict, a dead end, or a failed scenario or assertion;
  2 invalid input or usage; 3 undecided, or a search failed.
  With several files: 2 before 1 before 3 before 0."""
_FILES = "a specification, a folder or a pattern of them, or - for standard input"


def parse_arguments(words: list[str]) -> Namespace:
    """Raises `SystemExit` after printing help or a usage error."""
    parser = _Parser(
        prog="ltlf",
        description="Find, explain and mend conflicts in LTLf specifications and Declare models.",
        epilog="Start with `ltlf check FILE`. `ltlf COMMAND --help` lists a command's options.",
    )
    parser.add_argument("--version", action="version", version=f"ltlf {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", title="commands")
    for name, summary, add_flags in (
        ("check", "find conflicts, dead ends, and scenarios or assertions that fail", _check),
        ("explain", "show why requirements clash and how to mend them", _explain),
        ("replay", "check recorded runs and event logs against a specification", _replay),
        ("report", "write a page for a reviewer, with all that is left free", _report),
        ("format", "lay out files in the standard way", _format),
        ("convert", "write a specification for another tool", _convert),
        ("server", "run the language server on standard input and output", _server),
    ):
        description = f"{summary[0].upper()}{summary[1:]}."
        add_flags(commands.add_parser(name, help=summary, description=description))
    if not words:
        parser.exit(2, parser.format_help())
    if words[0] not in commands.choices:
        if "." in words[0]:
            parser.error(f"a command must come first. Did you mean `ltlf check {words[0]}`?")
        parser.parse_args(words[:1])
        parser.error("a command must come first")
    # Only a subcommand's own parser can take flags between file names.
    return commands.choices[words[0]].parse_intermixed_args(words[1:], Namespace(command=words[0]))


def wishes_of(arguments: Namespace, lints: Iterable[str]) -> Wishes:
    """For a command with the flags of `_add_limits`."""
    depth, stats = getattr(arguments, "depth", None), getattr(arguments, "stats", False)
    options = Options(
        None if arguments.all else arguments.max_cores, depth, arguments.engine, stats
    )
    thorough = arguments.all or arguments.strict or arguments.timeout is not DEFAULT_TIMEOUT
    return Wishes(options, frozenset(lints), thorough, accept=tuple(arguments.accept))


def lints_of(arguments: Namespace) -> set[str]:
    """For a command with the flags of `_add_lints`."""
    return set(LINTS if arguments.lint else ()).difference(arguments.no_lint)


class _Parser(ArgumentParser):
    def __init__(self, **options: Any) -> None:
        # An abbreviation that works today could stop working when a flag is added.
        super().__init__(allow_abbrev=False, formatter_class=_Layout, **options)


class _Layout(RawDescriptionHelpFormatter):
    def __init__(self, prog: str) -> None:
        super().__init__(prog, width=80)  # Asking the terminal imports `shutil`, on every run.


def _check(parser: ArgumentParser) -> None:
    parser.epilog = _STATUSES
    parser.add_argument("files", nargs="+", metavar="FILE", help=_FILES)
    _add_limits(parser)
    parser.add_argument(
        "--depth",
        type=_positive,
        metavar="K",
        help="the fixed-depth algorithm: may miss conflicts that need traces longer than K",
    )
    _add_lints(parser)
    _add_reading(parser)
    _add_fret(parser)
    parser.add_argument(
        "--stats", action="store_true", help="say what each technique answered, found and cost"
    )
    parser.add_argument(
        "--format", choices=("text", "json", "sarif"), default="text", help="default: text"
    )
    parser.add_argument(
        "--jobs", type=_positive, default=1, metavar="N", help="check N files at a time"
    )


def _explain(parser: ArgumentParser) -> None:
    parser.epilog = (
        "The check and the explanation each get the --timeout. Exit status: as for check."
    )
    parser.add_argument("file", metavar="FILE", help="a specification, or - for standard input")
    _add_limits(parser)
    _add_reading(parser)
    _add_fret(parser)
    parser.add_argument("--format", choices=("text", "json"), default="text", help="default: text")


def _report(parser: ArgumentParser) -> None:
    parser.epilog = (
        "The check and the explanations each get the --timeout. Exit status: as for check."
    )
    parser.add_argument("file", metavar="FILE", help="a specification, or - for standard input")
    parser.add_argument("-o", "--output", metavar="PATH", help="default: standard output")
    _add_limits(parser)
    _add_lints(parser)
    _add_reading(parser)
    _add_fret(parser)
    parser.add_argument("--format", choices=("html", "json"), default="html", help="default: html")


def _replay(parser: ArgumentParser) -> None:
    parser.epilog = (
        "exit status:\n  0 all conform; 1 one does not; 2 invalid input or usage;\n"
        "  3 a conjunct could not be judged."
    )
    add = parser.add_argument
    add("file", metavar="SPEC", help="a specification, or - for standard input")
    add(
        "runs",
        nargs="+",
        metavar="RUN",
        help="a table, a log in XES or CSV, the JSON of `ltlf check`, a folder, a pattern, or -",
    )
    add("--ongoing", action="store_true", help="what a longer run could meet is no violation")
    add(
        "--blank",
        choices=("hold", "open"),
        help="in a table, an empty cell repeats the one above, or may be anything",
    )
    for role in ("case", "activity", "time"):
        add(f"--{role}", metavar="COLUMN", help=f"the log's column with each event's {role}")
    add("--time-format", metavar="FORMAT", help="as for strptime: '%%d/%%m/%%Y %%H:%%M'")
    add("--lifecycle", metavar="KIND", help="count only such events of a log, such as `complete`")
    add(
        "--map",
        dest="columns",
        type=_pair,
        action="append",
        default=[],
        metavar="NAME=COLUMN",
        help="what the file calls a variable or an activity; may be repeated",
    )
    add(
        "--timeout",
        type=_seconds,
        default=DEFAULT_TIMEOUT,
        metavar="SECONDS",
        help=f"for completing a table; 0 is no limit (default: {DEFAULT_TIMEOUT:g})",
    )
    _add_reading(parser)
    _add_fret(parser)
    add("--format", choices=("text", "json", "sarif"), default="text", help="default: text")


def _format(parser: ArgumentParser) -> None:
    parser.epilog = "exit status:\n  0 done, 1 --check found a file to format, 2 invalid input."
    parser.add_argument("files", nargs="+", metavar="FILE", help=_FILES)
    parser.add_argument(
        "--check", action="store_true", help="only list the files that would change"
    )
    _add_reading(parser)


def _convert(parser: ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="a specification, or - for standard input")
    parser.add_argument(
        "--to", required=True, choices=DIALECTS, metavar="DIALECT", help=", ".join(DIALECTS)
    )
    _add_reading(parser)
    _add_fret(parser)


def _server(parser: ArgumentParser) -> None:
    parser.add_argument("--stdio", action="store_true", help="the default, and the only transport")


def _add_limits(parser: ArgumentParser) -> None:
    amount = parser.add_mutually_exclusive_group()
    amount.add_argument(
        "--max-cores",
        type=_positive,
        # As text, so that argparse does not take `--max-cores 20 --all` for `--all` alone.
        default=str(DEFAULT_MAX_CORES),
        metavar="N",
        help="stop after N conflicts or dead ends (default: %(default)s)",
    )
    amount.add_argument("--all", action="store_true", help="list every conflict and dead end")
    parser.add_argument(
        "--timeout",
        type=_seconds,
        default=DEFAULT_TIMEOUT,
        metavar="SECONDS",
        help=f"for each file or component; 0 is no limit (default: {DEFAULT_TIMEOUT:g})",
    )
    parser.add_argument(
        "--strict",
        action="store_true",
        help="for CI: status 1 for a warning, 3 for anything left open",
    )
    parser.add_argument(
        "--accept",
        action="append",
        default=[],
        metavar="PATH",
        help="runs that must conform, and that show who is wrong in a conflict; may be repeated",
    )
    parser.add_argument(
        "--engine",
        choices=get_args(EngineName),
        default="auto",
        help="probe: clingo answers every bounded question (default: auto)",
    )


def _add_lints(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--lint", action="store_true", help="also find idle or clashing rules and unused names"
    )
    parser.add_argument(
        "--no-lint",
        action="append",
        default=[],
        choices=LINTS,
        metavar="KIND",
        help=f"leave one kind out of --lint: {', '.join(LINTS)}",
    )


def _add_fret(parser: ArgumentParser) -> None:
    parser.add_argument("--component", metavar="NAME", help="only this component of a FRET export")
    parser.add_argument(
        "--step",
        type=_step,
        metavar="TIME",
        help="how long a step is, such as 10ms, to convert the durations of a FRET export",
    )


def _add_reading(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--dialect",
        choices=DIALECTS,
        metavar="NAME",
        help=f"of files with no @dialect line: {', '.join(DIALECTS)}",
    )
    parser.add_argument(
        "--language",
        choices=("ltlf", "decl"),
        help="formulas or a Declare model (default: decl for .decl files)",
    )


def _positive(word: str) -> int:
    if not word.isdecimal() or len(word) > 18 or not int(word):
        raise ArgumentTypeError(f"must be a whole number from 1 up, not {word!r}")
    return int(word)


def _pair(word: str) -> tuple[str, str]:
    name, _, column = word.partition("=")
    if not name or not column:
        raise ArgumentTypeError(f"must be NAME=COLUMN, not {word!r}")
    return name, column


def _step(word: str) -> Fraction:
    try:
        return read_step(word)
    except ValueError as error:
        raise ArgumentTypeError(str(error)) from None


def _seconds(word: str) -> float:
    try:
        if float(word) >= 0:
            return float(word)
    except ValueError:
        pass
    raise ArgumentTypeError(f"must be a number of seconds, or 0 for no limit, not {word!r}")
