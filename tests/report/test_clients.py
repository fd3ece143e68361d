"""What the private pages say of each client is true."""

import html
import re

import pytest
from support.documents import words
from support.services import built

from outcomes.report.clients import Clients
from outcomes.report.marts import Marts
from outcomes.report.names import key_of, spellings_of
from outcomes.serve.query import connect
from outcomes.store.pages import persons_on
from outcomes.workspace import Workspace


@pytest.fixture(scope="module")
def written(shared, odd):
    return shared("odd_site", lambda site: odd.copy(site.root).ok("site"))


def page(site, folder, *options):
    site.ok("report", "-o", folder / "page.html", *options)
    return folder / "page.html"


def said(path):
    return " ".join(words(path.read_text()).split())


def folders(site):
    """Gives each service's folder, by the name that its caseload has."""
    found = {}
    for path in site.root.glob("private/site/services/*/caseload.html"):
        name = re.search('<a href="index.html">(.*?)</a>', path.read_text())[1]
        found[html.unescape(name)] = path.parent
    return found


def test_a_score_after_discharge_is_the_latest_and_the_end_is_marked(written, tmp_path):
    path = page(written, tmp_path, "--person", "relapsed")
    assert (
        "The latest score is 25 (19 May 2025, after treatment). In treatment, the score went from "
        "18 to 2."
    ) in said(path)
    assert "That is better" not in said(path) and path.read_text().count("<circle") == 3
    assert "Treatment ended on 3 March 2025" in said(path)
    assert "completed treatment on 3 March 2025" in said(path)


def test_an_earlier_episodes_last_score_is_not_called_the_latest(written, tmp_path):
    text = said(page(written, tmp_path, "--person", "undated_exit"))
    assert "The first score of this episode was 20, and the latest is 5. That is better" in text
    assert text.count("latest") == 1 and "left, on an unrecorded day (moved away)" in text


def test_every_page_of_the_demo_has_every_score_by_date(demo):
    wanted = demo.rows(
        "select person_id, list(score order by date) from scores "
        "where instrument = 'phq9' and score is not null group by 1"
    )
    with connect(Workspace(demo.root), ours=True) as connection:
        clients = Clients(Marts(connection), [person for person, _ in wanted])
    for person, scores in wanted:
        scales = clients.person_page(person)["scales"]
        ((chart, sentence),) = [x for x in scales if x[0].last["instrument"] == "phq9"]
        assert [row["score"] for row in chart.rows] == scores
        latest = re.search(r"(?:latest is|latest score is|so far:) ([0-9.]*[0-9])", sentence)[1]
        assert float(latest) == round(scores[-1], 1)


def test_the_dead_are_on_no_list_of_people_to_contact(written, tmp_path):
    listed = {x for path in written.root.glob("private/site/**/*.html") for x in persons_on(path)}
    assert "relapsed" in listed and not listed & {"dead", "undated_death", "ghost"}
    text = said(page(written, tmp_path, "--person", "dead"))
    assert "recorded as having died" in text and "died on 16 June 2025" in text
    assert "To talk about first" not in text
    # They are relapsed, all_alerts, mistaken, izmir, nikos, lower and upper.
    assert "7 people have a standing risk answer" in written.run("check", "--signals").out


def test_the_caseload_says_how_an_episode_ended_and_warns_of_a_death_in_doubt(written, tmp_path):
    text = said(page(written, tmp_path, "--caseload"))
    assert "relapsed North · Ann · completed treatment on 3 March 2025" in text
    assert re.search("mistaken .{0,200}recorded as having died, but has later records", text)


def test_a_risk_answer_reaches_its_service_and_clinician_in_any_alphabet(written, tmp_path):
    for service, clinician, person in (("İzmir", "İpek", "izmir"), ("ΝΙΚΟΣ", "ΟΔΟΣ", "nikos")):
        folder = folders(written)[service]
        typed = ["--caseload", "--service", service.lower(), "--clinician", clinician]
        pages = [folder / "caseload.html", *folder.glob("clinician-*")]
        for path in (*pages, page(written, tmp_path, *typed)):
            assert "1 with a risk answer" in said(path) and persons_on(path) == [person]


def test_services_that_differ_by_capitals_keep_their_own_clients(written):
    for service, person in (("Leeds", "lower"), ("LEEDS", "upper")):
        pages = folders(written)[service].glob("*.html")
        assert {name for path in pages for name in persons_on(path)} == {person}


def test_a_typed_name_is_the_one_spelt_so_or_else_any_with_its_letters():
    known = ["Leeds", "LEEDS", "İpek", "ΝΙΚΟΣ"]
    assert spellings_of("Leeds", known) == {"Leeds"}
    assert spellings_of("leeds", known) == {"Leeds", "LEEDS"}
    assert key_of("IPEK") == key_of("İpek") and key_of("νικος") == key_of("ΝΙΚΟΣ")


def test_a_client_at_risk_is_counted_as_not_on_track_and_overdue_too(written):
    folder = folders(written)["North"]
    # Beside all_alerts, placeholder and own_word are overdue.
    assert "1 not on track 3 overdue" in said(folder / "caseload.html")
    # Ann has relapsed and all_alerts at risk, and mistaken, who has no clinician, is everyone's.
    assert "Ann 1 3 1 1 0" in said(folder / "index.html")


def test_undated_scores_follow_the_dates_of_their_episodes(site, tmp_path):
    episodes = "person_id,episode,treatment_start\na,old,2024-01-08\na,new,2025-01-06"
    forms = "person_id,episode,occasion,phq9\na,new,1,12\na,new,2,25\na,old,1,18\na,old,2,2"
    built(site, "", episodes=episodes, forms=forms)
    assert "was 12, and the latest is 25" in said(page(site, tmp_path, "--person", "a"))
