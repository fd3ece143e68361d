"""The jobs that make a new version of a calibration, or go back to an earlier one."""

from outcomes.build.dbt import Announce, quietly
from outcomes.build.refresh import Run
from outcomes.errors import UserError, did_you_mean
from outcomes.jobs.job import job
from outcomes.jobs.outputs import write_outputs
from outcomes.store.calibrations import calibrations
from outcomes.workspace import Workspace


def calibrate(
    workspace: Workspace,
    name: str,
    norms: bool = False,
    announce: Announce = quietly,
    progress: bool = False,
) -> Run:
    """Renews the scale's item parameters and its model of progress, or only what a flag names."""
    from outcomes.analysis.targets import targets_of
    from outcomes.settings.links import named_scales

    scales = named_scales(workspace.instruments)
    targets = {} if norms or progress else targets_of(workspace.settings, workspace.instruments)
    if name not in (known := [*scales, *targets]):
        hint = did_you_mean(name, known) or did_you_mean(f"{name}.total", known)
        wanted = "scale or link" if targets else "scale"
        raise UserError(f"There is no {wanted} '{name}'.{hint} Name it as instrument.scale.")
    with job(workspace, announce=announce) as run:
        run.update_marts(
            calibrations=[name] if name in targets else [],
            norms=[name] if norms else [],
            progress=[name] if name in scales and not norms else [],
        )
        write_outputs(run)
    return run


def activate(
    workspace: Workspace,
    name: str,
    version: int,
    announce: Announce = quietly,
    progress: bool = False,
) -> Run:
    """Makes this version of a calibration, or of a model of progress, the one in use."""
    from outcomes.analysis.progress import FROZEN, PIN

    with job(workspace, announce=announce) as run:
        store = run.loader.store
        rows = store.frozen("progress", FROZEN).to_dicts() if progress else calibrations(store)
        if version not in [row["version"] for row in rows if row["name"] == name]:
            listed = "The mart progress_models" if progress else "`outcomes status`"
            raise UserError(f"{name} has no version {version}. {listed} lists the versions.")
        store.pin(PIN + name if progress else name, version)
        run.update_marts()
        write_outputs(run)
    return run
