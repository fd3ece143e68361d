"""Writing the settings and state as the tables that dbt reads."""

import shutil
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field

import polars as pl

from outcomes.analysis import calibrations, norms, progress, versions
from outcomes.analysis.catalogue import Options
from outcomes.analysis.fixed import read_fixed
from outcomes.analysis.records import Row, schema_of, table_of
from outcomes.analysis.targets import Target, targets_of
from outcomes.analysis.validation import study
from outcomes.build.attributes import attribute_tables
from outcomes.build.cohorts import cohort_tables
from outcomes.build.comparisons import comparison_tables
from outcomes.build.returns import return_tables
from outcomes.build.standards import standard_tables
from outcomes.documents import digest
from outcomes.files import now, write_parquet
from outcomes.instruments import to_rows
from outcomes.instruments.catalogue import COLUMNS
from outcomes.resources import SCHEMA_VERSION
from outcomes.settings import Settings
from outcomes.settings.links import judged_scales, links_of
from outcomes.store.calibrations import frozen_versions
from outcomes.store.loads import Store
from outcomes.store.occasions import Occasions
from outcomes.store.runs import RunLog
from outcomes.store.sightings import seen_open
from outcomes.store.warnings import load_warnings
from outcomes.workspace import Workspace

_OPTIONS = schema_of(
    text="started_at baseline_occasion sample estimator reference_arm as_of credit waves headline "
    "growth_time growth_shape",
    whole="built_through through_load min_cell min_persons max_persons gap_days lapse_days "
    "entry_days overdue_days schema_version first_month",
    flag="has_person_ids randomised has_run_in",
    texts="occasions norms_to_renew progress_to_renew progress_pinned",
)
_GIVEN = schema_of(text="name instrument item occasion parameter", real="estimate")
_LOADS = schema_of(
    text="file sha256 loaded_at notes series",
    whole="load_id n_rows n_assessments n_rejected stands_in",
    flag="is_withdrawn is_replaced",
)
CARRIED_OVER = {
    "clock": pl.Schema({"as_of": pl.Date}),
    "record_keepers": schema_of(text="service covers", flag="has_referrals has_starts has_ends"),
    "treatment_ends": schema_of(text="instrument", whole="end_number"),
}
"""An incremental build is given the last rows of these models. A full build is given none."""
_OWN_MARTS = schema_of(text="mart topic privacy question", flag="is_main")
_RUNS = schema_of(
    text="started_at finished_at engine status message", whole="run_id", flag="is_refresh"
)


@dataclass(frozen=True)
class Request:
    """A request names the calibrations, norms and models of progress to estimate anew."""

    calibrations: list[str] = field(default_factory=list)
    norms: list[str] = field(default_factory=list)
    progress: list[str] = field(default_factory=list)


def write_inputs(
    workspace: Workspace,
    store: Store,
    occasions: Occasions,
    built_through: int,
    request: Request,
    own_marts: Sequence[Row] = (),
) -> None:
    """Writes each table of the source `inputs`, in build/inputs/.

    `built_through` is the last load that is built already, or 0 for a full build.
    """
    settings, loads = workspace.settings, store.loads()
    targets = targets_of(settings, workspace.instruments)
    options = Options(
        built_through=built_through,
        through_load=max((load.load_id for load in loads), default=0),
        schema_version=SCHEMA_VERSION,
        started_at=now(),
        baseline_occasion=occasions.baseline,
        occasions=occasions.ordered,
        has_person_ids=any(each.person_ids for each in (settings, *settings.files.values())),
        min_cell=settings.services.min_cell,
        sample=settings.calibration.sample,
        min_persons=settings.calibration.min_persons,
        max_persons=settings.calibration.max_persons,
        norms_to_renew=request.norms,
        progress_to_renew=request.progress,
        progress_pinned=[
            f"{name.removeprefix(progress.PIN)}:{version}"
            for name, version in store.pinned().items()
            if name.startswith(progress.PIN)
        ],
        growth_time=settings.growth.time,
        growth_shape=settings.growth.shape,
        first_month=settings.periods.first_month,
        overdue_days=settings.caseload.overdue_days,
        has_run_in=settings.trends.run_in,
        **settings.effects.model_dump(exclude={"reference_sd"}),
        **settings.episodes.model_dump(mode="json"),
    )
    # The mart is read only once this run has published.
    runs = [
        run | {"status": run["status"].replace("running", "published")}
        for run in RunLog(store.root).read()
    ]
    heads = {load.home: load.load_id for load in loads if load.is_current and not load.is_held}
    tables = {
        "options": table_of([asdict(options)], _OPTIONS),
        **_calibration_tables(workspace, store, targets, request),
        "validations": _validations(settings),
        **standard_tables(workspace.standards, judged_scales(settings, workspace.instruments)),
        **attribute_tables(settings),
        **cohort_tables(workspace, occasions.ordered),
        "occasions": _table(
            occasions.rows(), text="label occasion", whole="occasion_number sort_order"
        ),
        "link_members": _link_members(workspace, targets),
        "joint_members": _table(
            [
                (name, *member.split("."), len(members))
                for name, members in settings.services.joint.items()
                for member in members
            ],
            text="name instrument scale",
            whole="n_members",
        ),
        "trend_restarts": pl.DataFrame(
            [each.model_dump() for each in settings.trends.restarts],
            {"start": pl.Date, "service": pl.String},
        ),
        **comparison_tables(settings, has_indicators=bool(workspace.standards)),
        "reference_sds": _table(
            list(settings.effects.reference_sd.items()), text="name", real="sd"
        ),
        "loads": table_of(
            [
                vars(load)
                | {"notes": "; ".join(load.notes) or None, "stands_in": heads.get(load.home)}
                | {"is_withdrawn": load.is_withdrawn, "is_replaced": load.is_replaced}
                for load in loads
            ],
            _LOADS,
        ),
        "load_warnings": _table(load_warnings(workspace, store), text="issue subject message"),
        "seen_open": seen_open(store),
        **{f"last_{name}": pl.DataFrame(schema=each) for name, each in CARRIED_OVER.items()},
        "runs": table_of(runs, _RUNS),
        "own_marts": table_of(own_marts, _OWN_MARTS),
        "frozen_calibrations": table_of(frozen_versions(store), versions.FROZEN),
        **return_tables(workspace, store),
        "frozen_norms": store.frozen("norms", norms.FROZEN),
        "frozen_progress": store.frozen("progress", progress.FROZEN),
    }
    for name, rows in to_rows(workspace.own_instruments.values()).items():
        tables[f"user_{name}"] = pl.DataFrame(rows, {"instrument": str, **COLUMNS[name]})
    folder = workspace.build / "inputs"
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    for name, table in tables.items():
        write_parquet(folder / f"{name}.parquet", table)


def _calibration_tables(
    workspace: Workspace, store: Store, targets: dict[str, Target], request: Request
) -> dict[str, pl.DataFrame]:
    """Returns what can be calibrated, and any parameters that are published or given in a file."""
    settings, pinned = workspace.settings, store.pinned()
    fixed = {
        name: read_fixed(source, targets[name], workspace.root)
        for name, source in settings.calibration.parameters.items()
    }
    plans = [
        target.row()
        | fixed.get(name, {})
        | {
            "source_digest": digest([fixed.get(name), target.is_paired, target.anchors]),
            "pinned_version": pinned.get(name),
            "is_in_settings": name in fixed or name in settings.links,
            "is_requested": name in request.calibrations,
        }
        for name, target in targets.items()
    ]
    given = [row | {"name": name} for name, each in fixed.items() for row in each["rows"]]
    return {
        "calibration_plans": table_of(plans, calibrations.PLAN),
        "given_parameters": table_of(given, _GIVEN),
    }


def _link_members(workspace: Workspace, targets: dict[str, Target]) -> pl.DataFrame:
    """Returns one row for each scale of a link, in the link's order."""
    links = links_of(workspace.settings, workspace.instruments)
    rows = [
        (
            target.name,
            part.instrument.id,
            part.scale.name,
            part.instrument.direction(part.scale),
            place,
            links[target.name].cutoff.get(f"{part.instrument.id}.{part.scale.name}"),
        )
        for target in targets.values()
        if target.kind == "link"
        for place, part in enumerate(target.parts, 1)
    ]
    return _table(rows, text="name instrument scale higher_is", whole="place", real="given_cutoff")


def _validations(settings: Settings) -> pl.DataFrame:
    """Returns one row for each instrument that the settings ask to validate."""
    rows = [
        each.model_dump(mode="json")
        | {"instrument": name, "criterion": each.criterion and each.criterion.attribute}
        | {"positive": each.criterion and each.criterion.positive}
        # Every calibrated scale is tested by occasion, and baselines alone could not show that.
        | {"groups": [group for group in each.groups if group != "occasion"]}
        for name, each in settings.validation.items()
    ]
    return table_of(rows, study.PLAN)


def _table(rows: list[tuple], **columns: str) -> pl.DataFrame:  # type: ignore[type-arg]
    return pl.DataFrame(rows, schema_of(**columns), orient="row")
