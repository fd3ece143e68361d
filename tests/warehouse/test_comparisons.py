"""For whom is it better? Simulated groups with a known truth, in the marts and the report.

To have many runs in one build, each run is a scale of its own, with its own random scores.
"""

import re
from datetime import date

import numpy as np
import polars as pl
import pytest
from support.services import TODAY, UP_TO_TODAY, built, clients, said, weekly

RUNS = 100
RUN_SCALES = "{id: runs, higher_is: worse, scales: {%s}}" % ", ".join(  # noqa: UP031
    f"r{n}: {{range: [-9, 9]}}" for n in range(RUNS)
)


def runs_of(rng, people, sicker=0.0, worse=0.0, reliability=0.8):
    """Returns two rows for each person, with RUNS scales. Both effects are in baseline SDs."""
    shape = (RUNS, len(people))
    true = rng.normal(sicker, np.sqrt(reliability), shape)
    later = 0.7 * true - 0.9 + worse + rng.normal(0, 0.7, shape)
    waves = []
    for day, scores in (("start", true), ("end", later)):
        scores = (scores + rng.normal(0, np.sqrt(1 - reliability), shape)).round(2)
        waves.append(
            people.with_columns(
                date=day,
                end_date="end",
                **{f"runs_r{n}": each for n, each in enumerate(scores)},
            )
        )
    return pl.concat(waves).drop("start", "end", "weeks", "severity", "luck", "effect")


@pytest.fixture(scope="module")
def many_runs(shared):
    """Groups take the milder clients, one clinician is worse, and every service drifts."""

    def build(site):
        rng = np.random.default_rng(0)
        sizes = {"North": 1200, "South": 900, "East": 600, "West": 300}
        people = pl.concat([clients(rng, name, n, (130, 850)) for name, n in sizes.items()])
        is_in_groups, clinician = rng.random(3000) < 0.4, rng.permutation(3000) % 20
        people = people.with_columns(
            programme=np.where(is_in_groups, "groups", "individual"),
            clinician=pl.Series([f"Clinician{n}" for n in clinician]),
        )
        drift = (people["start"] - TODAY).dt.total_days().to_numpy() / 1400
        site.write("instruments/runs.yml", RUN_SCALES)
        built(
            site,
            UP_TO_TODAY + "compare_by: [programme, clinician]\ncalibration: {min_persons: 9999}\n"
            "initiatives: {at_north: {from: 2024-09-01, services: [north]}, "
            "everywhere: {from: 2024-09-01}}",
            scores=runs_of(rng, people, -0.8 * is_in_groups, 0.5 * (clinician == 0) - drift),
        )

    return shared("many_runs", build)


def share_that_signal(site, where):
    share = site.value(
        f"select count(distinct outcome) / {RUNS} from comparisons "
        f"where signal in ('better', 'worse') and {where}"
    )
    assert site.value(f"select count(signal) >= {RUNS} from comparisons where {where}")
    print(where, share)
    return share


@pytest.mark.slow
def test_equal_programmes_seldom_differ_although_one_takes_the_milder_clients(many_runs):
    assert share_that_signal(many_runs, "grouped_by = 'programme'") <= 0.07
    raw = "select avg(mean_change) from attribute_outcomes where value = '{}' and service is null"
    assert many_runs.value(raw.format("groups")) > many_runs.value(raw.format("individual")) + 0.2


@pytest.mark.slow
def test_a_worse_clinician_is_found_and_the_others_are_not_accused(many_runs):
    assert share_that_signal(many_runs, "value = 'Clinician0' and difference > 0") >= 0.8
    assert share_that_signal(many_runs, "kind = 'staff' and value != 'Clinician0'") <= 0.1


@pytest.mark.slow
@pytest.mark.parametrize("name", ["at_north", "everywhere"])
def test_an_initiative_is_not_credited_with_a_drift(many_runs, name):
    assert share_that_signal(many_runs, f"grouped_by = '{name}'") <= 0.07


@pytest.fixture(scope="module")
def provider(shared):
    """North's new programme truly helps. Honest alone scores the people who leave early."""

    def build(site):
        rng = np.random.default_rng(3)
        sizes = {"North": 900, "South": 700, "East": 400, "Honest": 600}
        people = pl.concat([clients(rng, name, n) for name, n in sizes.items()])
        is_new = (pl.col("service") == "North") & (pl.col("start") >= date(2025, 3, 1))
        worker = pl.Series([f"Worker{n}" for n in rng.integers(4, size=len(people))])
        people = people.with_columns(
            programme=pl.when(pl.col("severity") < rng.normal(15, 3, len(people)))
            .then(pl.lit("groups"))
            .otherwise(pl.lit("individual")),
            housing=pl.Series(rng.choice(["housed", "homeless", ""], len(people))).replace(
                "", None
            ),
            age=rng.integers(18, 70, len(people)),
            wing=pl.col("service").is_in(["North", "South"]),
            keyworker=worker,
            clinician=worker.str.replace("Worker", "Worker of "),
            seen_by=worker.str.replace("Worker", "Worker of "),
        ).with_columns(effect=2.0 * pl.col("housing").eq_missing("homeless") - 3.0 * is_new)
        leaves_early = (pl.col("weeks") < 8) & (pl.col("service") != "Honest")
        unscored = people.filter(leaves_early)["person_id"].implode()
        rows = weekly(rng, people).filter(
            ~pl.col("person_id").is_in(unscored) | (pl.col("week") == 0)
        )
        site.write("standards/funder.yml", "{id: funder, indicators: {kept: {stayed_days: 56}}}")
        built(
            site,
            UP_TO_TODAY
            + "compare_by: [programme, housing, age, wing, keyworker, seen_by, unknown]\n"
            "services: {case_mix: [age]}\nstandards: [funder]\nreport: {on_refresh: true}\n"
            "initiatives: {new_groups: {from: 2025-03-01, services: [North]}, "
            "later: {from: 2025-11-01, services: [South, Suoth]}}",
            contacts=rows,
        )

    return shared("provider", build)


def pairs_of(site):
    return site.frame(
        "select baseline_score, change, p.service, started_on, age, housing from "
        "person_change as p "
        "join episodes using (episode_id) join (pivot (select episode_id, attribute, value from "
        "person_attributes) on attribute in ('age', 'housing') using first(value)) using "
        "(episode_id) "
        "where p.is_counted and change is not null"
    ).cast({"age": int})


def least_squares(pairs, *columns):
    """Returns the coefficients and covariance of a regression that begins with `columns`."""
    services = pairs["service"].to_dummies(drop_first=True)
    design = np.column_stack([*columns, pairs["baseline_score"], pairs["age"], services])
    fit, squares = np.linalg.lstsq(design, pairs["change"], rcond=None)[:2]
    return fit, np.linalg.inv(design.T @ design) * squares[0] / (len(design) - design.shape[1])


def comparison(site, grouped_by, outcome="phq9.total"):
    return site.frame(
        f"from comparisons where outcome = '{outcome}' and grouped_by = '{grouped_by}' "
        "order by value"
    )


def test_a_difference_is_least_squares_on_the_rows(provider):
    every = pairs_of(provider)
    pairs = every.drop_nulls("housing")
    is_homeless = (pairs["housing"] == "homeless").to_numpy()
    fit, covariance = least_squares(pairs, is_homeless, np.ones(len(pairs)))
    found = comparison(provider, "housing").row(0, named=True)
    others = 1 - is_homeless.mean()
    assert found["difference"] == pytest.approx(fit[0] * others)
    assert found["ci_high"] - found["difference"] == pytest.approx(
        1.96 * np.sqrt(covariance[0, 0]) * others, rel=0.002
    )
    assert found["mean"] == pytest.approx(pairs["change"].filter(is_homeless).mean())
    assert found["signal"] == "worse"
    assert found["status"] == f"{len(every) - len(pairs)} with no value are left out"


def test_the_report_names_a_true_difference_and_invents_none(provider, tmp_path):
    raw = dict(
        provider.rows(
            "select value, recovery_rate from attribute_outcomes "
            "where attribute = 'programme' and service is null"
        )
    )
    assert raw["groups"] > raw["individual"] + 0.14
    assert comparison(provider, "programme")["signal"].to_list() == ["none", "none"]
    text = said(provider, tmp_path)
    assert "By programme, there is no clear difference" in text
    assert re.search(r"By housing, \w+ did better than homeless on “change on the PHQ-9”", text)
    assert "unadjusted" in provider.value(
        "select comment from duckdb_tables() where table_name = 'attribute_outcomes'"
    )


def test_numbers_nested_groups_and_indicators(provider):
    assert comparison(provider, "age")["value"].to_list() == [f"quartile {n}" for n in range(1, 5)]
    assert "cannot be told from their services" in comparison(provider, "wing")["status"][0]
    by_service = comparison(provider, "service", "funder.kept")
    rates = provider.frame(
        "from indicator_rates where level = 'service' and period = 'all' order by service"
    )
    assert by_service["mean"].to_list() == pytest.approx(rates["rate"].to_list())
    assert set(by_service["signal"]) == {"none"} and not len(comparison(provider, "service"))
    assert provider.rows(
        "select issue, example from data_quality where example in ('unknown', 'suoth') order by 1"
    ) == [("initiative_service_unknown", "suoth"), ("nothing_to_compare_by", "unknown")]


def test_clinicians_results_are_never_public(provider, tmp_path):
    assert len(comparison(provider, "keyworker")) == len(comparison(provider, "seen_by")) == 4
    provider.copy(tmp_path / "site").ok("export", tmp_path / "out", "--public", "--format", "csv")
    files = [*(tmp_path / "out").glob("*.csv"), provider.root / "report.html"]
    assert {"comparisons_public", "attribute_outcomes_public"} <= {path.stem for path in files}
    assert not [path for path in files if "Worker" in path.read_text()]


def test_an_initiative_compares_those_who_started_after_it_with_the_other_services(provider):
    settled = provider.frame(
        "select date_trunc('month', started_on)::date as month from episodes group by 1 "
        "having avg((state != 'open')::int) >= 0.9"
    )["month"]
    assert date(2025, 8, 1) <= settled.max() <= date(2025, 9, 1)
    pairs = pairs_of(provider).filter(
        pl.col("started_on").dt.month_start().is_in(settled.implode())
    )
    is_after = (pairs["started_on"] >= date(2025, 3, 1)).to_numpy()
    had_it = is_after & (pairs["service"] == "North").to_numpy()
    fit, _ = least_squares(pairs, had_it, is_after, np.ones(len(pairs)))
    found = comparison(provider, "new_groups").row(0, named=True)
    assert (found["value"], found["n"], found["signal"]) == ("after", had_it.sum(), "better")
    assert found["difference"] == pytest.approx(fit[0]) and found["ci_low"] < -3 < found["ci_high"]
    assert comparison(provider, "later").select("n", "signal", "status_code").rows() == [
        (0, None, "too_soon")
    ]


def test_the_report_gives_an_initiative_no_verdict_before_its_clients_have_left(provider, tmp_path):
    text = said(provider, tmp_path)
    assert "Later: there is no verdict on those who started since it began (too soon" in text
    assert "New groups: those who started since did" in text


def test_the_one_service_that_scores_everyone_is_not_called_worse(provider, tmp_path):
    rows = provider.frame("from service_outcomes where period = 'all' order by service")
    honest, pooled = rows.filter(service="Honest"), rows.filter(level="overall")
    assert honest.select("signal", "status_code").rows() == [(None, "high_follow_up")]
    assert honest["mean_change"][0] > pooled["mean_change"][0] + 0.5
    assert pooled["if_leavers_unchanged"][0] == pytest.approx(
        pairs_of(provider)["change"].sum() / pooled["n_started"][0]
    )
    for options in ([], ["--period", "2025"]):
        text = said(provider, tmp_path, *options)
        assert "Honest followed up a much larger share than the others" in text
        assert "If those not followed up ended as they began, it fell by" in text
        assert "if those not followed up count as not recovered" in text
        assert "Honest did worse" not in text


@pytest.mark.parametrize(
    ("settings", "remedy"),
    [
        ("compare_by: [date]", "Name an attribute"),
        ("compare_by: [a]\ninitiatives: {a: {from: 2025-01-01}}", "Rename it"),
        ("effects: {reference_sd: {phq9: 6}}", "phq9.total"),
    ],
)
def test_a_wrong_setting_is_named(site, settings, remedy):
    site.write("outcomes.yml", settings)
    assert remedy in site.refused("refresh")
