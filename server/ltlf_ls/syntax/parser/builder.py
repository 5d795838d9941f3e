"""Builds a statement's tree and formula as the grammar's rules are matched."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ltlf_ls.logic.formula import Op, make
from ltlf_ls.logic.operators import STEPS
from ltlf_ls.logic.templates import TEMPLATES
from ltlf_ls.syntax.model import ReadError, Span
from ltlf_ls.syntax.names import clean_name
from ltlf_ls.syntax.parser import operators
from ltlf_ls.syntax.parser.bounds import WINDOWED, bad_bounds
from ltlf_ls.syntax.parser.forms import Declared, Form, Kind, Name, Word
from ltlf_ls.syntax.pieces import Tree

Parts = Sequence[Any]
"""What a rule matched: a `Word` for each token, and what was built for each inner rule."""


class Builder:
    """One method for each alias of grammar/ltlf.lark. Threads share it, so it keeps nothing."""

    def same(self, parts: Parts) -> Any:
        return parts[0]

    items = list

    def extend(self, parts: Parts) -> Parts:
        chain: list[Any] = parts[0]
        chain += parts[1:]
        return chain

    def label(self, parts: Parts) -> Any:
        word, tree = parts
        word.statement.labelled = word.start
        return tree

    def question(self, parts: Parts) -> Any:
        word, tree = parts
        word.statement.question = word.lexeme.text.removeprefix("@")
        return tree

    def mark_label(self, parts: Parts) -> Any:
        word, tree = parts
        word.statement.marks.append((word.start, word.start, word.lexeme.text))
        return tree

    def mark(self, parts: Parts) -> Any:
        word, tree = parts
        word.statement.marks.append((word.start, tree.outer_start, word.lexeme.text))
        return tree

    def variables(self, parts: Parts) -> Tree:
        """A type is for all the names before it that have none."""
        declared, value = [], None
        for name, *typed in reversed(parts[1][::2]):
            value = typed[1] if typed else value
            if isinstance(name, Form):
                span = Span(name.start, name.start + name.lexeme.size)
                declared.append(Declared(Name(name.lexeme.name, span), value, name.children))
            else:
                span = Span(name.start, name.end)
                declared.append(Declared(Name(name.formula.name, span), value))
        return _declaration(parts[0], declared[::-1])

    def functions(self, parts: Parts) -> Tree:
        return _declaration(parts[0], [Declared(name) for name in _names(parts[1])])

    def constant(self, parts: Parts) -> Tree:
        return _declaration(parts[0], [Declared(_names(parts[1:2])[0], parts[-1])])

    def definition(self, parts: Parts) -> Tree:
        keyword, word, body = parts[0], parts[1], parts[-1]
        parameters = _names(parts[3]) if len(parts) > 4 else []
        keyword.statement.bound += [
            (name, Span(word.span.end, body.outer_end)) for name in parameters
        ]
        name = Name(clean_name(word.lexeme.text) if parameters else word.lexeme.name, word.span)
        return _declaration(keyword, [Declared(name, body, parameters=parameters)])

    def grouped(self, parts: Parts) -> Tree:
        return operators.grouped(parts[0])

    prefix = staticmethod(operators.prefix)

    def overline(self, parts: Parts) -> Tree:
        operand, word = parts
        formula, end = make(Op.NOT, operand.formula), word.span.end
        return Tree(formula, operand.outer_start, end, (operand,), word.span, operand.height + 1)

    def bounded(self, parts: Parts) -> Any:
        word, (_, first, *rest, close) = parts
        lexeme, size = word.lexeme, close.start + 1 - word.start
        if lexeme.bounds or lexeme.op not in (WINDOWED if rest else STEPS):
            problem = bad_bounds(lexeme, f"{lexeme.text}[...]").problem
            raise ReadError(Span(word.start, close.span.end), problem)
        last = rest[1] if len(rest) > 1 else None if rest else first
        word.statement.has_forms = True
        return word._replace(lexeme=lexeme.but(size=size, window=(first, last)))

    def atom(self, parts: Parts) -> Tree:
        _, lexeme, start, _ = parts[0]
        return Tree(lexeme.formula, start, start + lexeme.size)

    def literal(self, parts: Parts) -> Tree:
        [word] = parts
        if word.lexeme.kind == "number":
            return _form("number", word, word.span)
        tree = self.atom(parts)
        tree.written = word.lexeme.op
        return tree

    def group(self, parts: Parts) -> Any:
        first, tree, last = parts
        tree.outer_start, tree.outer_end = first.start, last.start + 1
        return tree

    def built(self, parts: Parts) -> Any:
        return parts[0].tree

    def group_chain(self, parts: Parts) -> Any:
        first, chain, last = parts
        tree = operators.binary(*chain) if len(chain) == 3 else operators.grouped(chain)
        tree.outer_start, tree.outer_end = first.start, last.start + 1
        return tree

    def call(self, parts: Parts) -> Tree:
        word, _, arguments, last = parts
        lexeme, children, span = word.lexeme, arguments[::2], (word.start, last.start + 1)
        template = TEMPLATES[lexeme.name] if lexeme.op is Op.TEMPLATE else None
        if template is None or len(children) != template.arity:
            return _form("call", word, span, children)
        formula = template(*[child.formula for child in children], count=lexeme.steps)
        height = max(child.height for child in children) + (lexeme.steps or 1)
        return Tree(formula, *span, children, word.span, height)

    def index(self, parts: Parts) -> Tree:
        word, _, arguments, last = parts
        return _form("index", word, (word.start, last.start + 1), arguments[::2])

    def compare(self, parts: Parts) -> Tree:
        if parts[1].lexeme.text == ":=":
            message = "There is no assignment. `=` compares, and `@define` names a formula."
            raise ReadError(parts[1].span, message)
        return _infix("comparison", *parts)

    def member(self, parts: Parts) -> Tree:
        return _infix("member", *parts)

    def calculate(self, parts: Parts) -> Tree:
        first, *rest = parts[0]
        summands, signs = [first], []
        for word, factor in zip(rest[::2], rest[1::2], strict=True):
            if word.type == "PLUS_OR_MINUS":
                signs.append(word)
                summands.append(factor)
            else:
                summands[-1] = _infix("arithmetic", summands[-1], word, factor)
        tree: Tree = summands[0]
        for word, summand in zip(signs, summands[1:], strict=True):
            tree = _infix("arithmetic", tree, word, summand)
        return tree

    def range(self, parts: Parts) -> Tree:
        return _infix("range", *parts)

    def sign(self, parts: Parts) -> Tree:
        word, operand = parts
        return _form("arithmetic", word, (word.start, operand.outer_end), (operand,))

    def choose(self, parts: Parts) -> Tree:
        return _form("if", parts[0], (parts[0].start, parts[-1].outer_end), parts[1::2])

    def listed(self, parts: Parts) -> Tree:
        first, elements, last = parts
        return _form("set", first, (first.start, last.start + 1), elements[::2])

    def quantify(self, parts: Parts) -> Tree:
        word, names, _, over, _, body = parts
        form = _form("quantifier", word, (word.start, body.outer_end), (over, body))
        form.names = _names(names)
        word.statement.bound += [(name, Span(body.outer_start, form.end)) for name in form.names]
        return form


def _form(kind: Kind, word: Word, span: tuple[int, int], children: Sequence[Tree] = ()) -> Form:
    word.statement.has_forms = True
    return Form(kind, word.lexeme, span, children, word.span)


def _infix(kind: Kind, left: Tree, word: Word, right: Tree) -> Form:
    return _form(kind, word, (left.outer_start, right.outer_end), (left, right))


def _names(listed: Parts) -> list[Name]:
    return [Name(word.lexeme.name, word.span) for word in listed[::2]]


def _declaration(keyword: Word, declared: list[Declared]) -> Tree:
    keyword.statement.declared = declared
    trees = {tree: None for one in declared for tree in (*one.indices, one.value) if tree}
    end = keyword.statement.starts[-1] + keyword.statement.lexemes[-1].size
    return _form("declaration", keyword, (keyword.start, end), sorted(trees, key=lambda t: t.start))
