"""Builds a statement's tree and formula as the grammar's rules are matched."""

from __future__ import annotations

from itertools import pairwise
from typing import Any

from ltlf_ls.logic.formula import Op, make
from ltlf_ls.logic.templates import TEMPLATES
from ltlf_ls.syntax.formats.dialects import Dialect
from ltlf_ls.syntax.limits import MAX_DEPTH, TOO_DEEP
from ltlf_ls.syntax.model import Notice, Span
from ltlf_ls.syntax.parser.lexicon import Lexeme
from ltlf_ls.syntax.pieces import Tree

# An operand, then for each further one the index of the token before it and the operand.
Chain = list[Any]
# Operands joined at one level of precedence, and the indices of the operators between them.
Run = tuple[list[Tree], list[int]]


class MalformedError(Exception):
    def __init__(self, notice: Notice) -> None:
        self.notice = notice


def too_deep(start: int, end: int) -> MalformedError:
    return MalformedError(Notice("error", "limit", Span(start, end), TOO_DEEP))


class Builder:
    """Each public method gets a rule's values: trees, chains, and for a token its index."""

    __slots__ = ("chains", "labelled", "levels", "lexemes", "marks", "starts")

    def __init__(self, lexemes: list[Lexeme], starts: list[int], dialect: Dialect) -> None:
        self.lexemes = lexemes
        self.starts = starts
        self.levels = dialect.levels
        self.labelled: int | None = None
        # Each `@off` or `@fixed`, with the offset of what it stands before.
        self.marks: list[tuple[int, int]] = []
        # The runs of several operators, other than those of `&` and `|`.
        self.chains: list[Run] = []

    def same(self, tree: Tree) -> Tree:
        return tree

    def items(self, *values: Any) -> Chain:
        return list(values)

    def extend(self, chain: Chain, separator: int, tree: Tree) -> Chain:
        chain += (separator, tree)
        return chain

    def label(self, index: int, tree: Tree) -> Tree:
        self.labelled = index
        return tree

    def mark_label(self, index: int, tree: Tree) -> Tree:
        self.marks.append((index, self.starts[index]))
        return tree

    def mark(self, index: int, tree: Tree) -> Tree:
        self.marks.append((index, tree.outer_start))
        return tree

    def atom(self, index: int) -> Tree:
        lexeme, start = self.lexemes[index], self.starts[index]
        return Tree(lexeme.formula, start, start + lexeme.size)

    def prefix(self, index: int, operand: Tree) -> Tree:
        lexeme: Any = self.lexemes[index]
        start = self.starts[index]
        height = operand.height + (lexeme.steps or 1)
        if height > MAX_DEPTH:
            raise too_deep(start, operand.outer_end)
        tree = Tree(
            make(lexeme.op, operand.formula, bounds=lexeme.bounds),
            start,
            operand.outer_end,
            (operand,),
            (start, start + lexeme.size),
            height,
        )
        tree.bare_next = lexeme.bare_next
        return tree

    def group(self, first: int, tree: Tree, last: int) -> Tree:
        tree.outer_start = self.starts[first]
        tree.outer_end = self.starts[last] + 1
        return tree

    def group_chain(self, first: int, chain: Chain, last: int) -> Tree:
        tree = self._binary(*chain) if len(chain) == 3 else self.resolve(chain)
        return self.group(first, tree, last)

    def call(self, index: int, _open: int, arguments: Chain, last: int) -> Tree:
        lexeme, children = self.lexemes[index], arguments[::2]
        template = TEMPLATES[lexeme.name]
        span = Span(self.starts[index], self.starts[last] + 1)
        if len(children) != template.arity:
            wanted = "one argument" if template.arity == 1 else "two arguments"
            message = f"`{template.name}` takes {wanted}, not {len(children)}."
            raise MalformedError(Notice("error", "syntax", span, message))
        formula = template(*[child.formula for child in children], count=lexeme.steps)
        height = max(child.height for child in children) + (lexeme.steps or 1)
        return Tree(formula, *span, children, self._span(index), height)

    def resolve(self, chain: Chain) -> Tree:
        """Group a chain by the dialect's levels."""
        if len(chain) == 3:
            return self._binary(*chain)
        tree: Tree = chain[0]
        pending: list[tuple[int, list[Tree], list[int]]] = []
        for index, operand in zip(chain[1::2], chain[2::2], strict=True):
            level = self.lexemes[index].level
            while pending and pending[-1][0] > level:
                tree = self._close(*pending.pop(), tree)
            if not pending or pending[-1][0] < level:
                pending.append((level, [], []))
            pending[-1][1].append(tree)
            pending[-1][2].append(index)
            tree = operand
        while pending:
            tree = self._close(*pending.pop(), tree)
        return tree

    def _close(self, level: int, operands: list[Tree], operators: list[int], last: Tree) -> Tree:
        if len(operators) == 1:
            return self._binary(operands[0], operators[0], last)
        grouping, ops = self.levels[level]
        operands.append(last)
        if grouping in ("left", "right"):
            self.chains.append((operands, operators))
        if grouping == "left":
            tree = operands[0]
            for index, operand in zip(operators, operands[1:], strict=True):
                tree = self._binary(tree, index, operand)
            return tree
        if grouping == "right":
            for index, operand in zip(operators[::-1], operands[-2::-1], strict=True):
                last = self._binary(operand, index, last)
            return last
        formulas = [operand.formula for operand in operands]
        if grouping == "equal":
            formula = make(Op.AND, *[make(ops[0], *pair) for pair in pairwise(formulas)])
        else:
            formula = make(ops[0], *formulas)
        spans = [offset for index in operators for offset in self._span(index)]
        height = max([operand.height for operand in operands]) + 1
        tree = Tree(formula, operands[0].outer_start, last.outer_end, operands, spans, height)
        tree.written = ops[0]
        return tree

    def _binary(self, left: Tree, index: int, right: Tree) -> Tree:
        lexeme: Any = self.lexemes[index]
        start = self.starts[index]
        return Tree(
            make(lexeme.op, left.formula, right.formula),
            left.outer_start,
            right.outer_end,
            (left, right),
            (start, start + lexeme.size),
            (left.height if left.height > right.height else right.height) + 1,
        )

    def _span(self, index: int) -> tuple[int, int]:
        return self.starts[index], self.starts[index] + self.lexemes[index].size
