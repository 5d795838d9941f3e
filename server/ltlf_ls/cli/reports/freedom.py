"""The fields that `ltlf report` adds to the JSON of `ltlf check`."""

from __future__ import annotations

from collections.abc import Iterable

from ltlf_ls.features.results.findings import Findings
from ltlf_ls.features.results.questions.freedom import Freedom, Leeway, Transition


def freedom_fields(findings: Findings) -> dict[str, object]:
    """`unsettled` is null if the question was not asked."""
    freedom = Freedom.among(findings)
    if not freedom.asked:
        return {"free": [], "transitions": [], "unsettled": None}
    changes = [each for changes in freedom.transitions.values() for each in changes]

    def transitions(chosen: Iterable[Transition]) -> list[dict[str, object]]:
        return [
            dict(zip(("variable", "from", "to"), each.change, strict=True))
            | {"demanded_by": freedom.indices(each.demanded_by)}
            for each in chosen
        ]

    # An empty `demanded_by` says "merely allowed", so that must be proved.
    return {
        "free": _outputs(leeway for leeway in freedom.leeways if leeway.free),
        "transitions": transitions(c for c in changes if c.state in ("demanded", "allowed")),
        "unsettled": {
            "free": _outputs(leeway for leeway in freedom.leeways if leeway.free is None),
            "transitions": transitions(change for change in changes if not change.settled),
        },
    }


def _outputs(leeways: Iterable[Leeway]) -> list[dict[str, str]]:
    return [{"name": leeway.name, "kind": leeway.kind} for leeway in leeways]
