"""What each problem code means and what to do about it, for SARIF's list of rules."""

_RULES = {
    "conflict": (
        "Requirements that cannot hold together",
        "No finite trace satisfies all of these conjuncts, though one does if any of them is left"
        " out. Weaken or disable one of them: `ltlf explain` shows why they clash, and how.",
    ),
    "dead-end": (
        "Inputs that no system can answer",
        "Under these inputs the conjuncts cannot hold together. Assume the inputs away with a"
        " `@fixed` line, or give one rule an exception: `ltlf explain` proposes both.",
    ),
    "impossible": (
        "A scenario that the specification forbids",
        "No trace does the scenario. Weaken one of the linked conjuncts, or correct the scenario.",
    ),
    "unproved": (
        "An assertion that does not follow",
        "A trace of the specification breaks the assertion. `ltlf explain` shows that trace.",
    ),
    "violated": (
        "A requirement that a recorded run violates",
        "Either the run or the requirement is wrong. `ltlf replay` shows the rows.",
    ),
    "no-completion": (
        "Requirements that no completion of a run satisfies",
        "However its open cells are filled, one of these conjuncts is violated.",
    ),
    "not-accepted": (
        "A run that is to be accepted, but does not conform",
        "See the rules that it violates.",
    ),
    "not-rejected": ("A run that is to be rejected, but conforms", "Add the missing requirement."),
    "not-judged": ("A requirement that a run cannot settle", "Replace the unknown function."),
    "bad-run": ("A mistake in a file of runs", "Correct it as the message says."),
    "no-runs": ("A file with no runs", "Check that it is the right file."),
    "no-column": ("A variable with no column", "Add the column, or name it with --map."),
    "not-in-log": ("A name that a log never has", "Correct it, or name the log's with --map."),
    "outside-domain": ("A value outside its declared domain", "Correct the log or the domain."),
    "empty-case": ("A case with no events", "It is left out. Check the log's export."),
    "lifecycle": ("Activities that start and complete", "Use --lifecycle complete."),
    "undecided": (
        "A check that reached no answer",
        "Nothing is known either way. Allow more time with --timeout, or simplify the named term.",
    ),
    "partial": (
        "A list of conflicts that may be incomplete",
        "The search stopped early. Mend those shown, or use --all and a longer --timeout.",
    ),
    "nothing-checked": (
        "A file with nothing to check",
        "It has text, but no enabled requirement. Enable one, or check that it is the right file.",
    ),
    "crashed": ("A failure of the checker", "The solvers' process failed. Please report it."),
    "unreadable": ("A file that could not be read", "Check its path, size and encoding."),
    "encoding": ("A guessed encoding", "Save the file as UTF-8."),
    "limit": ("A text past a limit on size", "Split the file, or lower its bounds."),
    "syntax": ("A mistake in the text", "Correct it as the message says."),
    "unknown-template": ("An unknown Declare template", "Correct the template's name."),
    "second-dialect": ("Two dialects in one file", "Keep one `@dialect` line."),
    "ambiguous-chain": ("Operators that tools group differently", "Add parentheses."),
    "glued-atom": ("An atom that looks like operators", "Add spaces, or quote the atom."),
    "dialect": ("Text that its own tool reads differently", "Spell it as the message says."),
    "weak-next": ("A bare X read as weak", "Name a dialect to say which is meant."),
    "strong-next": ("A conflict that rests on a strong X", "Write WX, or name a dialect."),
    "duplicate-label": ("A label used twice", "Rename one."),
    "near-miss": ("A name that looks mistyped", "Correct it, if it is meant to be the other."),
    "type": ("A value of the wrong type", "Correct the term or its declaration."),
    "untyped": ("A comparison of undeclared names", "Declare the variable and its values."),
    "undeclared": ("A name that is no input or output", "Correct it, or declare it."),
    "quoted-number": ("A number in quotes, read as a name", "Remove its quotes."),
    "unused": ("A declaration that nothing uses", "Use it, or remove it."),
    "equals": ("An = that means <->", "Declare the variables to compare them, or write <->."),
    "foreign-word": ("Another tool's word, read as an atom", "Respell it, or quote it."),
    "past-at-start": ("A past operator at the first step", "Put it under G, or read it at `last`."),
    "quoted-comparison": ("Comparisons read as unrelated atoms", "Remove their quotes."),
    "step-comparison": ("X or Y over both sides of a comparison", "Relate steps with `prev`."),
    "unused-name": ("A quantified name that is never used", "Index by it, as in `busy[r]`."),
    "unbound-index": ("An index that nothing gives a value", "Quantify it, or name a value."),
    "foreign-format": ("A format that is not read", "Convert the file as the message says."),
    "unformalized": ("A sentence that FRET formalized in part", "Reword it in FRET."),
    "unsigned": (
        "A finding that rests on a sign",
        "If the value can be negative, make it an integer.",
    ),
    "needs-ending": (
        "An assertion that holds only because traces end",
        "A run that never ends can break it. If the system is to run on, strengthen the rules.",
    ),
    "needs-foresight": (
        "Requirements that only a system that knows the future can meet",
        "Let the response come later, or assume something of the inputs: see `ltlf explain`.",
    ),
    "starved-assumption": (
        "An assumption that the system can put off for ever",
        "If the system is to keep this promise, make it a requirement.",
    ),
    "starved": (
        "A promise that the inputs can put off for ever",
        "Write W for U, add an exception, or assume that the inputs help: see `ltlf explain`.",
    ),
    "no-role": ("Variables that FRET's table lacks", "Map them in FRET, and export again."),
    "inferred-types": ("An export with no variables", "Map them in FRET, and export again."),
    "mixed-units": ("Durations in different units", "Say how long a step is, with --step."),
    "duration": ("A duration that cannot be counted in steps", "Give a --step that divides it."),
    "deprecated": ("A deprecated requirement that is checked", "Delete it in FRET."),
    "division": ("A division of integers", "Check that an exact quotient is meant."),
    "undeclared-activity": ("An activity in no `activity` line", "Declare it, or correct it."),
    "compound-activity": ("An activity that looks like a formula", "Name one activity."),
    "same-activity": ("A template that forbids its one activity", "Check both arguments."),
    "alloy": ("A sign of the Alloy log generator's format", "Check the order of the arguments."),
    "unbound-attribute": ("An attribute that the activity lacks", "Add it to a `bind` line."),
    "unknown-value": ("A value outside its attribute's domain", "Correct the value or the domain."),
    "bare-attribute": ("An attribute of no named event", "Write `A.` or `T.` before it."),
    "ignored-condition": ("A condition that its template ignores", "Move or remove it."),
    "second-domain": ("Two domains for one attribute", "Keep one."),
    "unused-attribute": ("A domain line that nothing uses", "Bind the attribute, or remove it."),
    "left-out": ("A requirement that is not checked", "The verdict covers only the others."),
    "vacuous": ("A rule that is never set off", "Weaken a linked conjunct, or remove the rule."),
    "redundant": ("A rule that follows from others", "Remove it, or keep it as documentation."),
    "trivial": ("A rule that is always true", "Check that it says what is meant."),
    "clashing-triggers": (
        "Two rules whose triggers cannot meet",
        "If both can happen at once, give one rule an exception. If not, add a `@fixed` line.",
    ),
    "unreachable-value": (
        "A value that can never be taken",
        "Weaken a linked conjunct, or remove the value.",
    ),
    "lint-unfinished": ("Lints that did not finish", "Allow more time with --timeout."),
}


def rule(code: str, level: str) -> dict[str, object]:
    general = f"A problem of the kind '{code}'", "The message names the cause and what to do."
    summary, advice = _RULES.get(code, general)
    return {
        "id": code,
        "shortDescription": {"text": summary},
        "fullDescription": {"text": f"{summary}. {advice}"},
        "help": {"text": advice},
        "defaultConfiguration": {"level": level},
    }
