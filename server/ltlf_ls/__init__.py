"""Find, explain and mend conflicts in LTLf specifications.

The names in `__all__` are public. They load on first use, since the `ltlf` command imports this.
"""

from ltlf_ls.version import __version__

TYPE_CHECKING = False  # As in `typing`, which is slow to import.
if TYPE_CHECKING:
    from ltlf_ls.api import check_components, check_file, check_text, replay
    from ltlf_ls.replays import Replay, ReplayedConjunct, ReplayProblem, Violation
    from ltlf_ls.results import Cause, CheckResult, Conjunct, DeadEnd, Problem, Result, Unrealizable
else:

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from importlib import import_module

        replays = name.startswith("Replay") or name == "Violation"
        module = "api" if name.islower() else "replays" if replays else "results"
        return getattr(import_module(f"ltlf_ls.{module}"), name)

    def __dir__() -> list[str]:
        return __all__


__all__ = [
    "Cause",
    "CheckResult",
    "Conjunct",
    "DeadEnd",
    "Problem",
    "Replay",
    "ReplayProblem",
    "ReplayedConjunct",
    "Result",
    "Unrealizable",
    "Violation",
    "__version__",
    "check_components",
    "check_file",
    "check_text",
    "replay",
]
