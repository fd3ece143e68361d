"""The site for staff, read as files. tests/external walks it in a browser."""

import csv
import html
import io
import re
from urllib.parse import unquote
from xml.dom import minidom

import pytest
from support.documents import words
from support.sessions import OPEN
from support.workspaces import FORMULA, MARKUP


@pytest.fixture(scope="module")
def written(shared, treated):
    def build(site):
        treated.copy(site.root)
        more = f"eased,Big,c1,2025-11-20,20,2\nlone,{FORMULA},c9,2025-12-20,9,1\n"
        site.write("inbox/more.csv", OPEN.partition("\n")[0] + "\n" + more)
        site.add_settings("report: {site: true}\ncompare_by: [clinician]")
        assert "Site, for staff only" in site.ok("refresh")

    return shared("site", build)


def folder_of(site, name):
    (folder,) = site.root.glob(f"private/site/services/{name}-*")
    return folder


def saved(page, ending):
    links = re.findall(rf'download="[^"]*\.{ending}" href="data:[^,]*,(.*?)"', page)
    return [unquote(html.unescape(link)) for link in links]


def table_in(page, first_heading):
    tables = [list(csv.DictReader(io.StringIO(x.lstrip("\ufeff")))) for x in saved(page, "csv")]
    return next(rows for rows in tables if first_heading in rows[0])


def test_each_services_folder_is_whole_private_and_its_own(written):
    folders = list(written.root.glob("private/site/services/*"))
    assert len(folders) == 4
    for folder in folders:
        assert "private" in (folder / "PRIVATE.txt").read_text()
        for path in folder.glob("*.html"):
            page = path.read_text()
            links = re.findall('href="(?!data:)(.*?)"', page)
            assert all("/" not in link and (folder / link).exists() for link in links)
            assert re.search("Private, for staff|holds personal data", page) and "<img" not in page
            assert path.stat().st_mode & 0o077 == folder.stat().st_mode & 0o077 == 0
    middle = " ".join(words(path.read_text()) for path in folder_of(written, "middle").glob("*"))
    assert "Big" not in middle and "unasked" not in middle


def test_a_clients_page_agrees_with_the_caseload_and_has_earlier_risk_answers(written):
    pages = {
        html.unescape(re.search('data-person="(.*?)"', page)[1]): page
        for page in (path.read_text() for path in folder_of(written, "big").glob("client-*"))
    }
    alerts = written.rows("select person_id, alert, reason from caseload where service = 'Big'")
    assert MARKUP in pages and set(pages) == {row[0] for row in alerts}
    for person, alert, reason in alerts:
        assert f'data-alert="{alert}"' in pages[person] and (reason or "") in words(pages[person])
    assert [(x["When"], x["Answer"], x["Now"]) for x in table_in(pages["eased"], "Question")] == [
        ("1 December 2025", "3", "answered again since"),
        ("20 November 2025", "2", "answered again since"),
    ]


def test_every_table_saves_as_numbers_and_every_chart_as_a_picture(written):
    for path in written.root.glob("private/site/**/*.html"):
        page = path.read_text()
        assert page.count("<table") == len(saved(page, "csv")) and "\N{MINUS SIGN}" not in page
        pictures = [minidom.parseString(svg).documentElement for svg in saved(page, "svg")]
        assert [x.namespaceURI[-3:] for x in pictures] == ["svg"] * page.count("<svg")
    rows = table_in((written.root / "private/site/index.html").read_text(), "Two scores")
    assert rows[0]["Service"] == "'" + FORMULA
    change = written.rows(
        "select abs(mean_change) from service_outcomes where service = 'Big' and period = 'all'"
    )
    assert (pytest.approx(abs(float(rows[1]["Change"])), abs=1e-6),) in change


@pytest.mark.slow
def test_a_folders_permissions_last_and_old_pages_go(written, tmp_path):
    site = written.copy(tmp_path / "site")
    folder_of(site, "middle").chmod(0o750)
    stale = folder_of(site, "big") / "client-gone.html"
    stale.write_bytes((stale.parent / "caseload.html").read_bytes())
    site.ok("site")
    assert {path.stat().st_mode & 0o077 for path in folder_of(site, "middle").iterdir()} == {0o40}
    assert not stale.exists()
    assert "holds other files" in site.refused("site", "-o", site.root)
    assert "not safe to publish" in site.refused("export", site.root / "private", "--public")


@pytest.mark.slow
def test_forgetting_reaches_every_site(treated, tmp_path):
    site = treated.copy(tmp_path / "site")
    site.ok("site"), site.ok("site", "--output", tmp_path / "elsewhere")
    site.ok("forget", "unasked", "--yes")
    for root in (site.root / "private", tmp_path / "elsewhere"):
        files = list(filter(lambda path: path.is_file(), root.rglob("*")))
        assert not [path for path in files if "unasked" in path.name + path.read_text()]
        assert any('data-person="blank"' in x.read_text() for x in root.rglob("caseload.html"))


def test_with_no_services_the_site_is_one_folder(by_hand, tmp_path):
    by_hand.copy(tmp_path / "site").ok("site", "-o", tmp_path / "out")
    assert 'href="caseload.html"' in (tmp_path / "out/index.html").read_text()
    assert "No episode is open" in (tmp_path / "out/caseload.html").read_text()
