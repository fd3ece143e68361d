"""Ranges under `where`, reviews after the end and stays that must last, worked out by hand."""

from datetime import date

import pytest
from support.services import built

from outcomes.errors import UserError
from outcomes.workspace import Workspace

FUNDER = """\
id: funder
reviews:
  later: {from: 30, to: 60, after: end}
indicators:
  middle_aged: {stayed_days: 50, where: {age: {at_least: 40, at_most: 59}}}
  lasted: {stayed_days: 50, or_completed: false}
  stayed_well: {scale: phq9.total, at: later, met: {at_most: 9}}
  children: {stayed_days: 50, where: {age: {at_most: 12}}}
"""
EPISODES = """\
person_id,treatment_start,end_date,end_reason,age
early,2025-01-01,2025-02-01,completed,40
long,2025-01-01,2025-04-01,completed,59
open,2025-01-01,,,60
unaged,2025-01-01,2025-02-01,dropped out,forty
"""
# The window of `early` runs from 3 March to 2 April, and that of `long` from 1 to 31 May.
FORMS = """\
person_id,date,phq9
early,2025-01-01,20
early,2025-03-03,9
long,2025-01-01,20
long,2025-04-30,2
open,2025-01-01,20
open,2025-02-15,2
unaged,2025-01-01,20
unaged,2025-04-02,10
"""


@pytest.fixture(scope="module")
def funded(shared):
    def build(site):
        site.write("standards/funder.yml", FUNDER)
        settings = "attributes: [age]\nstandards: [funder]\nepisodes: {as_of: 2025-12-31}"
        built(site, settings, episodes=EPISODES, forms=FORMS)

    return shared("indicator_options", build)


def statuses(site, indicator):
    sql = f"select person_id, status from indicator_episodes where indicator = '{indicator}'"
    return dict(site.rows(sql))


def test_a_range_includes_its_ends_and_nothing_that_is_not_a_number(funded):
    wanted = {"early": "met", "long": "met", "open": "left_out", "unaged": "left_out"}
    assert statuses(funded, "middle_aged") == wanted


def test_completing_sooner_need_not_count_as_staying(funded):
    wanted = {"early": "not_met", "long": "met", "open": "met", "unaged": "not_met"}
    assert statuses(funded, "lasted") == wanted


def test_a_review_after_the_end_counts_from_that_day_and_in_its_period(funded):
    wanted = {"early": "met", "long": "missing", "open": "pending", "unaged": "not_met"}
    assert statuses(funded, "stayed_well") == wanted
    assert funded.rows(
        "select period, n_met, n_missing from indicator_rates "
        "where indicator = 'stayed_well' and period_type = 'quarter' order by 1"
    ) == [("2025-Q1", 1, 0), ("2025-Q2", 0, 1)]
    assert funded.rows(
        "select status, opens_on from reviews where person_id in ('early', 'open') order by 1"
    ) == [("done", date(2025, 3, 3)), ("not_yet", None)]
    assert funded.ok("explain", "open") and funded.ok("site")


def test_each_definition_says_what_was_asked(funded):
    said = dict(funded.rows("select distinct indicator, definition from indicator_rates"))
    assert "whose age is 40 or more and 59 or less." in said["middle_aged"]
    assert said["lasted"].endswith("stayed 50 days.")
    assert "30 to 60 days after leaving" in said["stayed_well"]


def test_an_indicator_with_nobody_in_it_is_named_with_the_commonest_reason(funded):
    assert funded.rows("select example from data_quality where issue = 'indicator_has_nobody'") == [
        ("funder.children: the person is not in the indicator's group",)
    ]


@pytest.mark.parametrize(
    ("indicator", "said"),
    [
        ("{ended_as: completed, or_completed: false}", "`or_completed` needs `stayed_days`"),
        ("{stayed_days: 9, where: {age: {}}}", "where.age: give `at_least` or `at_most`"),
        ("{stayed_days: 9, where: {age: {at_least: 9, at_most: 3}}}", "Swap them"),
        ("{stayed_days: 9, where: {age: {atleast: 9}}}", "where.age.*atleast: unknown key"),
        ("{stayed_days: 9, where: {problem: {at_least: 9}}}", "a problem has no range"),
    ],
)
def test_a_fault_is_named(site, indicator, said):
    site.add_settings("attributes: [age]\nstandards: [mine]")
    site.write("standards/mine.yml", f"{{id: mine, indicators: {{it: {indicator}}}}}")
    with pytest.raises(UserError, match=said):
        assert Workspace(site.root).standards
