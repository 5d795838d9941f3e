"""The `ltlf` section of the client's settings."""

from __future__ import annotations

import json
import re
from collections.abc import Callable, Mapping
from difflib import get_close_matches
from math import inf
from typing import Any, NamedTuple, get_args

from ltlf_ls.engine.protocol import DEFAULT_MAX_CORES, DEFAULT_TIMEOUT, EngineName, Options
from ltlf_ls.features.prose.conjunct_names import excerpt
from ltlf_ls.features.results.plan import LINTS, Wishes
from ltlf_ls.syntax.formats.dialects import DIALECTS


class Settings(NamedTuple):
    check_on: str = "save"
    max_cores: int = DEFAULT_MAX_CORES
    timeout: float = DEFAULT_TIMEOUT
    """In seconds; 0 is no limit."""
    dialect: str = "auto"
    lint_vacuous: bool = True
    lint_redundant: bool = True
    lint_trivial: bool = True
    inlay_hints: bool = True
    lint_clashing_triggers: bool = True
    lint_unreachable_value: bool = True
    lint_unused: bool = True
    engine: EngineName = "auto"

    @property
    def seconds(self) -> float:
        """For one question, or for one explanation."""
        return self.timeout or inf

    @property
    def wishes(self) -> Wishes:
        lints = frozenset([kind for kind in LINTS if getattr(self, _lint_field(kind))])
        options = Options(self.max_cores, engine=self.engine)
        return Wishes(options, lints, thorough=self.timeout != DEFAULT_TIMEOUT, free=True)


def _lint_field(kind: str) -> str:
    return "lint_" + kind.replace("-", "_")


def _camel_case(kind: str) -> str:
    return re.sub("-(.)", lambda found: found[1].upper(), kind)


class _Rule(NamedTuple):
    field: str
    expected: str
    accepts: Callable[[Any], bool]


def _choice(field: str, *choices: str) -> _Rule:
    return _Rule(field, "one of " + ", ".join(map(json.dumps, choices)), choices.__contains__)


def _switch(field: str) -> _Rule:
    return _Rule(field, "true or false", lambda value: isinstance(value, bool))


_RULES = {
    "checkOn": _choice("check_on", "save", "type"),
    "maxCores": _Rule(
        "max_cores", "a whole number from 1 up", lambda value: type(value) is int and value > 0
    ),
    "timeout": _Rule(
        "timeout",
        "a number of seconds, or 0 for no limit",
        lambda value: type(value) in (int, float) and 0 <= value < 1e12,
    ),
    "dialect": _choice("dialect", "auto", *DIALECTS),
    "engine": _choice("engine", *get_args(EngineName)),
    # A lint also goes by its diagnostic's code: "clashingTriggers", or "clashing-triggers".
    **{
        f"lint.{name}": _switch(_lint_field(kind))
        for kind in LINTS
        for name in (_camel_case(kind), kind)
    },
    "inlayHints": _switch("inlay_hints"),
}


def read_settings(*sections: object) -> tuple[Settings, list[str]]:
    """Later sections win. Also returns a complaint about each value that was not used."""
    given: dict[str, object] = {}
    complaints = []
    for section in sections:
        if isinstance(section, Mapping):
            given |= _flattened(section)
        elif section:
            complaints.append(f"The ltlf settings must be an object, not {_shown(section)}.")
    values: dict[str, Any] = {}
    for name, value in given.items():
        if rule := _RULES.get(name):
            if rule.accepts(value):
                values[rule.field] = value
            else:
                default = _shown(Settings._field_defaults[rule.field])
                complaints.append(
                    f"ltlf.{name} must be {rule.expected}, not {_shown(value)}. Using {default}."
                )
        elif name == "lint":
            complaints.append('ltlf.lint must be an object, such as {"vacuous": false}.')
        # Other names are left alone unless they look mistyped: clients keep their own here.
        elif close := get_close_matches(name, _RULES, n=1, cutoff=0.75):
            complaints.append(f"There is no setting ltlf.{name}. Did you mean ltlf.{close[0]}?")
    return Settings(**values), complaints


def _flattened(section: Mapping[str, object]) -> dict[str, object]:
    flat = dict(section)
    lint = flat.get("lint")
    if isinstance(lint, Mapping) or lint == []:  # Lua cannot tell {} from [].
        del flat["lint"]
        flat |= {f"lint.{name}": value for name, value in dict(lint or {}).items()}
    return {name: value for name, value in flat.items() if value is not None}


def _shown(value: object) -> str:
    return excerpt(json.dumps(value, ensure_ascii=False), 40).removesuffix(".0")
