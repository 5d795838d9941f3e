from typing import NamedTuple

from ltlf_ls.engine.budget import Budget
from ltlf_ls.engine.engine import Engine
from ltlf_ls.engine.protocol import Core, Options, Repair


class Result(NamedTuple):
    cores: list
    repair: object
    finished: object


def run(problem, engine=None, max_cores=None, depth=None, budget=None, engine_name="auto"):
    options = Options(max_cores, depth, engine_name)
    *events, finished = (engine or Engine()).check(problem, options, budget or Budget())
    repairs = [event for event in events if isinstance(event, Repair)]
    assert len(repairs) <= 1
    cores = [list(event.members) for event in events if isinstance(event, Core)]
    return Result(cores, repairs[0] if repairs else None, finished)
