"""The runs that show how the environment wins."""

from __future__ import annotations

from ltlf_ls.analysis.dead_ends.facts import DeadEnd, Unrealizable
from ltlf_ls.features.play.run import key
from ltlf_ls.features.prose.conjunct_names import Names, excerpt, joined
from ltlf_ls.features.results.explanations.report import Timeline
from ltlf_ls.features.results.explanations.timelines import abridged, repeating, timeline_of
from ltlf_ls.syntax.document import Document


def dead_end_timeline(document: Document, dead_end: DeadEnd) -> Timeline:
    """An input is left blank where any value of it leads to the dead end."""
    enabled, pinned = document.enabled, dead_end.inputs
    about = [enabled[member].formula for member in dead_end.clash]
    needed = [name for step in pinned for name in step]
    shown = timeline_of(
        document, dead_end.run, about, "No outputs can answer these inputs.", needed
    )
    idle = [(document.inputs or frozenset()).difference(step) for step in pinned]
    culprits = Names(document).listed([enabled[member] for member in dead_end.clash])
    shown = shown._replace(
        steps=[
            [a for a in true if a not in free] for true, free in zip(shown.steps, idle, strict=True)
        ],
        values=[
            {n: row[n] for n in row.keys() - free}
            for row, free in zip(shown.values, idle, strict=True)
        ],
        free=[[atom for atom in shown.atoms if atom in free] for free in idle],
        mark=dead_end.steps - 1,
        marked=f"{culprits} {'clash' if len(dead_end.clash) > 1 else 'cannot be met'}",
        stuck=[name for name in dead_end.variables if name in shown.rows],
    )
    return abridged(shown)


def lost_timeline(document: Document, lost: Unrealizable) -> Timeline:
    about = [document.enabled[member].formula for member in lost.members]
    against = [key(document.enabled[member]) for member in lost.members]
    if lost.loop is not None:
        promise = (
            f"'{excerpt(document.show(lost.promise[1]), 60)}'" if lost.promise else "a promise"
        )
        caption = f"With {repeating(lost.play, lost.loop)}, {promise} is never met."
        shown = timeline_of(document, lost.play, about, caption)
        return shown._replace(mark=lost.loop, marked="repeats from here", against=against)
    caption = "The environment sees the outputs before it sets the next inputs, and wins like this."
    if lost.guess:
        step, outputs = lost.guess
        caption = (
            f"Whatever {joined(outputs)} may be at step {step + 1}, the environment has an answer."
        )
    shown = timeline_of(document, lost.play, about, caption)
    return shown._replace(mark=len(lost.play) - 1, marked="the system is stuck", against=against)
