"""The files and command lines on which the answers of release f15a0f2 are held."""

_WORDS = (
    "in if then else forall exists rose fell prev int real bool abs min max"
    " exactly_one at_most_one input output var const define scenario assert start"
)


def _with_word(w):
    """The word wherever an atom or a label could stand, also at both ends of a line."""
    return {
        f"{w}-atom.ltlf": f"G({w} -> F p)\nF {w}\nG !p\nq U {w} | !{w} & X {w}\nResponse({w}, q)\n",
        f"{w}-label.ltlf": f"{w}: G p\n@off {w}2: p\n{w}-1 := F !p;\n@fixed {w}.x: F {w}\n",
        f"{w}-lines.ltlf": f"p\n{w}\nq\n{w}\n(!p | !q)\n{w}\n!{w}\n{w}\n& r\n{w}\nx: {w}\n{w}",
        f"{w}-equals.ltlf": f"G({w} = p)\nF({w} = 1 & p = 0)\n{w} = {w}.on\nF({w} xor p)\n",
    }


_GROUPING = "A: a & b -> c | d\nB: a U b R c\nC: a -> b -> c\nD: a | b U c & d\nE: G X a\n"
_DIALECTS = ("default", "mus2muc", "aaltaf", "black", "ltlf2dfa", "spot", "lydia")

FILES = {
    **{name: text for word in _WORDS.split() for name, text in _with_word(word).items()},
    "words-in-a-row.ltlf": "if\nthen\nelse\nforall\nx\nin\nS1\nexists\n!then\n",
    "words-in-a-formula.ltlf": "G(if -> then | else)\nF if & G !then & G !else\nmin U max\n",
    "words-before-a-label.ltlf": "forall\nx: p\nexists\ny: !p\n",
    "words-quoted.ltlf": 'G "in"\nF !in\nG \'x > 3\'\nF !"x > 3"\n"a = b"\n',
    "equals-is-loosest.ltlf": "A: a -> b = c\nB: a = b & c\nC: G a = b\nD: !a = b U c\n",
    "equals-names.ltlf": "Parked: G(gear = park)\nLeaves: F(gear = drive)\n",
    "equals-digits.ltlf": "R: G(fault = 1 -> F reboot)\nH: G(fault = 0)\nU: F reboot\n",
    "equals-digits-first.ltlf": "G(1 = a)\nF(0 = a)\n1 = 1\n",
    "equals-chain.ltlf": "a = b = c\n!a\n!b\n!c\n",
    "equals-splits-nothing.ltlf": "a & b = c & d\n(a = b) & (a = !b)\n",
    "equals-across-lines.ltlf": "a\n= b\na =\n!b\n",
    "equals-with-bounds.ltlf": "G(a = F[2..3] b)\nX[5] a\nG !b\n",
    "equals-with-counts.ltlf": "Existence2(a) = b\nb\nAbsence2(a)\n",
    "equals-with-arrows.ltlf": "G(a = b)\n<> a\na <=> b\nb => c\nc <-> a\n[] !b\n",
    "equals-with-comments.ltlf": "# x > 3, @var y\nG(a = b) // n + 2\nF(a = !b) /* x != 2 */\n",
    "equals-with-quotes.ltlf": 'G("x > 3" = hot)\nF("x > 3" & !hot)\n',
    "equals-with-labels.ltlf": "REQ-2 := a = b\n3: a\n4.5: !b\n",
    "equals-with-marks.ltlf": "@fixed G(a = b)\n@off a = 0\nF a\nG(b = 0)\n",
    "equals-named-default.ltlf": "@dialect default\nG(a = b)\nF(a = !b)\n",
    "equals-mus2muc.ltlfconj": "P0 := G(a = b);\nP1 := F(a & !b);\nP2 := 1 & !0 & 2x;\n",
    "digits.ltlf": "1\nF 0\nG(a | 0)\nTRUE & ⊤\n",
    "arrows-without-spaces.ltlf": "a->b\na<->c\nc-->d\nd<-->e\ne=>f\nf<=>g\na\n!g\n",
    "diamonds-and-boxes.ltlf": "a\n<>b\n[]!b\nc\n[](c -> <>d)\n[]<>e\n",
    "slashes.ltlf": "a /\\ b\n!a \\/ !b // a comment\nc /* one\nmore */ ^ d\n",
    "unicode.ltlf": "□(tür → ◇ offen)\n◇ tür ∧ □ ¬offen\na ⊕ b ↔ ○ c\n",
    "line-ends.ltlf": "G(a ->\n  F b)\n& F a\nc\n| d\ne U\nf\nG\n!b\n",
    "line-ends-before-brackets.ltlf": "a\n(b)\n!a\n(!b | c)\nF\n(d)\n",
    "line-ends-crlf.ltlf": "A: G p\r\nq\r\n& r\rB: F !p\r\n",
    "semicolons.ltlf": "a; b; A: !a; B := !b;\n",
    "labels.ltlf": "REQ-2.1: G p\nx-1: F !p\n7: q\nG1: !q\nA: r\nA: s\n",
    "dotted-atoms.ltlf": "G door.open\nF !door.open\nF1 & last_x & a.1\n",
    "splitting.ltlf": "(a & b) & G(c & d)\nBoth: a & !b\na & @off !a & @fixed e\n",
    "fixed.ltlf": "@fixed Law: G !(a & b)\nF(a & b)\nG c\nF !c\n",
    "fixed-clash.ltlf": "@fixed G a\n@fixed F !a\nb\n!b\n",
    "bounds.ltlf": "F[1..3] a\nG[0:3] !a\nX[2] b\nWX[2] !b\n",
    "past.ltlf": "G(g -> O r)\nF g\nG !r\nG(a S b -> Y c | Z d)\nF(H a & a T b & WY c)\n",
    "past-at-the-first-step.pltl": "H(press -> bell)\nF(press & !bell)\nO done\n!done\n",
    "operators.ltl": "a W b\na M b\na V b\nGF a\nN false\nwX a\nX true\n",
    "other-tools-constants.ltlf": "LAST V p\nF ff\n!tt\nFTP\nend\n",
    "strong-next-elsewhere.ltlf": "G(a -> X a)\nX[!] a\nX[2!] b\n",
    "glued.ltlf": "GFa\nG !a\nFack & G !ack\n",
    "templates.ltlf": "Response(a, b | c)\nExistence2(a)\nAbsence(b)\nNotCoExistence(a, c)\n",
    "empty.ltlf": "",
    "only-comments.ltlf": "# Nothing yet.\n",
    "all-off.ltlf": "@off A: p\n@off !p\n",
    **{f"{name}-grouping.ltlf": f"@dialect {name}\n{_GROUPING}" for name in _DIALECTS},
    **{f"{name}-words.ltlf": f"@dialect {name}\nin & if\nG prev\nF !prev\n" for name in _DIALECTS},
    "aaltaf.ltlf": "@dialect aaltaf\nG !last\nN a\nY & O\n",
    "black.ltlf": "@dialect black\nG({x > 3} THEN b)\nF {x > 3} AND G NOT b\nwX False IFF True\n",
    "ltlf2dfa.ltlf": "@dialect ltlf2dfa\nAll: a <-> b <-> c\na\n!c\nLAST\n",
    "lydia.ltlf": "@dialect lydia\nG X a\nX[!] !a\na & b U c\n",
    "mus2muc.ltlfconj": "P0 := G(!END);\nP1 := a V b;\nP2 := 0;\n",
    "spot.ltlf": "@dialect spot\nGFa\nG!a + b * c\n!b\nXb\nF[1..2!] d\nFull\n",
    "model.decl": "activity a\nactivity b c\nInit[a] | |\nResponse[a, b c] | | |\nAbsence[b c]\n",
    "model-data.decl": (
        "activity a\nbind a: org:group, n\norg:group: x, y\nn: integer between 0 and 9\n"
        "Exactly2[a] | |\n# @off Absence[a]\nAbsence2[a] # once\n"
    ),
    "model-words.decl": "Init[in]\nInit[if]\nchain-response[forall, prev]\nEnd[int]\n",
}

INPUTS = {
    "clash.ltlf": "Ack: G p\nF !p\n",
    "fine.ltlf": "G(req -> F ack)\n",
    "broken.ltlf": "F p\nG(q &)\n",
    "idle.ltlf": "G(req -> F ack)\nG !ack\nq | !q\nG r\nF r\n",
    "two.ltlf": "G p\nF !p\nG q\nF !q\n",
    "deep.ltlf": "X X X p\nG q\nF !q\n",
    "next.ltlf": "G X p\n",
    "model.txt": "Init[a]\nInit[b]\n",
    "untidy.ltlf": "A:G(a->F  b);c&d # note\n",
    "busy.ltlf": "Ack: G(req -> X(busy W ack))\n",
    "past.ltlf": "G(a -> O b)\n",
    "folder/a.ltlf": "p\n",
    "folder/b.decl": "Init[a]\nAbsence[a]\n",
    "folder/notes.txt": "(",
}

STATUSES = [
    "--version",
    "--help",
    "check --help",
    "server --help",
    "server --stdio --help",
    "",
    "check",
    "check fine.ltlf --fast",
    "check fine.ltlf --all --max-cores 3",
    "check fine.ltlf",
    "check clash.ltlf --format text",
    "check broken.ltlf",
    "check missing.ltlf",
    "check idle.ltlf --lint",
    "check fine.ltlf clash.ltlf",
    "check clash.ltlf broken.ltlf",
    "explain fine.ltlf",
    "explain clash.ltlf --all --timeout 30 --dialect default --language ltlf",
    "explain broken.ltlf --max-cores 1",
    "format --check fine.ltlf",
    "format --check untidy.ltlf --dialect default --language ltlf",
    "format --check broken.ltlf",
    "convert past.ltlf --to spot",
    "convert broken.ltlf --to spot",
]
"""Of these only the exit status is public."""

JSON = [
    "check clash.ltlf fine.ltlf broken.ltlf missing.ltlf folder --format json --jobs 2",
    "check - --format json --timeout 0",
    "check two.ltlf --format json --all",
    "check deep.ltlf --format json --depth 2",
    "check next.ltlf --format json --dialect spot",
    "check model.txt --format json --language decl",
    "check idle.ltlf --format json --lint",
    "check idle.ltlf --format json --lint --no-lint vacuous --no-lint trivial --no-lint redundant",
    "check clash.ltlf broken.ltlf --format sarif",
    "explain clash.ltlf --format json",
    "explain fine.ltlf --format json",
]

TEXTS = ["format -", *[f"convert busy.ltlf --to {name}" for name in _DIALECTS[1:]]]
"""What these print is read by other tools."""

STANDARD_INPUT = INPUTS["untidy.ltlf"]

FREE = (
    *("message", "english", "version", "rules", "$schema"),
    *("repair", "witness", "trace", "example", "step", "weakenings", "innocent"),
)
"""JSON fields of which only the type is promised: wording, and one right answer out of many."""

ROWS = ()
