"""Building only what some marts depend on, which takes a fraction of a whole build's time."""

from contextlib import contextmanager
from unittest.mock import patch

from outcomes.build.freezing import ESTIMATING_MODELS
from outcomes.build.inputs import CARRIED_OVER
from outcomes.build.plan import plan_of
from outcomes.build.subjects import SubjectsInUse

ALWAYS = {"mart_index", *ESTIMATING_MODELS, *(f"int_{name}" for name in CARRIED_OVER)}


def needed_for(marts, plan):
    """Returns the nodes that the marts depend on, and the data tests that read no others."""
    subjects = SubjectsInUse(plan)
    reads = {node.name: subjects.waiting_for_its_subject(node).reads for node in plan}
    assert set(marts) <= set(reads)
    needed, waiting = set(), [*marts, *ALWAYS]
    while waiting:
        if (name := waiting.pop()) not in needed:
            needed.add(name)
            waiting += reads.get(name, [])
    return [
        node
        for node in plan
        if node.name in needed or (node.kind == "test" and needed.issuperset(node.reads))
    ]


@contextmanager
def building_only(*marts):
    """Leaves every other mart out of a build, and with them the report and the printed summary."""
    with (
        patch("outcomes.build.building.plan_of", lambda *x: needed_for(marts, plan_of(*x))),
        patch("outcomes.jobs.outputs._report"),
        patch("outcomes.cli.summaries._show_marts"),
        patch("outcomes.cli.summaries._show_revised_returns"),
    ):
        yield
