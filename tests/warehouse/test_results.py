"""outcome_results, the marts that are sums of it, and the cuts that commands make of it."""

import json
from datetime import date

import duckdb
import fastexcel
import polars as pl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from polars import col
from pytest import approx
from scipy import stats
from support.demo_truth import assert_holds
from support.results import build_results, simulated
from support.services import TODAY

from outcomes.build.attributes import attribute_tables
from outcomes.errors import UserError
from outcomes.settings import Settings
from outcomes.workspace import Workspace

EPISODES, FORMS = simulated()
OF_A_SCALE = {
    "improvement_rate": ("improved", "value"),
    "deterioration_rate": ("deteriorated", "value"),
    "recovery_rate": ("recovered", "value"),
    "reliable_recovery_rate": ("reliably_recovered", "value"),
    "all_cases_recovery_rate": ("recovered", "cautious_value"),
    "mean_change": ("change", "value"),
    "if_leavers_unchanged": ("change", "cautious_value"),
}


@pytest.fixture(scope="module")
def provider(shared):
    return shared("results", build_results)


def averages(site):
    """Returns each outcome's averages by service and quarter, with None for all of either."""
    rows = site.frame("outcome_results").with_columns(
        col("service").fill_null("(no service)"),
        period=pl.format("{}-Q{}", col("date").dt.year(), col("date").dt.quarter()),
        month=col("date").dt.month_start(),
    )
    figures = [pl.mean("value", "cautious_value", "estimated_value")]
    found = {}
    for service in (col("service"), pl.lit(None)):
        for period in (col("period"), col("month"), pl.lit("all")):
            for row in rows.group_by("outcome", at=service, when=period).agg(figures).to_dicts():
                found[row["outcome"], row["at"], row["when"]] = row
    return found


@pytest.mark.parametrize("name", ["demo", "provider", "courses", "odd"])
def test_every_released_rate_is_the_matching_average(name, request):
    site = request.getfixturevalue(name)
    found, pairs = averages(site), []
    indicators = set(
        site.frame("select standard || '.' || indicator from indicator_rates").to_series()
    )

    def check(figure, outcome, row, column="value"):
        if outcome.endswith(".change") and outcome.removesuffix(".change") not in indicators:
            outcome = outcome.removesuffix(".change")
        when = row.get("period") or row["month"]
        pairs.append((figure, found.get((outcome, row["service"], when), {}).get(column)))

    dated = "where period_type != 'year'"
    for row in site.frame(f"from service_outcomes {dated}").to_dicts():
        for rate, (figure, column) in OF_A_SCALE.items():
            if rate != "if_leavers_unchanged" or row["n_paired"]:
                check(row[rate], f"{row['instrument']}.{row['scale']}.{figure}", row, column)
    for row in site.frame(f"from indicator_rates {dated}").to_dicts():
        outcome = f"{row['standard']}.{row['indicator']}"
        check(row["rate"], outcome, row)
        check(row["rate_if_missing_not_met"], outcome, row, "cautious_value")
        check(row["estimated_rate"], outcome, row, "estimated_value")
    for row in site.frame(f"from standard_rates {dated}").to_dicts():
        for kind in ("recovery", "reliable_recovery", "improvement"):
            outcome = f"{row['standard']}.{kind}"
            outcome += "_builtin" if outcome + "_builtin" in indicators else ""
            check(row[f"{kind}_rate"], outcome, row)
    for row in site.frame("from service_trends where measure != 'paired_rate'").to_dicts():
        check(row["value"], row["outcome"], row)
    ours, theirs = zip(*pairs, strict=True)
    assert sum(each is not None for each in ours) > 20 and ours == approx(theirs, abs=1e-8)


@settings(max_examples=25)
@given(
    sex=st.sampled_from(["female", "male"]),
    youngest=st.integers(18, 60),
    first=st.dates(date(2024, 7, 1), date(2025, 9, 1)),
)
def test_any_cut_is_that_of_the_files_with_its_limits(provider, sex, youngest, first):
    ended = EPISODES.filter(
        col("age").cast(int, strict=False) >= youngest, col("end_date") >= first, sex=sex
    )
    scores = FORMS.join(ended, on="person_id").filter(col("date") <= col("end_date"))
    pairs = (
        scores.sort("date")
        .group_by("person_id")
        .agg(first=pl.first("phq9"), last=pl.last("phq9"), n=pl.len())
        .filter(col("n") > 1)
    )
    change, cases = pairs["last"] - pairs["first"], pairs.filter(col("first") >= 10)
    cut = f"sex = '{sex}' and age >= {youngest} and known_on >= '{first}'"
    figures = {
        outcome: rest
        for outcome, *rest in provider.rows(
            "select outcome, count(value), mean_low(value), mean_high(value), rate_low(value), "
            f"rate_high(value) from outcome_results where {cut} group by outcome"
        )
    }
    if len(change) > 1:
        student = stats.ttest_1samp(change, 0).confidence_interval()
        assert figures["phq9.total.change"][:3] == approx([len(change), *student], abs=0.003)
        assert figures["phq9.total.change"][3:] == [None, None]
    if len(cases):
        test = stats.binomtest((cases["last"] < 10).sum(), len(cases))
        assert figures["phq9.total.recovered"][3:] == approx(test.proportion_ci(method="wilson"))


def test_each_attribute_is_a_column_of_its_own_type_and_never_takes_one_of_ours(provider):
    rows = provider.frame("from outcome_results where outcome = 'funder.stayed'")
    assert dict(list(rows.schema.items())[-6:]) == {
        "sex": pl.String,
        "status_attribute": pl.String,
        "code": pl.String,
        'it\'s "odd" {{ 1 }}': pl.Float64,
        "age": pl.Int64,
        "age_band": pl.String,
    }
    age = col("age").cast(int, strict=False)
    bands = (age // 15).clip(1, 3).replace_strict({1: "under 30", 2: "30 to 44", 3: "45 and over"})
    expected = EPISODES.select(
        "person_id", "sex", "code", age, status_attribute="status", age_band=bands
    )
    assert_holds(rows, expected)
    assert "band of the attribute age" in provider.ok("marts", "outcome_results")
    words = "select n, example from data_quality where issue = 'attribute_is_no_number'"
    assert provider.rows(words) == [(1, "age: unknown")]
    sizes = (
        "select sum(n_started) from attribute_outcomes where level = 'overall' group by attribute"
    )
    assert len(set(provider.rows(sizes))) == 1
    compared = "select distinct value from comparisons where grouped_by = 'age' order by 1"
    assert provider.rows(compared) == [("30 to 44",), ("45 and over",), ("under 30",)]


def test_columns_that_would_meet_are_told_apart_and_bands_are_named_by_their_limits():
    keys = {"attributes": ["Date", "date_attribute"], "attribute_bands": {"bmi": [1, 2, 18.5]}}
    tables = attribute_tables(Settings.model_validate(keys))
    names = ["Date_attribute_attribute", "date_attribute", "bmi", "bmi_band"]
    assert tables["attribute_columns"]["name"].to_list() == names
    bands = ["under 1", "1", "2 to under 18.5", "18.5 and over"]
    assert tables["attribute_bands"]["band"].to_list() == bands


@pytest.mark.parametrize(
    ("setting", "said"),
    [
        ("attribute_bands: {age: [45, 30]}", "lowest first"),
        ("attribute_bands: {age: []}", "attribute_bands.age"),
        ("attribute_bands: {sessions: [4]}", "sessions is no attribute"),
        ("attribute_bands: {age: [30]}\nattributes: [Age]", "is called Age"),
        ("attribute_bands: {age: [30]}\nattributes: [age_band]", "an attribute already"),
    ],
)
def test_faulty_bands_are_named(site, setting, said):
    site.add_settings(setting)
    with pytest.raises(UserError, match=said):
        assert Workspace(site.root).settings


def test_the_macros_work_under_any_name_and_in_a_users_model(provider):
    sql = (
        "select sex, rate_low(value) from outcome_results where outcome = 'funder.well' group by 1"
    )
    with duckdb.connect(provider.warehouse, read_only=True) as connection:
        assert dict(connection.sql(sql).fetchall()) == approx(dict(provider.rows("from mine")))


def test_every_outcome_has_one_trend_and_theta_is_compared(provider):
    outcomes = set(provider.frame("from outcome_results where value is not null")["outcome"])
    charts = provider.frame(
        "from trend_findings where level = 'overall' and measure != 'paired_rate' and not is_repeat"
    )
    assert sorted(charts["outcome"]) == sorted(outcomes)
    assert {"old.total.theta", "both.combined", "pair.joint.recovered"} <= outcomes
    for mart in ("comparisons", "comparisons_public", "service_trends_public"):
        assert {"old.total.theta", "both.combined", "funder.on_link"} <= set(
            provider.frame(mart)["outcome"]
        )


def test_a_standard_on_a_link_follows_people_across_a_change_of_questionnaire(provider):
    results = provider.frame("from outcome_results where status != 'pending'")
    moved = results.filter("is_switched", outcome="funder.on_old").select("episode_id")
    by_outcome = results.join(moved, on="episode_id").partition_by("outcome", as_dict=True)
    assert len(moved) > 50 and by_outcome["funder.on_old",]["is_followed"].mean() < 0.5
    assert by_outcome["funder.improvement",]["is_followed"].all()
    # A standard judges the link's first and last θ just as the link's own outcomes do.
    for standards, links in (("improvement", "improved"), ("recovery_builtin", "recovered")):
        one, other = (
            results.filter("is_followed", outcome=name).select("episode_id", "value")
            for name in (f"funder.{standards}", f"both.combined.{links}")
        )
        assert_holds(one, other)
    thetas = provider.frame("from linked_scores where source = 'combined'")
    reviews = provider.frame("from reviews where scale = 'combined' and status = 'done'")
    for day, name in (("baseline_date", "first_se"), ("date", "later_se")):
        errors = thetas.select("person_id", col("date").alias(day), col("theta_se").alias(name))
        reviews = reviews.join(errors, on=["person_id", day])
    threshold = 1.96 * (col("first_se") ** 2 + col("later_se") ** 2).sqrt()
    closed = reviews.filter(col("closes_on") <= TODAY)
    expected = closed.select("episode_id", value=(-col("change") >= threshold).cast(float))
    assert_holds(results.filter(outcome="funder.on_link", status="counted"), expected)


def test_an_indicator_has_the_guards_of_the_scale_that_it_rests_on(provider):
    spoilt = provider.frame("from service_trends where status_code = 'measure_switched'")
    assert {"old.total", "funder.on_old"} <= set(spoilt["outcome"])
    assert not {"both.combined", "funder.on_link", "funder.stayed"} & set(spoilt["outcome"])


def compared(site, *arguments):
    return pl.DataFrame(json.loads(site.ok("compare", *arguments, "--format", "json")))


def test_compare_gives_the_marts_rows_and_those_of_any_cut(provider):
    mart = provider.frame("from comparisons where outcome = 'funder.well' and grouped_by = 'age'")
    assert_holds(compared(provider, "funder.well", "--by", "age"), mart)
    cuts = ["--where", "service = 'South' -- not North", "--where", "baseline >= 12"]
    rows = compared(provider, "phq9.total.recovered", "--by", "Status_attribute", *cuts)
    cut = "service = 'South' and baseline >= 12"
    expected = provider.frame(
        "select status_attribute as value, count(value) as n, avg(value) as mean from (from "
        f"outcome_results where outcome = 'phq9.total.recovered' and {cut}\n) group by 1"
    )
    assert_holds(rows, expected)
    assert rows["signal"].to_list() == ["none", "none"]


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["funder.wel", "--by", "sex"], "Did you mean 'funder.well'?"),
        (["funder.well", "--by", "sx"], "Did you mean 'sex'?"),
        (["funder.well", "--by", "sex", "--by", "age"], "--by once"),
        (["funder.well", "--by", "sex", "--where", "status = 'counted'"], "would hide those"),
        (["funder.well", "--by", "sex", "--where", "age > 200"], "Widen it"),
        (["funder.well", "--by", "sex", "--where", "true); select (1"], "exactly one SELECT"),
        (["funder.well", "--by", "sex", "--where", "sex in (from 'a.csv')"], "and no file"),
    ],
)
def test_compare_says_what_is_wrong(provider, arguments, said):
    assert said in provider.refused("compare", *arguments)


def test_a_return_between_two_days_is_of_what_became_known_and_can_be_defended(provider, tmp_path):
    site = provider.copy(tmp_path / "site")
    (site.root / "models/mine.sql").unlink()
    assert "Give both" in site.refused("returns", "save", "x", "--from", "2025-10-01")
    site.ok("returns", "save", "autumn", "--from", "2025-10-01", "--to", "2025-12-31")
    book = fastexcel.read_excel(site.root / "returns/autumn.xlsx")
    sent = book.load_sheet(0, header_row=5).to_polars().filter(Indicator="Stayed")
    known_on = col("treatment_start") + pl.duration(days=50)
    due = EPISODES.filter(known_on.is_between(date(2025, 10, 1), TODAY))
    left_sooner = due.filter(col("end_date") < known_on, end_reason="dropped out")
    assert sent.filter(Service="All services").select("Period", "Met", "Out of").rows() == [
        ("2025-10-01 to 2025-12-31", len(due) - len(left_sooner), len(due))
    ]
    assert site.value("select count(*) from returns where has_moved") == 0
    # One who left sooner turns out to have completed, and another result lies outside the days.
    others = EPISODES.filter(col("end_date") < date(2025, 1, 1), end_reason="dropped out")
    corrected = pl.concat([left_sooner.head(1), others.head(1)])
    site.write("inbox/later.csv", corrected.with_columns(end_reason=pl.lit("completed")))
    site.ok("refresh")
    assert site.rows(
        "select n_met - saved_n_met, n - saved_n, n_other_corrections, period_type from returns "
        "where indicator = 'stayed' and service is null"
    ) == [(1, 0, 1, "days")]


def test_numbers_in_treatment_are_those_of_the_files(provider):
    rows = provider.frame("from service_activity").to_dicts()
    for row in rows:
        months = {"quarter": 3, "year": 12, "all": 1200}[row["period_type"]]
        first = row["period_start"] or date(2000, 1, 1)
        last = min(pl.Series([first]).dt.offset_by(f"{months}mo").dt.offset_by("-1d").item(), TODAY)
        own = EPISODES.filter(service=row["service"]) if row["service"] else EPISODES
        ends = own.filter(col("treatment_start") <= last)["end_date"].fill_null(date.max)
        counted = (ends >= first).sum(), (ends > last).sum()
        assert (row["n_in_treatment"], row["n_in_treatment_at_end"]) == counted, row
    assert len(rows) > 30


def test_the_dashboards_marts_have_one_spelling_of_each_service(provider):
    services = {"North", "South"}
    for mart in ("dim_service", "monthly_outcomes", "outcome_facts"):
        assert set(provider.frame(mart)["service"]) == services
    total = "select sum(n_episodes) from {} where scale_key = 'phq9.total' and service = 'North'"
    ended = EPISODES.drop_nulls("end_date").filter(col("service") != "South")
    assert provider.value(total.format("monthly_outcomes")) == len(ended)
    assert provider.value(total.format("outcome_facts")) == len(ended)
