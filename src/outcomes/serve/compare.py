"""Comparing any groups on any outcome, by the models that make the mart `comparisons`."""

from collections.abc import Sequence

import pyarrow as pa

from outcomes.build.cuts import comparison_of
from outcomes.errors import UserError, did_you_mean
from outcomes.quoting import literal
from outcomes.serve.query import connect, stream
from outcomes.workspace import Workspace

_MOST_NAMED = 20
_MART = "outcome_results"
_OF_THE_RESULT = "status, reason, reason_code, value, cautious_value, estimated_value, is_followed"


def compare(workspace: Workspace, outcome: str, by: str, where: Sequence[str] = ()) -> pa.Table:
    """Returns a row for each group. Each of `where` is SQL that chooses from outcome_results."""
    with workspace.locked():
        _check_is_known(workspace, outcome)
        episodes = _episodes_that_meet(workspace, outcome, where)
        if not len(episodes):
            raise UserError(f"No result of {outcome} meets --where. Widen it.")
        rows = comparison_of(workspace, outcome, by, episodes)
    if not len(rows):
        raise UserError(
            f"Nobody here has both a value for {outcome} and a group under {by}, so there is "
            "nothing to compare. The mart outcome_results gives each episode's status and reason."
        )
    return rows.sort_by("value")


def _episodes_that_meet(workspace: Workspace, outcome: str, where: Sequence[str]) -> pa.Table:
    """Runs the user's SQL, on a connection that can read the marts and nothing else."""
    conditions = "".join(f" and ({condition}\n)" for condition in where)

    def chosen_from(results: str) -> pa.Table:
        sql = f"select person_id, episode from {results} where outcome = {literal(outcome)}"
        with stream(workspace, sql + conditions, ours=True) as batches:
            return batches.read_all()

    try:
        return chosen_from(f"(select * exclude ({_OF_THE_RESULT}) from {_MART}) as {_MART}")
    except UserError:
        # If the SQL has a fault of another kind, this names it.
        chosen_from(_MART)
    raise UserError(
        f"--where cannot use {_OF_THE_RESULT}. Choosing people by their result would hide those "
        "who are missing, and make the comparison unfair. Only the counted are compared anyway."
    )


def _check_is_known(workspace: Workspace, outcome: str) -> None:
    with connect(workspace, ours=True) as connection:
        if connection.execute(
            "from outcome_results where outcome = ? limit 1", [outcome]
        ).fetchall():
            return
        found = connection.execute("select distinct outcome from outcome_results order by 1")
        known = [name for (name,) in found.fetchall()]
    hint = did_you_mean(outcome, known) or did_you_mean(f"{outcome}.total", known)
    if not hint and known:
        hint = f" Some are {', '.join(known[:_MOST_NAMED])}."
    raise UserError(
        f"Nobody has the outcome '{outcome}'.{hint} To list them all, run: "
        'outcomes query "select distinct outcome, name from outcome_results"'
    )
