"""Tests how `outcomes start` reads the headers of an addiction service, without running dbt."""

import polars as pl
import pytest

from outcomes import jobs
from outcomes.errors import UserError
from outcomes.guessing.cohorts import ending_lines
from outcomes.guessing.proposals import take_best
from outcomes.settings import Settings
from outcomes.workspace import Workspace


def settings_for(site, columns):
    table = pl.DataFrame({"person_id": ["a", "b", "c", "d"]} | columns)
    jobs.settle(Workspace(site.root), [site.write("export.csv", table)], take_best)
    return Workspace(site.root).settings


@pytest.mark.parametrize(
    ("header", "scale"),
    [
        ("opiate_days", "days_of_use.opiates"),
        ("Heroin days", "days_of_use.opiates"),
        ("TOP_Crack", "days_of_use.crack"),
        ("cocaine_use_28d", "days_of_use.cocaine"),
        ("Days of alcohol use (past 28 days)", "days_of_use.alcohol"),
        ("ATOP study days", "atop.study"),
        ("TOP psych health", "top.psychological_health"),
        ("Cannabis", None),
        ("Alcohol units", None),
        ("Days abstinent from alcohol", None),
        ("Work days", None),
    ],
)
def test_a_header_names_a_scale_only_with_its_units_or_its_form(site, header, scale):
    found = settings_for(site, {"phq9": [5, 9, 20, 14], header: [0, 2, 3, 1]}).score_columns
    assert found == ({scale: header} if scale else {})


def test_a_wave_may_follow_the_units(site):
    days = [0, 28, 14, 3]
    settings = settings_for(site, {"opiate_days_baseline": days, "opiate_days_6m": days})
    assert settings.occasions == ["baseline", "6m"]
    assert settings.score_columns == {"days_of_use.opiates": "opiate_days_{occasion}"}


def test_the_users_own_scales_are_found_by_name_before_ours(site):
    scales = "{opiate_days: {range: [0, 30]}, craving: {range: [0, 10]}}"
    site.write("instruments/use.yml", f"{{id: use, higher_is: worse, scales: {scales}}}")
    found = settings_for(site, {"Opiate days": [0, 30, 30, 9], "Craving": [1, 9, 5, 0]})
    assert found.score_columns == {"use.opiate_days": "Opiate days", "use.craving": "Craving"}


def test_thirty_days_of_recall_are_not_taken_for_28(site):
    with pytest.raises(UserError, match="counts 30 days, not 28"):
        settings_for(site, {"opiate_days": [0, 30, 30, 9]})


def test_only_a_planned_ending_is_proposed_as_completed():
    reasons = ["Treatment completed - drug free", "Incomplete - dropped out", "Not completed"]
    reasons += [
        "Incomplete - client died",
        "Unsuccessful",
        "Incomplete - retained in custody",
        "80",
    ]
    assert {line.keys[1]: line.value for line in ending_lines(reasons, Settings(), take_best)} == {
        "completed": reasons[:1],
        "dropped_out": reasons[1:2],
        "died": reasons[3:4],
    }
