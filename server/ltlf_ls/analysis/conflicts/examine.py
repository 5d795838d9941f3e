"""All that is worked out about one core, in the order that a reader needs it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ltlf_ls.analysis.conflicts.blame import Narrower
from ltlf_ls.analysis.conflicts.conflict import Conflict
from ltlf_ls.analysis.conflicts.traps import Ends
from ltlf_ls.analysis.conflicts.verdicts import Verdicts
from ltlf_ls.analysis.conflicts.weakening import Accept, Weakener
from ltlf_ls.analysis.facts import NO_TWINS, Members, Twins, Weakenings
from ltlf_ls.analysis.prover import Prover
from ltlf_ls.analysis.traces import breach

MOST_BREACHES = 12


def examine(
    prover: Prover,
    conflict: Conflict,
    cores: Sequence[Members],
    *,
    explain: bool = False,
    traces: bool = False,
    twins: Twins = NO_TWINS,
    accept: Accept | None = None,
    verdicts: Verdicts | None = None,
) -> Iterator[object]:
    """A `Narrowing` and `Weakenings`. `cores` are all that are known.

    With `explain`, a `Reason` and any `Trap` come first. A `Breach` for each member comes last if
    the reason has no argument, or if `traces` asks for them. `accept` is a further test of edits.
    """
    ends = Ends(prover, conflict)
    argument = None
    if explain:
        from ltlf_ls.analysis.conflicts.argument.reason import find_reason  # Fixes do without.

        reason = find_reason(prover, conflict)
        argument = reason.argument
        traces = traces or argument is None
        yield reason
        if ends.trap:
            yield ends.trap
    narrower = Narrower(prover, conflict)
    with prover.portion(0.3):
        narrower.run(argument)
    yield narrower.result()
    verdicts = verdicts or Verdicts(conflict.problem, cores, conflict.goals)
    weakener = Weakener(prover, conflict, ends, verdicts, narrower.innocent, twins, accept)
    with prover.portion(0.6 if traces else 0.95):
        yield from weakener.run()
    yield weakener.result()
    if traces and len(conflict.core) + len(conflict.goals) > 1:
        for member in conflict.core[:MOST_BREACHES]:
            with prover.portion(0.5):
                if found := breach(prover, conflict, member, narrower.innocent_demands(member)):
                    yield found


def weakenings(
    prover: Prover, conflict: Conflict, twins: Twins, accept: Accept
) -> Iterator[Weakenings]:
    """For members that have a trace, so that no part of them is known to be innocent."""
    verdicts, innocent = Verdicts(conflict.problem, [], []), dict.fromkeys(conflict.core, ())
    weakener = Weakener(prover, conflict, Ends(prover, conflict), verdicts, innocent, twins, accept)
    with prover.portion(0.95):
        yield from weakener.run()
    yield weakener.result()
