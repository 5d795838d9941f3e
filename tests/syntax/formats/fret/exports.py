"""Small FRET exports, written for these tests."""

import json

from ltlf_ls.syntax.components import read_components


def requirement(reqid, formula, sentence="The pump shall work", component="pump", **semantics):
    semantics |= {"component_name": component} | ({"ftExpanded": formula} if formula else {})
    return {"reqid": reqid, "project": "P", "fulltext": sentence, "semantics": semantics}


def row(name, kind, data_type, assignment="", component="pump"):
    key = "modeRequirement" if kind == "Mode" else "assignment"
    place = {"project": "P", "component_name": component}
    return {"variable_name": name, "idType": kind, "dataType": data_type, key: assignment} | place


def export(requirements, rows=()):
    return json.dumps({"requirements": requirements, "variables": list(rows)}, indent=2)


def only(requirements, rows=(), step=None):
    ((_, document),) = read_components(export(requirements, rows), "fret", step=step)
    return document


MIXED = export(
    [
        requirement(
            "Hold",
            "((G[0,50] (! run)) | (LAST V (! run)))",
            "It shall for 50 millisec satisfy !run",
        ),
        requirement(
            "Go", "((F[0,2] run) | (F[0,1] LAST))", "It shall within 2 seconds satisfy run"
        ),
    ]
)

PUMP = export(
    [
        requirement(
            "P-1",
            "((LAST V (((! high) & ((! LAST) & (X high))) -> (X (mode = OFF))))"
            " & (high -> (mode = OFF)))",
            "Upon high the pump shall immediately satisfy mode = OFF",
        )
        | {"rationale": "Burst pipes\nare dear."},
        requirement(
            "P 2&3",
            "(LAST V <b><i>(go -> mode = ON)</i></b>)",
            "The pump shall always satisfy go => mode = ON",
        ),
        requirement("P-assumption", "(LAST V (T < 900))", "The pump shall always satisfy T < 900"),
        {"reqid": "P-4", "project": "P", "fulltext": "The pump is quiet"},
    ],
    [
        row("go", "Input", "boolean"),
        row("T", "Input", "double") | {"description": "pressure, in kPa"},
        row("mode", "Output", "integer"),
        row("OFF", "Internal", "integer", "0"),
        row("ON", "Internal", "integer", "1"),
        row("high", "Mode", "boolean", "T > 300.5"),
    ],
)
