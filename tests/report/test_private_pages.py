import re

import pytest
from support.documents import words
from support.workspaces import MARKUP

from outcomes.store.pages import persons_on


def written(site, *options):
    return site.root / re.search(r"private/\S+html", site.ok("report", *options))[0]


def test_the_caseload_puts_risk_first_and_says_what_it_is(treated, tmp_path):
    site = treated.copy(tmp_path / "site")
    path = written(site, "--caseload")
    content = path.read_text()
    text = words(content)
    places = [text.index(name) for name in ("blank", "\n     worse", "away", "eased")]
    assert places == sorted(places) and content.count("<svg") == 6 and "<img" not in content
    for said in ("personal data", "prompt for a conversation", "last refresh", "no safety system"):
        assert said in text
    assert MARKUP in text and path.stat().st_mode & 0o077 == 0
    own = written(site, "--caseload", "--clinician", "c2").read_text()
    assert re.findall('data-person="(.*?)"', own) == ["unasked", "away"]
    assert "Use one of" in site.refused("report", "--clinician", "c3")


def test_the_page_lists_everyone_in_the_mart(demo, tmp_path):
    demo.copy(tmp_path / "site").ok("report", "--caseload", "-o", tmp_path / "c.html")
    listed = re.findall('"client" data-person="(.*?)"', (tmp_path / "c.html").read_text())
    wanted = demo.frame(
        "select person_id from caseload union select person_id from risk_answers where is_standing"
    )
    assert sorted(listed) == sorted(wanted["person_id"])
    due = re.findall('<tr><th scope="row">(.*?)</th>', (tmp_path / "c.html").read_text())
    assert due and set(due) <= set(persons_on(tmp_path / "c.html"))


def test_a_clients_page_shows_them_alone(treated, tmp_path):
    site = treated.copy(tmp_path / "site")
    text = words(written(site, "--person", "worse").read_text())
    assert (
        "The first score was 11, and the latest is 27. That is a real change for the worse" in text
    )
    assert "personal data" in text and "no safety system" in text and "blank" not in text
    assert "<img" not in written(site, "--person", MARKUP).read_text()
    assert "Give it exactly" in site.refused("report", "--person", "Worse")
    assert "--person neither" in site.refused("report", "--person", "worse", "--caseload")


@pytest.mark.slow
def test_the_pages_stay_out_of_what_is_public_and_go_with_a_forgotten_person(treated, tmp_path):
    site = treated.copy(tmp_path / "site")
    pages = [written(site, "--caseload"), written(site, "--person", "unasked"), tmp_path / "p.html"]
    site.ok("report", "--person", "unasked", "-o", pages[-1])
    other = written(site, "--person", "worse")
    site.ok("export", tmp_path / "public", "--public", "--format", "csv")
    assert not any("unasked" in path.read_text() for path in (tmp_path / "public").iterdir())
    for path in (tmp_path / "public/c.html", site.root / "report.html"):
        assert "holds personal data" in site.refused("report", "--caseload", "-o", path)
    assert site.ok("forget", "unasked", "--yes").count("Deleted") == 3
    assert other.exists() and not any(path.exists() for path in pages)
    assert "unasked" not in (site.root / "store/pages.json").read_text()
