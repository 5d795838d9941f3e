"""The English for each template and temporal operator. {a} and {b} are clauses: its operands."""

from ltlf_ls.logic.formula import Op

_RESPONSE = "whenever {a}, {b} then or later"
_ALTERNATE_RESPONSE = "whenever {a}, {b} at a later step, with no step in between where {a}"
_CHAIN_RESPONSE = "whenever {a}, {b} at the next step, which must exist"
_PRECEDENCE = "whenever {b}, {a} then or earlier"
_ALTERNATE_PRECEDENCE = "whenever {b}, {a} then or earlier, and after any previous step where {b}"
_CHAIN_PRECEDENCE = "whenever {b}, {a} at the previous step, which must exist"
_NOT_BOTH = "if {a} at some step, there is no step where {b}"
_NEVER_AFTER = "whenever {a}, there is no step then or later where {b}"
_NEVER_NEXT = "whenever {a}, there is no next step where {b}"
TEMPLATES = {
    "Existence": "{a} at least {times}",
    "Absence": "{a} fewer than {times}",
    "Exactly": "{a} exactly {times}",
    "Init": "{a} at the first step",
    "End": "{a} at the last step",
    "Choice": "at some step, {a} or {b}",
    "ExclusiveChoice": "either {a} at some step or {b} at some step, but not both",
    "RespondedExistence": "if {a} at some step, then {b} at some step",
    "CoExistence": "{a} at some step if and only if {b} at some step",
    "Response": _RESPONSE,
    "AlternateResponse": _ALTERNATE_RESPONSE,
    "ChainResponse": _CHAIN_RESPONSE,
    "Precedence": _PRECEDENCE,
    "AlternatePrecedence": _ALTERNATE_PRECEDENCE,
    "ChainPrecedence": _CHAIN_PRECEDENCE,
    "Succession": f"{_RESPONSE}; and {_PRECEDENCE}",
    "AlternateSuccession": f"{_ALTERNATE_RESPONSE}; and {_ALTERNATE_PRECEDENCE}",
    "ChainSuccession": f"{_CHAIN_RESPONSE}; and {_CHAIN_PRECEDENCE}",
    "NotCoExistence": _NOT_BOTH,
    "NotRespondedExistence": _NOT_BOTH,
    "NotResponse": _NEVER_AFTER,
    "NotPrecedence": _NEVER_AFTER,
    "NotSuccession": _NEVER_AFTER,
    "NotChainResponse": _NEVER_NEXT,
    "NotChainPrecedence": _NEVER_NEXT,
    "NotChainSuccession": _NEVER_NEXT,
}
BINARY = {
    Op.UNTIL: "{a} until {b}, which must happen",
    Op.WEAK_UNTIL: "{a} until {b}, or to the end if that never happens",
    Op.RELEASE: "{b} up to and including the first step where {a}, or to the end if there is none",
    Op.STRONG_RELEASE: "{b} up to and including the first step where {a}, which must exist",
    Op.SINCE: "{b} at some step then or earlier, and {a} at every step after that one, up to then",
    Op.TRIGGERED: (
        "going back from then, {b} up to and including the nearest step where {a},"
        " or to the start if there is none"
    ),
}
# With a window. {since} is the step that it is counted from.
BOUNDED = {
    Op.UNTIL: "{b} {when}, and {a} from {since} until just before that step",
    Op.RELEASE: "{b} {when}, unless {a} at a step from {since} until just before that step",
    Op.SINCE: "{b} {when}, and {a} at every step after that one, up to then",
    Op.TRIGGERED: "{b} {when}, unless {a} at a step after that one, up to then",
}
COUNTS = {Op.EXACTLY_ONE: "exactly one", Op.AT_MOST_ONE: "at most one"}
# When a prefix operator's operand holds: seen from any step, and from the first.
WHEN = {
    Op.NEXT: ("at the next step, which must exist", "at step 2, which must exist"),
    Op.WEAK_NEXT: ("at the next step, if there is one", "at step 2, if there is one"),
    Op.EVENTUALLY: ("then or later", "at some step"),
    Op.ALWAYS: ("at every step from then on", "at every step"),
    Op.YESTERDAY: ("at the previous step, which must exist", ""),
    Op.WEAK_YESTERDAY: ("at the previous step, if there is one", ""),
    Op.ONCE: ("then or earlier", ""),
    Op.HISTORICALLY: ("at that step and every earlier one", ""),
}
