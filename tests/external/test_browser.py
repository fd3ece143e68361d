import pytest
from support.workspaces import MARKUP, phq9_waves

pytestmark = pytest.mark.external

OVERFLOWING = """() => [...document.querySelectorAll('body *:not(svg *), svg text')]
.filter(each => {
    const box = each.getBoundingClientRect();
    const limit = (each.closest('figure') || document.documentElement).getBoundingClientRect();
    return box.width && (box.right > limit.right + 2 || box.left < limit.left - 2);
}).map(each => each.outerHTML.slice(0, 200))"""


def checked_text(browser, path):
    """The page's text, once it has opened cleanly on a phone, a desktop and A4."""
    page, events = browser.new_page(), []
    page.on("console", lambda message: events.append(message.text))
    page.on("pageerror", events.append)
    page.on("dialog", events.append)
    page.on("request", lambda request: events.append(request.url))
    page.goto(path.as_uri())
    page.evaluate("document.querySelectorAll('details').forEach(each => each.open = true)")
    for width, media in ((340, "screen"), (1280, "screen"), (688, "print")):
        page.set_viewport_size({"width": width, "height": 900})
        page.emulate_media(media=media)
        assert page.evaluate(OVERFLOWING) == []
        assert page.evaluate("document.documentElement.scrollWidth") <= width
        assert (
            page.evaluate(
                "Math.max(...[...document.querySelectorAll('figure')].map(f => f.offsetHeight))"
            )
            < 900
        )
    assert events == [path.as_uri()]
    return page.inner_text("body")


def test_the_demo_report(browser, demo):
    assert "Abstinent from opiates at six months" in checked_text(
        browser, demo.root / "report.html"
    )


@pytest.mark.parametrize(("n_services", "n_people"), [(2, 400), (200, 12_000)])
def test_few_services_or_many_with_markup_in_a_name(browser, site, n_services, n_people):
    names = [MARKUP, *(f"Service{'WithAVeryLongName' * 4}{n}" for n in range(1, n_services))]
    rows = phq9_waves(n_people, seed=1, services=names)
    worse = (rows["service"] == MARKUP) & (rows["occasion"] == "post")
    site.write(
        "inbox/a.csv", rows.with_columns(rows[f"phq9_{n}"].set(worse, 3) for n in range(1, 7))
    )
    site.ok("refresh")
    site.ok("report")
    assert f"{MARKUP} did worse than expected" in checked_text(browser, site.root / "report.html")


def test_the_private_pages(browser, demo, treated, tmp_path):
    for number, (site, person) in enumerate([(demo, "T0027"), (treated, MARKUP)]):
        site, path = site.copy(tmp_path / str(number)), tmp_path / "page.html"
        for options in (["--caseload"], ["--person", person]):
            site.ok("report", *options, "-o", path)
            text = checked_text(browser, path)
            assert person in text and "holds personal data" in text
