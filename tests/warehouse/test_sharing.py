"""Exports for analysts: one service's rows, and pseudonyms."""

import hmac
import re

import polars as pl
import pytest

KEY = "a key that is long enough"
PEOPLE = ["ZQ-4411", "wilma", "9434765919", "KX 77"]
SECRETS = [*PEOPLE, "REF-808", "Example"]


def build(site):
    site.ok("init")
    site.add_settings("attributes: [partner]")
    rows = [
        "ZQ-4411,REF-808,North,2025-01-13,20,3,wilma",
        "ZQ-4411,REF-808,North,2025-03-13,see Ann Example,0,wilma",
        "wilma,,South,2025-01-13,12,0,is ZQ-4411",
        "9434765919,,South,2099-01-13,12,0,",
        "KX 77,,North,ask Ann Example,12,2,",
        "KX 77,,North,2025-01-13,12,KX 77,",
    ]
    header = "person_id,episode,service,date,phq9,phq9_9,partner"
    site.write("inbox/ZQ-4411 scores.csv", "\n".join([header, *rows]))
    site.write("inbox/wilma.csv", "nothing,known\n1,2\n")
    site.refused("refresh")


@pytest.fixture(scope="module")
def named(shared):
    return shared("named_people", build)


def tables_in(folder):
    return {path.stem: pl.read_parquet(path) for path in folder.iterdir()}


def text_of(tables):
    return " ".join(str(table.rows()) for table in tables.values())


def test_no_identifier_survives_in_any_text_and_the_marts_still_join(named, tmp_path, monkeypatch):
    monkeypatch.setenv("OUTCOMES_PSEUDONYM_KEY", KEY)
    named.ok("export", tmp_path / "out", "--pseudonymise")
    plain, hidden = named.marts(), tables_in(tmp_path / "out")
    assert all(secret in text_of(plain) for secret in SECRETS)
    assert [secret for secret in (*SECRETS, KEY) if secret in text_of(hidden)] == []
    assert {name: each.shape for name, each in hidden.items()} == {
        name: each.shape for name, each in plain.items()
    }
    pseudonyms = {x: hmac.new(KEY.encode(), x.encode(), "sha256").hexdigest()[:32] for x in PEOPLE}
    expected = plain["scores"].select(pl.col("person_id").replace(pseudonyms), "service", "score")
    assert set(hidden["scores"].select(expected.columns).rows()) == set(expected.rows())


@pytest.mark.parametrize("key", [None, "short", " " * 20])
def test_a_missing_or_short_key_is_refused(named, tmp_path, monkeypatch, key):
    monkeypatch.delenv("OUTCOMES_PSEUDONYM_KEY", raising=False)
    if key:
        monkeypatch.setenv("OUTCOMES_PSEUDONYM_KEY", key)
    assert "OUTCOMES_PSEUDONYM_KEY" in named.refused("export", tmp_path / "out", "--pseudonymise")
    assert not (tmp_path / "out").exists()


def test_one_services_export_holds_nothing_of_another(named, tmp_path):
    said = named.ok("export", tmp_path / "out", "--service", "South")
    tables = tables_in(tmp_path / "out")
    assert set(tables["responses"]["person_id"]) == {"wilma", "9434765919"}
    assert "North" not in text_of(tables) and "KX 77" not in text_of(tables)
    assert "items" in tables and "data_quality" not in tables and "data_quality" in said
    assert "Did you mean 'South'" in named.refused("export", "--service", "Suoth")
    refusal = named.refused("export", "--service", "South", "--mart", "data_quality")
    assert "has no column for the service" in refusal


def test_a_narrowed_export_is_not_written_beside_a_whole_one(named, tmp_path):
    named.ok("export", tmp_path / "out")
    assert "is not part of this export" in named.refused(
        "export", tmp_path / "out", "--service", "South"
    )


def test_every_mart_of_people_has_the_service_of_their_scores(demo):
    marts = demo.marts()
    personal = [name for name, each in marts.items() if "person_id" in each.columns]
    assert [name for name in personal if "service" not in marts[name].columns] == []
    for name, key in (
        ("responses", "assessment_id"),
        ("person_fit", "assessment_id"),
        ("person_attributes", "episode_id"),
        ("standard_scores", "episode_id"),
    ):
        assert demo.rows(
            f"select count(*) > 0, bool_and(m.service is not distinct from s.service) "
            f"from {name} as m join scores as s using ({key})"
        ) == [(True, True)]


def build_numbered(site):
    """Clients have short numbers, which are also ages, counts and a code for a reason."""
    site.ok("init")
    site.add_settings("attributes: [age, old_no]")
    reasons = {20: "merged into R7", 21: "duplicate of 812", 22: "client 22 asked", 23: "Step 2"}
    episodes = {24: "R7", 25: "812"}
    rows = [
        f"{k},{episodes.get(k, 2)},2025-01-13,2025-03-03,{reasons.get(k, 26)},{49 - k},{k},9"
        for k in range(20, 30)
    ]
    rows.append("29,Autumn,2025-09-01,2025-10-06,26,20,29,9")
    rows.append("29,42,2025-05-05,2025-06-02,continued as Autumn,20,29,9")
    header = "person_id,episode,date,end_date,end_reason,age,old_no,phq9"
    site.write("inbox/a.csv", "\n".join([header, *rows]))
    site.write(
        "models/mine.sql",
        "{{ config(meta={'privacy': 'personal'}) }} select person_id, person_id::int as theirs, "
        "'Client ' || person_id as title, 49 - person_id::int as partner_id, 25 as days_opioid "
        "from {{ ref('episodes') }}",
    )
    site.ok("refresh")


def test_a_short_identifier_is_hidden_where_it_is_one_and_only_there(shared, tmp_path, monkeypatch):
    monkeypatch.setenv("OUTCOMES_PSEUDONYM_KEY", KEY)
    shared("numbered_people", build_numbered).ok("export", tmp_path / "out", "--pseudonymise")
    tables = tables_in(tmp_path / "out")
    mine, attributes = tables["mine"], tables["person_attributes"]
    assert mine["theirs"].equals(mine["person_id"]) and set(mine["days_opioid"]) == {25}
    assert set(mine["partner_id"]) == set(mine["person_id"]) and "Client" not in text_of({0: mine})
    old = attributes.filter(attribute="old_no")
    assert old["value"].equals(old["person_id"]) and old["number"].count() == 0
    assert set(attributes.filter(attribute="age")["number"]) == set(range(20, 30))
    results = tables["outcome_results"].drop_nulls("old_no")
    assert len(results) and results["old_no"].equals(results["person_id"])
    assert set(results["age"]) == set(range(20, 30))
    for name in ("episodes", "episode_endings", "outcome_facts"):
        kept = {reason for reason in tables[name]["end_reason"] if len(reason) != 32}
        assert kept == {"26", "Step 2"}
    assert not re.search("R7|of 812|22 asked|Autumn", text_of(tables))
