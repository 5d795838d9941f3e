"""Runs the LALR table that lark builds from grammar/ltlf.lark.

Importing lark and analysing the grammar take longer than checking a small file does, so the
table is kept beside the grammar. One that is out of date is ignored, and lark builds a new one.
"""

from __future__ import annotations

from collections.abc import Iterable
from sys import intern
from typing import Any

from ltlf_ls.resources import read_resource

END = intern("$END")

# For each state: symbol -> the next state's number, or "alias/length/nonterminal" to reduce.
Table = list[dict[str, str]]


class StuckError(Exception):
    def __init__(self, index: int) -> None:
        self.index = index  # of the terminal that fits nowhere


def rules_of(grammar: str) -> str:
    """Without comments and layout, which do not change the table."""
    return " ".join(word for line in grammar.splitlines() for word in line.split("//")[0].split())


def build_table(grammar: str) -> Table:
    """State 0 is the first. Numbering follows the symbols' names, so the result is repeatable."""
    from lark import Lark
    from lark.parsers.lalr_analysis import Shift

    parser: Any = Lark(grammar, parser="lalr", lexer="basic", keep_all_tokens=True).parser
    built = parser.parser._parse_table
    order = [built.start_states["start"]]
    table: Table = []
    for state in order:
        row: dict[str, str] = {}
        for symbol, (action, target) in sorted(built.states[state].items()):
            if action is Shift:
                if target not in order:
                    order.append(target)
                row[str(symbol)] = str(order.index(target))
            else:
                row[str(symbol)] = f"{target.alias}/{len(target.expansion)}/{target.origin.name}"
        table.append(row)
    return table


def write_table(grammar: str) -> str:
    """The rules, then a line for each state.

    It is not JSON, since importing `json` takes longer than reading this does.
    """
    lines = [rules_of(grammar)]
    for row in build_table(grammar):
        lines.append(" ".join(f"{symbol}={action}" for symbol, action in row.items()))
    return "\n".join(lines) + "\n"


def load_table() -> Table:
    grammar = read_resource("grammar", "ltlf.lark")
    rules, *rows = read_resource("grammar", "ltlf.table").splitlines()
    if rules != rules_of(grammar):
        return build_table(grammar)
    return [dict(entry.split("=") for entry in row.split()) for row in rows]


class Parser:
    """Calls `methods`' function for each rule's alias with the builder and the rule's values.

    A terminal's value is its index.
    """

    def __init__(self, table: Table, methods: type) -> None:
        states: list[dict[str, Any]] = [{} for _ in table]
        for state, row in zip(states, table, strict=True):
            for symbol, action in row.items():
                if action.isdigit():
                    state[intern(symbol)] = states[int(action)]
                else:
                    alias, length, origin = action.split("/")
                    state[intern(symbol)] = (getattr(methods, alias), int(length), intern(origin))
        self._first = states[0]
        self._first["start"][END] = {}

    def run(self, terminals: Iterable[str], builder: object) -> Any:
        """`terminals` must finish with END."""
        state = self._first
        value: Any = None
        # All but the top of the stack, as linked (state, value, rest): the quickest to pop.
        below: Any = None
        for index, terminal in enumerate(terminals):
            action: Any = state.get(terminal)
            while action.__class__ is tuple:
                method, length, origin = action
                if length == 1:
                    value = method(builder, value)
                elif length == 2:
                    _, first, below = below
                    value = method(builder, first, value)
                elif length == 3:
                    _, second, (_, first, below) = below
                    value = method(builder, first, second, value)
                else:
                    values = [value]
                    while len(values) < length:
                        _, value, below = below
                        values.append(value)
                    value = method(builder, *reversed(values))
                state = below[0][origin]
                action = state.get(terminal)
            if action is None:
                raise StuckError(index)
            below = (state, value, below)
            state, value = action, index
        return below[1]


if __name__ == "__main__":
    with open("grammar/ltlf.table", "w", encoding="utf-8", newline="\n") as file:
        file.write(write_table(read_resource("grammar", "ltlf.lark")))
