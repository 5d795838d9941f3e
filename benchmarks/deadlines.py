"""Small files with long deadlines, each checked by a whole process."""

from collections.abc import Callable, Iterator
from itertools import pairwise
from pathlib import Path
from statistics import median

from benchmarks.tools import checked

_BOUNDS = (125, 250, 500, 1000)

_PAST_AGAINST_FUTURE: dict[str, Callable[[int], str]] = {
    "Y[n]": lambda n: f"G(alarm -> Y[{n}] smoke)\nG(smoke -> X[{n}] !alarm)\nF alarm\n",
    "O[n/2..n]": lambda n: (
        f"G(alarm -> O[{n // 2}..{n}] smoke)\nG(smoke -> G[{n // 2}..{n}] !alarm)\nF alarm\n"
    ),
    "H[1..n]": lambda n: f"G(alarm -> H[1..{n}] !smoke)\nG(smoke -> F[1..{n}] alarm)\nF smoke\n",
}
_TICKS = "Existence50(tick)\nG(tick -> G[1..9] !tick)\nF[0..400] last\n"
_ADDING_UP = "G(a -> F[100..150] b)\nG(b -> F[100..150] c)\nF(a & G[200..300] !c)\n"
_JUST_FITTING = "G(a -> F[120..180] b)\nG(b -> F[120..180] c)\nF(a & G[240..359] !c)\n"


def _spelt_out(steps: int) -> str:
    recent = " | ".join(f"{'Y ' * back}press" for back in range(1, steps + 1))
    return f"G(press -> G[1..{steps}] lamp)\nF(({recent}) & !lamp)\n"


def _identities(n: int) -> Iterator[tuple[str, str]]:
    """FRET's future and past formulas for "when c, p within, for and after n steps"."""
    began = "c & Z !c"
    silence = f"H(O[0..{n}]({began}) -> H !c | !p)"

    def within(steps: int) -> tuple[str, str]:
        late = f"H(O[{steps}..{steps}]({began} & !p) -> O[0..{steps - 1}](Z false | p))"
        return f"(F[0..{steps}] p | F[0..{steps - 1}] last)", late

    for response, past in (
        within(n),
        (f"(G[0..{n}] p | G p)", silence.replace("!p", "p")),
        (f"((G[0..{n}] !p | G !p) & {within(n + 1)[0]})", f"{silence} & {within(n + 1)[1]}"),
    ):
        yield f"G(!c & X c -> X {response}) & (c -> {response})", past


def rows(scratch: Path, quick: bool) -> Iterator[tuple[str, str]]:
    def seconds(text: str) -> float:
        result = checked(scratch / "deadline.ltlf", text, "inconsistent")
        if result.cores != [list(range(text.count("\n")))]:
            raise SystemExit(f"All of {text[:80]!r} is one conflict, not {result.cores}")
        return result.seconds

    yield "Two `F[100..150]` that add up, against `G[200..300]`", f"{seconds(_ADDING_UP):.2f} s"
    fitting = checked(scratch / "deadline.ltlf", _JUST_FITTING, "consistent")
    yield "Two `F[120..180]` that only just fit", f"{fitting.seconds:.2f} s"
    bounds = (16, 32) if quick else _BOUNDS
    for name, text in _PAST_AGAINST_FUTURE.items():
        # In rounds, so that a slow spell of the machine does not pass for growth.
        rounds = [[seconds(text(bound)) for bound in bounds] for _ in range(1 if quick else 3)]
        times = [median(column) for column in zip(*rounds, strict=True)]
        growth = max(later / sooner for sooner, later in pairwise(times))
        yield (
            f"`{name}` against a future window, n = {', '.join(f'{n:,}' for n in bounds)}",
            f"{', '.join(f'{time:.2f}' for time in times)} s; at most {growth:.1f}× a doubling",
        )
    delay = _PAST_AGAINST_FUTURE["Y[n]"](200).replace("Y[200]", "Y " * 200)
    yield "A delay written as 200 `Y`", f"{seconds(delay):.2f} s"
    yield "A window written as 40 delays", f"{seconds(_spelt_out(40)):.2f} s"
    yield "Fifty ticks, ten steps apart, in 400 steps", f"{seconds(_TICKS):.2f} s"
    bound = 4 if quick else 40
    times = [seconds(f"!(({ft}) <-> G(last -> {pt}))\n") for ft, pt in _identities(bound)]
    yield (
        f"FRET's future formula equals its past one: within, for and after {bound} steps",
        f"{', '.join(f'{time:.2f}' for time in times)} s",
    )
