"""Checking that a new file's identifiers mean the same people as they do in the store."""

import polars as pl

from outcomes.errors import UserError
from outcomes.ingest import FileContents, Planner
from outcomes.ingest.identifiers import Clash, clash_among
from outcomes.ingest.tables import VISIT
from outcomes.store.loads import Load, Store

_KEY = list(VISIT)


def check_identifiers(
    store: Store, contents: FileContents, planner: Planner, replaced: Load | None = None
) -> None:
    """Refuses a file whose identifiers clash with stored ones, except those it has `replaced`."""
    if planner.reading.person_ids:
        return
    clash = clash_with_store(store, [contents], replaced)
    if clash and (clash.is_certain or not planner.expects_moves):
        raise UserError(
            f"{planner.file}: {clash}. If each service numbers its own clients, add `person_ids: "
            "per_service` to outcomes.yml. If they are the same people, add `person_ids: shared`."
        )


def clash_with_store(
    store: Store, files: list[FileContents], replaced: Load | None = None
) -> Clash | None:
    new = pl.concat(each.places for each in files)
    if new["service"].null_count() == len(new):
        return None
    opened_on = pl.coalesce("referral_date", "treatment_start").min().alias("opened_on")
    referred = store.scan("episodes").group_by("load_id", "visit").agg(opened_on)
    visits = store.scan("visits").join(referred, ["load_id", "visit"], "left")
    if replaced:
        gone = [each.load_id for each in (replaced, *store.earlier(replaced))]
        visits = visits.filter(~pl.col("load_id").is_in(gone))
    visits = visits.with_columns(date=pl.coalesce("date", "opened_on"))
    stored = visits.select(*_KEY, "service").collect()
    new = new.with_columns(is_new=True)
    clash = clash_among(pl.concat([new, stored.with_columns(is_new=False)]))
    if clash is None or stored.is_empty():
        return clash
    # The same answers at the same visit are the same person, whose service has been renamed.
    same = [*_KEY, "instrument", "responses", "score"]
    given = pl.concat(
        _with_scores(
            each.tables["assessments"].lazy(), each.tables["supplied"].lazy(), "number"
        ).select(same)
        for each in files
    )
    earlier = _with_scores(store.scan("assessments"), store.scan("supplied"), "assessment_id")
    repeated = earlier.join(given, same, "semi", nulls_equal=True).select(_KEY).collect()
    again = stored.join(new, _KEY, "semi", nulls_equal=True)
    if 2 * repeated.n_unique() <= again.select(_KEY).n_unique():
        return clash
    stored = stored.join(new, _KEY, "anti", nulls_equal=True)
    return clash_among(pl.concat([new, stored.with_columns(is_new=False)]))


def _with_scores(assessments: pl.LazyFrame, supplied: pl.LazyFrame, key: str) -> pl.LazyFrame:
    return assessments.join(supplied.select(key, "score"), key, "left")
