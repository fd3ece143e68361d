"""A program written against a release keeps working, and what it stored opens whole.

`record.py` made each release's workspace and list, with that release's own code.
"""

import inspect
import json
import re
import shutil
import tarfile
from datetime import date
from importlib import import_module
from pathlib import Path

import duckdb
import fastexcel
import polars as pl
import pytest
import typer
from support.nights import loaded, stored
from support.site import Site, assert_same_marts

from outcomes.build.refresh import running
from outcomes.cli import app
from outcomes.contracts import grain_of
from outcomes.instruments.schema import InstrumentKeys
from outcomes.settings import Settings
from outcomes.store import snapshots
from outcomes.store.loading import Loader
from outcomes.store.loads import FORMAT
from outcomes.workspace import Workspace

HERE = Path(__file__).parent
FIRST, SECOND, THIRD = RELEASES = "d527245", "f614750", "f5d6033"
OFFERED = {name: json.loads((HERE / f"{name}.json").read_text()) for name in RELEASES}
each_release = pytest.mark.parametrize("release", OFFERED)
# What follows has changed since the first release. Nothing of the second's has.
NEW_ISSUES = ["identifiers_at_two_services"]
NEW_STATISTICS = {
    "link_equity": "^raw_",
    "item_statistics": "centred_measure",
    "scale_statistics": "person_misfit_share",
    "findings": "equity|fit_z",
}
CORRECTED = {
    "effect_sizes": "d_low|d_high|direction",
    "service_outcomes": "adjusted_.*|shrunken_.*|funnel_.*|limit_.*",
    "effect_sizes_public": "estimate|ci_.*|d|d_.*|direction",
    "service_outcomes_public": ".*_rate.*|mean_.*|adjusted_.*|shrunken_.*|funnel_.*|limit_.*",
    "attribute_outcomes_public": ".*_rate.*|mean_change",
    "trajectories_public": "mean_score|ci_.*",
}
"""Columns whose values were wrong, or gave too much away."""


def unpacked(root, with_files=False, release=FIRST):
    with tarfile.open(HERE / f"{release}.tar.xz") as archive:
        archive.extractall(root, filter="data")
    if not with_files:
        shutil.rmtree(root / "inbox")
    return Site(root)


def upgrade(site, release):
    """None of its files is there any more. Its own models read every model of the release."""
    unpacked(site.root, release=release)
    if release == FIRST:
        # Five people are at two services. Without this, that now stops those two being compared.
        site.add_settings("episodes: {credit: first}")
    selects = {}
    for name, columns in OFFERED[release]["models"].items():
        listed = "mine" if name == "int_instruments" else ", ".join(f'"{x}"' for x in columns)
        selects[name] = f"select {listed} from {{{{ ref('{name}') }}}}"
    for name in selects.keys() & {"validation_results", "calibration_versions", "curve_points"}:
        site.write(f"models/of_{name}.sql", selects[name])
    # Hashing each row reads every column, and one model builds far sooner than hundreds.
    hashes = (f"select sum(hash(rows)) as n from ({x}) as rows" for x in selects.values())
    site.write("models/of_every_model.sql", "\nunion all ".join(hashes))
    site.write("models/int_instruments.sql", "select 1 as mine")
    site.write("models/renamed.sql", "{{ config(alias='Scales') }} select 2 as mine")
    assert "Ours of that name is now scales_builtin" in site.ok("refresh")


@pytest.fixture(scope="module")
def upgraded_from(shared):
    return lambda release: shared(f"upgraded_{release}", lambda site: upgrade(site, release))


@pytest.fixture(scope="module")
def upgraded(upgraded_from):
    return upgraded_from(FIRST)


def stale_loads(site):
    workspace = Workspace(site.root)
    with workspace.locked():
        loader = Loader(workspace)
        loader.read_stale_again()
    return [load.file for load in loader.intake.read_again]


@each_release
def test_every_command_flag_and_key_is_still_there(release):
    for name, flags in OFFERED[release]["commands"].items():
        command = typer.main.get_command(app)
        for word in name.split():
            command = command.commands[word]
        assert set(flags) <= {flag for each in command.params for flag in each.opts}, name
    for schema, keys in ((Settings, "settings"), (InstrumentKeys, "instrument_keys")):
        described = schema.model_json_schema()
        parts = {"": described, **described["$defs"]}
        now = {f"{name}.{key}" for name, each in parts.items() for key in each["properties"]}
        assert {key.replace("Reading.", "Files.") for key in OFFERED[release][keys]} <= now


@each_release
def test_every_public_import_works_and_takes_the_same_arguments(release):
    """Public are the packages' own names, the estimators, the jobs and what `warehouse` held.

    The parts of the Spark engine are not: its interface is the `spark` package itself.
    """
    packages = ("", ".cli", ".demo", ".ingest", ".instruments", ".report", ".settings", ".errors")
    wholly = ("outcomes.psychometrics", "outcomes.warehouse", "outcomes.jobs")
    lacking = []
    for module, names in OFFERED[release]["python"].items():
        if ".spark." in module:
            continue
        if module.removeprefix("outcomes") in packages or module.startswith(wholly):
            for name, arguments in names.items():
                found = getattr(import_module(module), name, None)
                now = list(inspect.signature(found).parameters) if found and arguments else []
                if found is None or now[: len(arguments or [])] != (arguments or []):
                    lacking.append(f"{module}.{name}")
    assert lacking == []


def as_the_first_release_had_it(name, then, own):
    """Leaves out the rows that have been added since, and the columns that were corrected."""
    if name.startswith("data_quality"):
        own = own.filter(~pl.col("issue").is_in(NEW_ISSUES))
    if name in ("dif", "proposals"):
        return as_the_third_release_had_it(name, then, own)
    if name.startswith("effect_sizes"):
        own = own.filter(pl.col("level") != "pooled")
    if name in NEW_STATISTICS:
        own = own.filter(~pl.col("statistic").str.contains(NEW_STATISTICS[name]))
    return then.select(x for x in then.columns if not re.fullmatch(CORRECTED.get(name, ""), x)), own


def without_those_that_wait(rows):
    """The workspace has lapse_days, and these indicators counted people before they could lapse."""
    indicator = pl.col("indicator" if "indicator" in rows.columns else "scale")
    return rows.filter(~indicator.is_in(["retained", "completed", "no_return"]))


def as_the_third_release_had_it(name, then, own):
    if name.startswith(("service_trends", "trend_findings", "comparisons", "service_activity")):
        # More outcomes are charted and compared now, and more quarters have a row.
        own = own.join(then.select(grain_of(name)), grain_of(name), "semi", nulls_equal=True)
    if name.startswith(
        ("service_trends", "trend_findings", "comparisons", "indicator_", "returns")
    ):
        then, own = map(without_those_that_wait, (then, own))
    if name == "service_trends_public":
        # Their counts also decide which of the other indicators' counts need more protection.
        return then.drop("is_coarse", strict=False), own
    if name.startswith("retention"):
        # It too watched people who could not yet have lapsed.
        return then.clear(), own.clear()
    if name == "dif":
        return then, own.filter(pl.col("method") != "score")
    if name == "proposals":
        return then, own.filter(pl.col("kind") != "drop_items")
    if name == "mart_index":
        # The upgraded workspace has models of its own, one of which has taken the name `scales`.
        own = own.filter(pl.col("mart").is_in(then["mart"].implode()))
        return (
            # Fewer marts lead the list now.
            each.filter(pl.col("mart") != "scales").drop("schema_version", "is_main")
            for each in (then, own)
        )
    if name == "effect_sizes":
        # df comes from numerical second derivatives, which the order of a sum moves by 0.0003.
        return (each.with_columns(pl.col("df").round(2)) for each in (then, own))
    if name == "effect_sizes_public":
        # That is enough to tip the end of one interval, which lies on a half, to the next 0.01.
        keys = ["level", "service", "instrument", "scale", "metric", "occasion", "term"]
        then, own = then.sort(keys), own.sort(keys)
        assert own["d_high"].to_list() == pytest.approx(then["d_high"].to_list(), abs=0.0101)
        return then.drop("d_high"), own
    return then, own


def as_the_second_release_had_it(name, then, own):
    """It missed one person's risk answer, and left a forgotten person's malformed row behind."""
    if name == "progress_models":
        # Eight episodes began too lately to learn from, and the reason for having no model says so.
        reason = pl.col("status").str.replace(r": 0(, .*)\. Another (\d+) .*", r": ${2}${1}")
        return then, own.with_columns(reason)
    if name == "caseload":
        return (each.filter(pl.col("person_id") != "R6") for each in (then, own))
    if name == "rejected_rows":
        return (each.filter(~pl.col("person_id").str.contains("Gone")) for each in (then, own))
    return as_the_third_release_had_it(name, then, own)


AS_IT_WAS = {
    FIRST: as_the_first_release_had_it,
    SECOND: as_the_second_release_had_it,
    THIRD: as_the_third_release_had_it,
}


def without_small_tables_periods(then, own, marts):
    """A table of under 100 people gave hidden counts away, and is no longer public by period."""
    if not {"standard", "instrument"} & set(then.columns):
        return then

    def table(rows):
        if "standard" in rows.columns:
            return pl.col("standard") + ".standard"
        return pl.col("instrument") + "." + pl.col("scale")

    is_dated = pl.col("period") != "all" if "period" in then.columns else pl.lit(True)
    small = {
        name
        for mart, size in (("service_outcomes", "n_started"), ("standard_rates", "n_ended"))
        for name, n in marts[mart].group_by(table(marts[mart])).agg(pl.max(size)).rows()
        if n < 100
    }
    left_out = small - set(own.filter(is_dated).select(table(own)).to_series())
    return then.filter(~(is_dated & table(then).is_in(left_out)))


@pytest.mark.parametrize(
    "release", [*(pytest.param(x, marks=pytest.mark.slow) for x in RELEASES[:-1]), RELEASES[-1]]
)
def test_every_mart_keeps_its_columns_and_its_values(upgraded_from, release):
    upgraded = upgraded_from(release)
    now = upgraded.marts()
    now["scales"] = now["scales_builtin"]
    for name, columns in OFFERED[release]["marts"].items():
        assert columns.items() <= {k: str(kind) for k, kind in now[name].schema.items()}.items()
        then, own = pl.read_parquet(upgraded.root / "marts" / f"{name}.parquet"), now[name]
        if name in ("scales", "items", "cutoff_bands"):
            own = own.filter(pl.col("instrument").is_in(then["instrument"].implode()))
        if name == "scales" and release != THIRD:
            own = with_the_old_rules_for_blanks(own)
        then, own = AS_IT_WAS[release](name, then, own)
        if release != THIRD and name.endswith("_public") and {"period", "month"} & {*then.columns}:
            then = without_small_tables_periods(then, own, now)
        assert_same_marts({name: then}, {name: own.select(then.columns)}, ("runs",), 1e-5)


def with_the_old_rules_for_blanks(scales):
    """These three were corrected against their sources."""
    old = pl.col("instrument").replace_strict(
        {"k10": 1.0, "wsas": 1.0, "phq15": 0.93}, default=None, return_dtype=pl.Float64
    )
    return scales.with_columns(min_answered=pl.coalesce(old, "min_answered"))


@pytest.mark.slow
def test_what_the_second_release_missed_is_mended_without_its_files(upgraded_from):
    upgraded = upgraded_from(SECOND)
    assert upgraded.rows(
        "select person_id, service, date, response from risk_answers "
        "where is_on_caseload and person_id like 'R%' order by 1"
    ) == [("R3", "East", date(2025, 3, 17), 1), ("R6", "East", None, 3)]
    stored_rows = [
        pl.read_parquet(path).rows() for path in upgraded.root.glob("store/**/*.parquet")
    ]
    assert "R6" in str(stored_rows) and "Gone-77" not in str(stored_rows)


def test_the_second_releases_snapshots_go_on_and_its_fingerprints_outlast_polars(
    tmp_path, monkeypatch
):
    site = unpacked(tmp_path / "site", with_files=True, release=SECOND)
    first, second = (site.root / f"inbox/nightly_{n}.csv" for n in (1, 2))
    with running(Workspace(site.root)) as run:
        assert run.loader.load_inbox().loaded == [] and run.loader.store.format == FORMAT
    usual = pl.DataFrame.hash_rows
    monkeypatch.setattr(pl.DataFrame, "hash_rows", lambda rows: usual(rows, seed=1))
    site.write(first, re.sub("(4412|Gone-77).*", "", first.read_text()))
    assert "It keeps its place" in loaded(site).intake.warnings[0]
    before = stored(site)
    site.write(
        "inbox/nightly_3.csv", second.read_text().replace("R0,2025-03-17,3", "R0,2025-03-17,4")
    )
    loader = loaded(site)
    assert loader.intake.problems == [] and stored(site) != before
    snapshots.withdraw(loader.store, loader.find("nightly_3.csv"))
    assert stored(site) == before


@pytest.mark.slow
def test_a_new_check_only_remarks_on_what_is_stored(upgraded):
    assert upgraded.rows(
        "select n, example from data_quality where issue = 'identifiers_at_two_services'"
    ) == [(5, "North and South")]
    assert upgraded.value("select count(supplied_score) from scores") == 0


def test_a_users_model_keeps_its_name_and_our_commands_still_find_ours(upgraded_from, tmp_path):
    upgraded = upgraded_from(RELEASES[-1])
    assert upgraded.rows("from int_instruments") == [(1,)] and upgraded.rows("from scales") == [
        (2,)
    ]
    assert "a model of the workspace has its usual one" in upgraded.ok("marts", "scales_builtin")
    assert "phq9 at pre" in upgraded.ok("explain", "P1")
    assert upgraded.ok("report", "--output", tmp_path / "r.html")


@pytest.mark.slow
def test_models_that_were_since_split_give_what_their_marts_hold(upgraded):
    for model, result, mart in (
        ("validation_results", "item_statistics", "item_statistics"),
        ("calibration_versions", "parameter", "item_parameters"),
        ("curve_points", "crosswalk", "crosswalks"),
    ):
        column = "theta" if mart == "crosswalks" else "estimate"
        figures = f"select count(*), round(sum({column}), 6)"
        assert upgraded.rows(
            f"{figures} from of_{model} where result = '{result}'"
        ) == upgraded.rows(f"{figures} from {mart}")


@each_release
def test_an_upgrade_alone_reads_no_file_again_but_the_users_changes_still_do(tmp_path, release):
    site = unpacked(tmp_path / "site", with_files=True, release=release)
    assert json.loads(site.ok("status", "--json"))["calibrations"]
    assert stale_loads(site) == []
    assert json.loads((site.root / "store/format.json").read_text()) == {"format": 4}
    site.add_settings("date_order: day_first")
    assert set(stale_loads(site)) == {
        "pre.csv",
        "post.csv",
        "shifted_pre.csv",
        "shifted_post.csv",
        "merged.csv",
        *(["referrals.csv", "nightly_2.csv"] if release != FIRST else []),
        *(["starts.csv", "use.csv"] if release == THIRD else []),
    }


@pytest.mark.parametrize(
    "setting", ["score_columns: {phq9.total: null}", "already_reversed: [low]"]
)
def test_a_change_made_before_the_first_refresh_is_not_missed(tmp_path, setting):
    site = unpacked(tmp_path / "site")
    site.add_settings(setting)
    assert "pre.csv (load 1) would now be read differently" in loaded(site).intake.problems[0]


def test_a_migration_that_is_cut_short_is_finished_by_the_next_run(tmp_path):
    site = unpacked(tmp_path / "site")
    (site.root / "store/loads/empty").rename(site.root / "store/ready/empty")
    assert stale_loads(site) == [] and (site.root / "store/loads/empty/supplied.parquet").exists()


def test_loads_of_the_release_become_snapshots_without_their_files(tmp_path):
    site = unpacked(tmp_path / "site")
    before = stored(site)
    site.write(
        "outcomes.yml",
        (site.root / "outcomes.yml")
        .read_text()
        .replace("files:", "files:\n  post.csv: {snapshot: true}", 1),
    )
    assert loaded(site).intake.problems == [] and stored(site) == before
    site.write("inbox/post.csv", "client,occasion,gad7\nP1,post,3\n")
    assert "outcomes accept post.csv" in loaded(site).intake.problems[0]
    workspace = Workspace(site.root)
    with workspace.locked():
        loader = Loader(workspace)
        loader.accepted = "post.csv"
        loader.load_inbox()
        assert len(stored(site)["assessments"]) < len(before["assessments"])
        snapshots.withdraw(loader.store, loader.find("post.csv"))
    assert stored(site) == before


def test_people_stored_with_a_decimal_identifier_keep_it_and_stay_forgotten(tmp_path):
    site = unpacked(tmp_path / "site")
    site.ok(
        "load",
        site.write("new.csv", "client,occasion,gad7\n4411.0,post,3\n4412.0,post,3\n5.0,post,3\n"),
    )
    supplied = pl.read_parquet(site.root / "store/loads/*/supplied.parquet")
    assert supplied["person_id"].to_list() == ["4411.0", "5"]


def test_a_link_or_a_joint_measure_may_have_the_name_of_a_new_instrument(site):
    site.add_settings("services: {joint: {phq8: [phq9.total, gad7.total]}}")
    assert "phq8" in Workspace(site.root).settings.services.joint


def test_a_file_cleaned_of_someone_whom_the_release_forgot_keeps_its_place(tmp_path):
    site = unpacked(tmp_path / "site", with_files=True)
    store = loaded(site).store
    load = next(
        each for each in store.loads() if store.tables(each)["visits"]["person_id"].has_nulls()
    )
    lines = (site.root / load.path).read_text().splitlines(True)
    site.write(load.path, "".join(line for line in lines if not line.startswith("4412")))
    intake = loaded(site).intake
    assert intake.loaded == [] and "It keeps its place" in intake.warnings[0]


@pytest.mark.slow
def test_a_report_straight_after_an_upgrade_builds_the_marts_that_it_needs(tmp_path):
    site = unpacked(tmp_path / "site")
    with duckdb.connect(site.warehouse) as connection:
        for path in site.root.glob("marts/*.parquet"):
            connection.read_parquet(str(path)).create(path.stem)
    assert site.ok("report") and "phq9 at pre" in site.ok("explain", "P1")


def test_the_third_releases_return_is_written_again_and_knows_when_its_years_began(tmp_path):
    site = unpacked(tmp_path / "site", release=THIRD)
    settings = (site.root / "outcomes.yml").read_text()
    site.write("outcomes.yml", settings.replace("year_starts: april", "year_starts: july"))
    site.ok("refresh")
    said = site.ok("returns", "compare", "sent")
    assert 'periods.year_starts was "april" and is now "july"' in said and "removed" not in said
    site.ok("returns", "write", "sent", "-o", tmp_path / "again.xlsx")
    sent, again = (
        fastexcel.read_excel(path).load_sheet(0, header_row=4).to_polars()
        for path in (site.root / "returns/sent.xlsx", tmp_path / "again.xlsx")
    )
    figures = ["Service", "Period", "Met", "Out of", "Rate"]
    assert len(sent) > 20 and again[figures].equals(sent[figures])


@pytest.mark.slow
def test_erasure_finds_what_the_third_release_wrote_in_a_folder_of_another_name(
    upgraded_from, tmp_path
):
    site = upgraded_from(THIRD).copy(tmp_path / "site")
    shutil.rmtree(site.root / "models")
    said = site.ok("forget", "--yes", "R3")
    assert not (site.root / "team/caseload.html").exists() and str(site.root / "shared") in said
