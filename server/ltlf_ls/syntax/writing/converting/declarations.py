"""The declarations that formulas need before the default dialect reads them back."""

from __future__ import annotations

import re
from collections.abc import Mapping

from ltlf_ls.logic.build import rebuilt
from ltlf_ls.logic.formula import Formula, Op, make, subformulas
from ltlf_ls.logic.terms import number, symbol, variable, variables_in
from ltlf_ls.syntax.model import Variable
from ltlf_ls.syntax.names import find_template, is_identifier
from ltlf_ls.syntax.writing.converting.common import distinct
from ltlf_ls.syntax.writing.printer import quote_atom, show, show_domain, show_name

_WIDTH = 100
_BUILT_IN = frozenset(op.value for op in Op)


def with_readable_names(roots: list[Formula], others: set[str]) -> list[Formula]:
    """Other formats let a set's value or a function share a variable's name, and ours does not.

    `others` are the names in the file that `roots` may not mention.
    """
    nodes = list(subformulas(roots))
    taken = others | {node.name for node in nodes if node.op in (Op.ATOM, Op.VARIABLE)}
    values = {value for domain in variables_in(roots).values() for value in domain.values}
    values.update(node.name for node in nodes if node.op is Op.SYMBOL)
    clashing = sorted(values & taken)
    new_values = dict(
        zip(clashing, distinct([f"{v}_value" for v in clashing], taken | values), strict=True)
    )
    taken |= values | {*new_values.values()}
    functions = list(dict.fromkeys(node.name for node in nodes if node.op is Op.FUNCTION))
    wanted = [_function_name(name, taken) for name in functions]
    new_functions = dict(zip(functions, distinct(wanted, taken), strict=True))

    def rename(node: Formula) -> Formula:
        if node.op is Op.SYMBOL:
            return symbol(new_values.get(node.name, node.name))
        if node.op is Op.FUNCTION:
            return make(Op.FUNCTION, *node.args, name=new_functions[node.name])
        if node.domain and node.domain.values:
            values = tuple([new_values.get(value, value) for value in node.domain.values])
            return variable(node.name, node.domain._replace(values=values))
        return node

    return rebuilt(roots, rename) if new_values or functions else roots


def _function_name(name: str, taken: set[str]) -> str:
    reserved = name in taken or name in _BUILT_IN or find_template(name)[0]
    if is_identifier(name) and show_name(name) == name and not reserved:
        return name
    return re.sub(r"^(?=\d)|\W", "_", name) + "_of"


def declarations(
    roots: list[Formula], variables: Mapping[str, Variable], comments: Mapping[str, str]
) -> list[str]:
    """Lines for `variables`, inputs first, and for the unknown functions in `roots`."""
    domains = variables_in(roots)  # Their values may have been renamed.
    groups: dict[tuple[str, str], list[str]] = {}
    for name, (domain, role) in variables.items():
        kind = f": {show_domain(own)}" if (own := domains.get(name, domain)) else ""
        groups.setdefault((role or "var", kind), []).append(name)
    lines = []
    for word, kind in sorted(groups, key=lambda key: (key[0], bool(key[1]))):
        names = groups[word, kind]
        plain = [_declared(name) for name in names if not comments.get(name)]
        lines += [f"@{word} {some}{kind}" for some in _wrapped(plain, len(word + kind) + 2)]
        lines += [f"@{word} {_declared(n)}{kind} # {comments[n]}" for n in names if comments.get(n)]
    functions = dict.fromkeys(node.name for node in subformulas(roots) if node.op is Op.FUNCTION)
    return lines + [f"@function {some}" for some in _wrapped(list(functions), 10)]


def ranges(variables: Mapping[str, Variable]) -> list[str]:
    """Lines for what no type can say: the ends of a real, and a single end of a whole number."""
    rules = []
    for name, (domain, _) in variables.items():
        if domain and show_domain(domain) == domain.kind:
            ends = ((Op.AT_LEAST, domain.low), (Op.AT_MOST, domain.high))
            term = variable(name, domain)
            rules += [make(op, term, number(end)) for op, end in ends if end is not None]
    return [f"@fixed {show(make(Op.ALWAYS, rule))}" for rule in rules]


def _declared(name: str) -> str:
    """In a declaration, a bare `at[r1]` would range over a set `r1`."""
    return quote_atom(name) if "[" in name else show_name(name)


def _wrapped(names: list[str], beside: int) -> list[str]:
    lines: list[str] = []
    for name in names:
        if lines and beside + len(lines[-1]) + len(name) + 2 <= _WIDTH:
            lines[-1] += f", {name}"
        else:
            lines.append(name)
    return lines
