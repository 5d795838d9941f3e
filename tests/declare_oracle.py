"""Random Declare models with conditions, and what they mean, read straight off a list of events.

This shares no code with the product.
"""

import operator
from fractions import Fraction
from itertools import product
from typing import NamedTuple

from ltlf_ls.logic.events import GAP
from ltlf_ls.logic.trace import Assignment, atoms_at, values_at

KINDS = ["", "Alternate ", "Chain "]
BINARY = [
    *[kind + name for kind in KINDS for name in ("Response", "Precedence", "Succession")],
    *[
        f"Not {kind}{name}"
        for kind in KINDS[::2]
        for name in ("Response", "Precedence", "Succession")
    ],
    *[no + name for no in ("", "Not ") for name in ("Responded Existence", "Co-Existence")],
]
COUNTED = ["Existence", "Existence2", "Absence", "Absence2", "Exactly1", "Init", "End"]
CHOICES = ["Choice", "Exclusive Choice"]
ORDER = {"<": operator.lt, "<=": operator.le, ">": operator.gt, "=": operator.eq, "!=": operator.ne}
KG = ["kg: integer between 1 and 2", "kg: float between 1 and 2", "kg: 1, 2", ""]
DESK = ["desk: north, south", ""]


class Event(NamedTuple):
    activity: str | None
    kg: Fraction
    desk: str
    time: Fraction


class Rule(NamedTuple):
    text: str
    holds: object


def _test(random, own):
    """A condition's text, and its truth given the activation and the target."""
    at = 0 if own == "A" else 1
    sign, limit = random.choice(list(ORDER)), random.choice([1, 2])
    desk = random.choice(["north", "south"])
    tests = [
        (f"{own}.kg{sign}{limit}", lambda *e: ORDER[sign](e[at].kg, limit)),
        (f"{limit} {sign} {own}.kg", lambda *e: ORDER[sign](limit, e[at].kg)),
        (f"{own}.desk is {desk}", lambda *e: e[at].desk == desk),
        (f"{own}.desk IS NOT {desk}", lambda *e: e[at].desk != desk),
        (f"{own}.desk not in (north, {desk})", lambda *e: e[at].desk not in ("north", desk)),
        (f"{own}.kg in ({limit}, 7)", lambda *e: e[at].kg in (limit, 7)),
    ]
    relations = [
        ("same desk", lambda a, t: a.desk == t.desk),
        ("different desk", lambda a, t: a.desk != t.desk),
        ("same kg", lambda a, t: a.kg == t.kg),
        (f"B.kg {sign} A.kg", lambda a, t: ORDER[sign](t.kg, a.kg)),
        (f"T.kg {sign} 2 * A.kg - 1", lambda a, t: ORDER[sign](t.kg, 2 * a.kg - 1)),
        (f"A.desk is {desk}", lambda a, t: a.desk == desk),
    ]
    return random.choice(tests + relations * (own == "T"))


def _condition(random, own):
    (p, first), (q, second), (r, third) = (_test(random, own) for _ in range(3))
    return random.choice(
        [
            *[("", lambda *e: True), (p, first)] * 3,
            (f"{p} or {q} AND {r}", lambda *e: first(*e) or (second(*e) and third(*e))),
            (f"not ({p} Or {q})", lambda *e: not (first(*e) or second(*e))),
            (f"not {p} and ({q})", lambda *e: not first(*e) and second(*e)),
        ]
    )


def random_rule(random):
    title = random.choice(BINARY + COUNTED * 2 + CHOICES)
    a, b = random.choice(["ab", "ab", "ba", "ba", "aa"])
    (activation, active), (target, matches) = _condition(random, "A"), _condition(random, "T")
    window = None if title == "Init" else random.choice([None, None, None, (0, 1), (1, 1), (2, 3)])
    time = f"{window[0]},{window[1]},m" if window else ""

    def in_time(one, other):
        return not window or 60 * window[0] <= abs(one.time - other.time) <= 60 * window[1]

    def counted(events, name):
        return [e.activity == name and active(e) and in_time(e, events[0]) for e in events]

    def one_way(events, x, y, looks):
        """For each activation `x`, whether it has a target `y`."""
        starts = [e.activity == x and active(e) for e in events]
        for i in (i for i, start in enumerate(starts) if start):
            places = [j for j in range(len(events)) if looks * (j - i) >= 0]
            if "Chain" in title:
                places = [j for j in places if abs(j - i) == 1]
            elif "Alternate" in title and looks > 0:
                places = [j for j in places if j > i and not any(starts[i + 1 : j])]
            elif "Alternate" in title:
                places = [j for j in places if not any(starts[j:i])]
            others = [events[j] for j in places if events[j].activity == y]
            yield any(matches(events[i], e) and in_time(events[i], e) for e in others)

    def holds(events):
        if title in COUNTED + CHOICES:
            first, second = counted(events, a), counted(events, b)
            return {
                "Existence": sum(first) >= 1,
                "Existence2": sum(first) >= 2,
                "Absence": sum(first) < 1,
                "Absence2": sum(first) < 2,
                "Exactly1": sum(first) == 1,
                "Init": first[0],
                "End": first[-1],
                "Choice": any(first + second),
                "Exclusive Choice": any(first) != any(second),
            }[title]
        ways = {
            "Response": [(a, b, 1)],
            "Precedence": [(b, a, -1)],
            "Succession": [(a, b, 1), (b, a, -1)],
            "Existence": [(a, b, 0)],
            "Co-Existence": [(a, b, 0), (b, a, 0)],
        }[title.split()[-1]]
        found = [met for way in ways for met in one_way(events, *way)]
        return not any(found) if title.startswith("Not") else all(found)

    if title in COUNTED:
        return Rule(f"{title}[{a}] |{activation} |{time}", holds)
    return Rule(
        f"{title}[{a}, {b}] |{activation} |{'' if title in CHOICES else target} |{time}", holds
    )


def random_model(random, size):
    rules = [random_rule(random) for _ in range(size)]
    lines = [
        *[rule.text for rule in rules],
        "bind a, b: kg, desk",
        random.choice(KG),
        random.choice(DESK),
    ]
    return "\n".join(lines), rules


def random_events(random):
    time, events = 0, []
    for _ in range(random.randint(1, 5)):
        time += random.choice([0, 60, 60, 120])
        kg, desk = Fraction(random.choice([1, 2])), random.choice(["north", "south"])
        events.append(Event(random.choice(["a", "a", "b", "b", None]), kg, desk, Fraction(time)))
    return events


def short_event_lists():
    """All of one or two events, over a few values and times."""
    kinds = list(product(["a", "b", None], [1, 2], ["north", "south"]))
    yield from ([Event(*kind, 0)] for kind in kinds)
    for first, second, time in product(kinds, kinds, [0, 60, 120]):
        yield [Event(*first, 0), Event(*second, time)]


def as_trace(events, variables):
    """None if a value is one that the model's inferred types have no name for."""
    steps = []
    for before, event in zip([events[0], *events], events, strict=False):
        values = {"kg": event.kg, "desk": event.desk, GAP.name: event.time - before.time}
        step = {event.activity} - {None}
        for name, (domain, _) in variables.items():
            value = str(values[name]) if domain.kind == "set" else values[name]
            if domain.kind == "set" and value not in domain.values:
                return None
            step.add(Assignment(name, value))
        steps.append(frozenset(step))
    return tuple(steps)


def as_events(trace):
    time, events = 0, []
    for step in trace:
        values, (activity,) = values_at(step), atoms_at(step) or [None]
        time += values.get(GAP.name, 0)
        kg = values.get("kg", 1)
        kg = kg if str(kg).startswith("(") else Fraction(kg)
        events.append(Event(activity, kg, values.get("desk", "north"), time))
    return events
