"""What each tool's own grammar reads, and how to say other things in that."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from ltlf_ls.logic.formula import FALSE, TRUE, Formula, Op, make
from ltlf_ls.logic.operators import PAST
from ltlf_ls.logic.sugar import unfold
from ltlf_ls.syntax.writing.printer import MEANWHILE


class Tool(NamedTuple):
    operators: dict[Op, str]
    plain: str
    """The names it reads without quotes."""
    quoted: str = ""
    """The names it reads between `quotes`."""
    quotes: str = '""'
    ending: str = "\n"
    joiner: str = " & "
    """Between conjuncts."""


_BOOLEAN = {op: op.value for op in (Op.TRUE, Op.FALSE, Op.NOT, Op.AND, Op.OR, Op.IMPLIES, Op.IFF)}
_FUTURE = (Op.EVENTUALLY, Op.ALWAYS, Op.UNTIL, Op.RELEASE)
_BACKWARD = (Op.ONCE, Op.HISTORICALLY, Op.SINCE)


def _operators(*extra: Op, **spelt: str) -> dict[Op, str]:
    temporal = {op: op.value for op in (Op.NEXT, *_FUTURE, *extra)}
    return _BOOLEAN | temporal | {Op[name]: spelling for name, spelling in spelt.items()}


_NAME = r"[A-Za-z_][A-Za-z0-9_]*"
_W, _M = Op.WEAK_UNTIL, Op.STRONG_RELEASE
TOOLS = {
    # It hands each conjunct's text on to aaltaf, so this is what both read alike.
    "mus2muc": Tool(_operators(_W), rf"(?!([URGFXWM]|[wW]X)[0-9_]|(N|Tail)$){_NAME}"),
    # It keeps `Tail` for marking the end of the trace.
    "aaltaf": Tool(_operators(_W, WEAK_NEXT="N"), rf"(?!Tail$){_NAME}"),
    "black": Tool(
        _operators(_W, _M, *PAST, TRUE="True", FALSE="False", WEAK_NEXT="wX"),
        rf"(?!(w?next|w?prev|exists|forall|Int|Real|to_int|to_real|div|equal|distinct)$){_NAME}",
        r"[^}\\]+",
        "{}",
    ),
    "ltlf2dfa": Tool(_operators(Op.WEAK_NEXT, Op.LAST), r"(?!last|true|false)[a-z][a-z0-9_]*"),
    "spot": Tool(_operators(_W, _M, Op.XOR, NEXT="X[!]", WEAK_NEXT="X"), _NAME, r'[^"\\]+'),
    # A line end is a token that its grammar has no place for.
    "lydia": Tool(
        _operators(NEXT="X[!]", WEAK_NEXT="X"),
        r"(?!(tt|ff|end)$)[a-z_][a-z0-9_]*",
        r'[^"]+',
        ending="",
    ),
    # R2U2's. Each of its temporal operators needs a bound.
    "mltl": Tool(
        _BOOLEAN | {op: op.value for op in (*_FUTURE, *_BACKWARD, Op.TRIGGERED)},
        r"a(0|[1-9][0-9]*)",
        joiner="\n",
    ),
    # What LTLf2DFA and pylogics both read.
    "ppltl": Tool(
        _BOOLEAN | {op: op.value for op in (*_BACKWARD, Op.YESTERDAY)},
        r"(?!start|true|false|(tt|ff|first)$)[a-z][a-z0-9_]*",
    ),
}

_REWRITES: dict[Op, Callable[..., Formula]] = {
    Op.LAST: lambda: make(Op.NOT, make(Op.NEXT, TRUE)),
    Op.WEAK_NEXT: lambda a: make(Op.NOT, make(Op.NEXT, make(Op.NOT, a))),
    Op.WEAK_YESTERDAY: lambda a: make(Op.NOT, make(Op.YESTERDAY, make(Op.NOT, a))),
    Op.XOR: lambda a, b: make(Op.NOT, make(Op.IFF, a, b)),
    Op.WEAK_UNTIL: lambda a, b: make(Op.OR, make(Op.UNTIL, a, b), make(Op.ALWAYS, a)),
    Op.STRONG_RELEASE: lambda a, b: make(Op.AND, make(Op.RELEASE, a, b), make(Op.EVENTUALLY, a)),
    Op.TRIGGERED: lambda a, b: make(Op.NOT, make(Op.SINCE, make(Op.NOT, a), make(Op.NOT, b))),
}


def native(node: Formula, tool: Tool) -> Formula:
    """Without its outermost operator, if the tool lacks that and it can be done without."""
    lacking = node.op not in tool.operators and node.op in _REWRITES
    return _REWRITES[node.op](*node.args) if lacking else node


_ONE_STEP = {
    Op.NEXT: Op.EVENTUALLY,
    Op.WEAK_NEXT: Op.ALWAYS,
    Op.YESTERDAY: Op.ONCE,
    Op.WEAK_YESTERDAY: Op.HISTORICALLY,
}


def for_mltl(node: Formula) -> Formula:
    """The outermost operator as MLTL means its own, if it has bounds or is one step."""
    if node.op is Op.LAST:
        return make(Op.ALWAYS, FALSE, bounds=(1, 1))
    if node.op in _ONE_STEP:
        return make(_ONE_STEP[node.op], *node.args, bounds=node.bounds or (1, 1))
    if node.op in MEANWHILE and node.bounds and node.bounds[0]:
        join, over = MEANWHILE[node.op]
        return make(join, make(over, node.args[0], bounds=(0, node.bounds[0] - 1)), node)
    return _REWRITES[Op.XOR](*node.args) if node.op is Op.XOR else node


def without_rose(conjunct: Formula) -> Formula:
    """`G(rose(c) -> p)`, the commonest use of the past, looking only ahead. Any other stays."""
    rule = conjunct.args[0] if conjunct.op is Op.ALWAYS and not conjunct.bounds else conjunct
    if rule is conjunct or rule.op is not Op.IMPLIES or rule.args[0].op is not Op.ROSE:
        return conjunct
    (trigger,), response = rule.args[0].args, rule.args[1]
    rises = make(Op.AND, make(Op.NOT, trigger), make(Op.NEXT, trigger))
    later = make(Op.ALWAYS, make(Op.IMPLIES, rises, make(Op.NEXT, response)))
    return make(Op.AND, make(Op.IMPLIES, trigger, response), later)


def unfold_named(node: Formula) -> Formula:
    """Like `unfold`, but an operator keeps its bounds."""
    return node if node.bounds and node.op is not Op.TEMPLATE else unfold(node)


def at_last_step(
    node: Formula, past: set[Formula], known: dict[Formula, Formula]
) -> Formula | None:
    """A past formula that says at the last step what `node` says at the first, if one is plain.

    `past` has the formulas with no future operator, and `known` the answers for the arguments.
    """
    if node in past:
        return make(Op.ONCE, make(Op.AND, make(Op.NOT, make(Op.YESTERDAY, TRUE)), node))
    if node.op in _BOOLEAN or node.op is Op.XOR:
        whole = all(arg in known for arg in node.args)
        return node.with_args([known[arg] for arg in node.args]) if whole else None
    if node.op in (Op.ALWAYS, Op.EVENTUALLY):
        body, always = node.args[0], node.op is Op.ALWAYS
        if body in past:
            return make(Op.HISTORICALLY if always else Op.ONCE, body)
        guarded = body.op is (Op.IMPLIES if always else Op.AND) and len(body.args) == 2
        if guarded and body.args[0].op is Op.LAST and body.args[1] in past:
            return body.args[1]
    if node.op is Op.UNTIL and past.issuperset(node.args):
        until_then = make(Op.WEAK_YESTERDAY, make(Op.HISTORICALLY, node.args[0]))
        return make(Op.ONCE, make(Op.AND, until_then, node.args[1]))
    return None
