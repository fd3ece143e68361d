"""What a command says when it has changed a workspace."""

import shlex
from pathlib import Path

import typer

from outcomes.build.refresh import Run
from outcomes.cli.terminal import complain, say, show_table
from outcomes.ingest import Planner
from outcomes.ingest.preview import NOT_STORED, columns_read
from outcomes.store.loading import Intake
from outcomes.workspace import Workspace

_MOST_MOVES = 10
_MOST_HEADERS = 20


def show_columns(workspace: Workspace, path: Path, in_brief: bool = False) -> None:
    """Shows how each column of a file is read. With `in_brief`, it lists only those not stored."""
    planner = Planner(workspace.name_of(path), workspace.settings, workspace.instruments)
    for place, rows in columns_read(path, planner):
        unused = [header for header, use in rows if header and use.startswith(NOT_STORED)]
        if not in_brief:
            say(place, "bold")
            show_table(["column", "read as"], rows, "  ")
        elif unused:
            n_more = len(unused) - _MOST_HEADERS
            more = f" and {n_more} more" if n_more > 0 else ""
            say(f"{place}: {NOT_STORED}: {', '.join(unused[:_MOST_HEADERS])}{more}")


def show_intake(intake: Intake) -> None:
    for verb, loads in (
        ("Loaded", intake.loaded),
        ("Read again, as the settings changed:", intake.read_again),
    ):
        for load in loads:
            say(
                f"{verb} {load.file}: {load.n_rows:,} rows, {load.n_assessments:,} assessments, "
                f"{load.n_rejected:,} rows set aside"
            )
            for note in load.notes:
                say(f"  note: {note}")
    for warning in intake.warnings:
        say(warning, "bold")
    for name in intake.known:
        say(f"{name} is loaded already.")
    for name in intake.unfinished:
        say(f"{name} is still being written, and is left for next time.")


def end_with(intake: Intake) -> None:
    for problem in intake.problems:
        complain(problem)
    if intake.problems:
        raise typer.Exit(2)


def show_run(run: Run) -> None:
    workspace = run.workspace
    show_intake(run.intake)
    if not run.is_published:
        say(
            "Nothing new to build."
            if run.intake.problems
            else "Nothing new. The warehouse is up to date."
        )
    elif run.has_warehouse:
        _show_marts(workspace)
        _show_revised_returns(workspace)
        say(f"Published {workspace.warehouse}", "bold")
    if run.is_published and run.engine == "spark":
        say(f"Published Parquet to {workspace.settings.spark.output}", "bold")
    for line in run.delivered:
        say(line)


def show_next_steps(run: Run) -> None:
    at = run.workspace.option
    if not run.loader.store.current_loads():
        say(f"Next: put your files in {run.workspace.inbox}, and refresh again.")
    elif run.is_published and run.has_warehouse:
        say(f"Next: outcomes report{at}")
        say(f'      outcomes query{at} "select * from data_quality"')
        say(f"      outcomes marts{at}")


def _show_marts(workspace: Workspace) -> None:
    from outcomes.serve.query import connect

    with connect(workspace, ours=True) as connection:
        scored = connection.execute(
            "select instrument, count(distinct person_id), count(distinct assessment_id), "
            "count(distinct assessment_id) filter (stands_alone and score is not null), "
            "count(distinct assessment_id) filter (theta is not null) "
            "from scores join scales using (instrument, scale) group by 1 order by 1"
        ).fetchall()
        calibrations = connection.execute(
            "select name, concat_ws('; ', case when status_code != 'ok' then status end, "
            "case when has_warning_note then notes end) as said "
            "from calibrations where is_current and said != '' and name not like '%_rasch' "
            "order by name"
        ).fetchall()
        issues = connection.execute(
            "select issue, sum(n), count(item), any_value(advice) from data_quality group by issue "
            "order by issue"
        ).fetchall()
    if scored:
        say()
        show_table(["instrument", "people", "assessments", "scored", "with theta"], scored)
        say()
    for name, status in calibrations:
        say(f"Calibration {name}: {status}")
    for issue, n, n_items, advice in issues:
        count = f"{n_items} items" if issue == "negative_item_correlation" else f"{n:,}"
        say(f"Data quality, {issue.replace('_', ' ')}: {count}. {advice}")


def _show_revised_returns(workspace: Workspace) -> None:
    from outcomes.serve.returns import saved_returns

    for each in saved_returns(workspace):
        if each["n_revised"]:
            command = f"outcomes returns compare{workspace.option} {shlex.quote(each['name'])}"
            say(f"Figures that were sent in the return {each['name']} have moved. See: {command}")


def show_new_version(workspace: Workspace, name: str, earlier: int | None) -> None:
    """Shows how a new calibration moved parameters and scores from the `earlier` version."""
    from outcomes.serve.query import connect, rows_of

    with connect(workspace, ours=True) as connection:
        found = rows_of(connection, "select * from calibrations where name = ? and is_active", name)
        if not found:
            return
        (new,) = found
        if new["version"] == earlier:
            say(f"\nNo new calibration could be estimated, so version {earlier} stays.", "bold")
            return
        moves = connection.execute(
            "select n.item, n.occasion, n.parameter, o.estimate, n.estimate, n.estimate - "
            "o.estimate as move "
            "from item_parameters as n join item_parameters as o on n.item = o.item "
            "and n.instrument = o.instrument and n.parameter = o.parameter "
            "and coalesce(n.occasion = o.occasion, true) "
            "where n.calibration_id = ? and o.calibration_id = ? "
            "order by abs(move) desc nulls last, 1, 3 limit ?",
            [new["calibration_id"], f"{name}:{earlier}", _MOST_MOVES],
        ).fetchall()
    source = f"{new['n_persons']:,} people" if new["n_persons"] else f"{new['source']} parameters"
    say(f"\nVersion {new['version']} of {name} is active, from {source}.", "bold")
    if new["notes"]:
        say(f"Notes: {new['notes']}")
    if moves:
        say(f"The parameters that moved most from version {earlier}:")
        show_table(["item", "occasion", "parameter", "before", "now", "move"], moves, "  ")
    if new["theta_correlation"] is not None:
        say(
            f"Theta moved by {new['theta_shift_mean']:+.3f} on average "
            f"and {new['theta_shift_max']:.3f} "
            f"at most; old and new correlate {new['theta_correlation']:.4f}."
        )
    if earlier:
        say(f"To go back: outcomes calibrate{workspace.option} {name} --activate {earlier}")


def show_progress_model(workspace: Workspace, name: str) -> None:
    from outcomes.serve.query import connect, rows_of

    with connect(workspace, ours=True) as connection:
        models = rows_of(
            connection,
            "select m.*, a.coverage, a.auc from progress_models as m "
            "left join progress_accuracy as a on m.model_id = a.model_id and a.session is null "
            "where m.name = ? and (m.is_active or m.version is null) order by m.version",
            name,
        )
    for model in models:
        if model["version"] is None:
            say(f"Expected progress has no new model: {model['status']}.")
            continue
        auc = f", and the AUC for recovery was {model['auc']:.2f}" if model["auc"] else ""
        say(
            f"Expected progress uses version {model['version']}, from {model['n_episodes']:,} "
            f"episodes. Its 80% range held {model['coverage']:.0%} of unseen scores{auc}."
        )
