"""What each command in the docs must do, on a copy of the clinic or on the README's export.

A check takes the workspace and what the command printed, and tells whether all is well.
"""

import json
import re
import shlex
import zipfile

import polars as pl
import yaml

from outcomes.instruments import builtin_instruments
from support.documents import ROOT, words
from support.site import Site


def table(out):
    """The rows of a printed table, as lists of cells, without its headers and its count."""
    return [re.split(r" {2,}", line.strip()) for line in out.splitlines()[2:] if line[:1] != "("]


def prints(*phrases):
    return lambda site, out: all(phrase in out for phrase in phrases)


def gives(sql, *rows):
    return lambda site, out: site.rows(sql) == list(rows)


def writes_page(pattern, *phrases, without=()):
    def check(site, out):
        (path,) = site.root.glob(pattern)
        text = words(path.read_text("utf-8"))
        has_phrases = all(phrase in text for phrase in phrases)
        return str(path) in out and has_phrases and not any(each in text for each in without)

    return check


def unzipped(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name).decode() for name in archive.namelist()}


def sheets(path):
    return {name: text for name, text in unzipped(path).items() if name.startswith("xl/")}


def bundles(site, warehouse):
    return f"duckdb:///{warehouse}" in "".join(unzipped(site.root / "superset.zip").values())


def names_in(folder, pattern):
    return {path.stem for path in folder.glob(pattern)}


def exports_every_mart(site, out):
    folder, marts = site.root / "exports/bi", site.marts()
    sizes = {name: len(pl.read_parquet(folder / f"{name}.parquet")) for name in marts}
    return sizes == {name: len(mart) for name, mart in marts.items()}


def exports_the_public_marts_alone(site, out):
    listed = re.findall(r"`(\w+)`\** \| public", (ROOT / "docs/marts.md").read_text("utf-8"))
    return names_in(site.root / "exports/csv", "*.csv") == set(listed)


def exports_one_service(site, out):
    folder, given = site.root / "exports/north", pl.read_csv(site.root / "inbox/first.csv")
    people = set(pl.read_parquet(folder / "scores.parquet")["person_id"])
    is_north = people == set(given.filter(service="North")["person_id"])
    return is_north and "comparisons" not in names_in(folder, "*.parquet")


def exports_each_persons_change(site, out):
    exported = pl.read_csv(site.root / "changes.csv", schema_overrides={"person_id": pl.String})
    return sorted(exported.filter(person_id="007")["change"]) == [7 - 18, 5 - 15]


def lists_every_instrument(site, out):
    return set(builtin_instruments()) <= {row[0] for row in table(out)}


def prints_the_phq9(site, out):
    total = yaml.safe_load(out)["scales"]["total"]
    return (total["cutoff"], total["reliable_change"]) == (10, 6)


def prints_the_national_rules(site, out):
    measures = yaml.safe_load(out)["measures"].values()
    rules = {
        each["scale"]: (each["cutoff"], each["reliable_change"]) for m in measures for each in m
    }
    return rules == {"phq9.total": (10, 6), "gad7.total": (8, 4), "pcl5.total": (32, 10)}


def prints_each_services_mean(site, out):
    means = site.frame("scores").group_by("service").agg(pl.mean("score").round(4))
    return {service: float(mean) for service, mean in table(out)} == dict(means.rows())


def prints_three_scores(site, out):
    rows = [(row["person_id"], row["score"]) for row in json.loads(out)]
    return len(rows) == 3 and set(rows) <= set(site.rows("select person_id, score from scores"))


def explains_each_total(site, out):
    forms = pl.read_csv(site.root / "inbox/first.csv").with_row_index("line", offset=2)
    own = forms.filter(person_id="P0001").select("line", pl.sum_horizontal("^phq9_.*$"))
    shown = re.findall(r"first.csv, line (\d+).*?total: (\d+)", out, re.S)
    return [(int(line), int(total)) for line, total in shown] == own.rows()


def forgets_the_person(site, out):
    in_marts = site.value("select count(*) from scores where person_id = 'P0001'")
    return in_marts == 0 and "P0001" not in (site.root / "inbox/first.csv").read_text()


def is_up_to_date(site, out):
    return json.loads(site.ok("status", "--json"))["is_up_to_date"]


def reports_the_one_load(site, out):
    n_rows = len(pl.read_csv(site.root / "inbox/first.csv"))
    loads = [(load["file"], load["n_rows"]) for load in json.loads(out)["loads"]]
    return loads == [("first.csv", n_rows)]


ACTIVE_VERSION = "select version from calibrations where name = 'phq9.total' and is_active"
ANSWER = "select person_id, response from responses where item = 'gad7_1'"
MAIN_MARTS = re.findall(r"\*\*`(\w+)`\*\*", (ROOT / "docs/marts.md").read_text("utf-8"))
"""These are the marts that the page gives in bold."""


def lists_the_main_marts_that_have_rows(folder):
    def check(site, out):
        marts = Site(site.root / folder).marts()
        first = {line.split()[0] for line in out.partition("\n\n")[0].splitlines()[3:]}
        n_empty = sum(mart.is_empty() for mart in marts.values())
        is_folded = f"--all: {n_empty} marts." in out
        return is_folded and first == {name for name in MAIN_MARTS if len(marts[name])}

    return check


def compares_services(sql):
    """The command must give each service the number of people that this query does."""
    return lambda site, out: (
        [(x[0], int(x[1])) for x in table(out)]
        == site.rows(
            f"select service, count(*) from person_change where instrument = 'phq9' and {sql} "
            "group by 1 order by 1"
        )
    )


CHECKS = {
    "outcomes start export.csv --yes": gives(
        "select person_id, change from person_change "
        "where instrument = 'phq9' and person_id like '00_' order by 1",
        ("007", 7 - 18),
        ("008", 12 - 14),
    ),
    "outcomes instruments": lists_every_instrument,
    "outcomes instruments phq9": prints_the_phq9,
    "outcomes standards": prints("substance_use", "depression_remission", "nhs_talking_therapies"),
    "outcomes standards nhs_talking_therapies": prints_the_national_rules,
    # Loading and building
    "outcomes load --check answers.csv": lambda site, out: (
        "item gad7_1 of gad7" in out and "answers.csv" not in site.ok("status")
    ),
    "outcomes load answers.csv": prints("1 assessments, 0 rows set aside"),
    "outcomes accept answers.csv": gives(ANSWER, ("007", 3)),
    "outcomes refresh": is_up_to_date,
    "outcomes refresh --json": lambda site, out: json.loads(out)["status"] == "unchanged",
    "outcomes status": prints("up to date", "first.csv", "export.csv", "answers.csv"),
    "outcomes status --json": reports_the_one_load,
    "outcomes check": lambda site, out: out == "",
    "outcomes keep answers.csv": prints("Keeping answers.csv as it was read"),
    "outcomes withdraw answers.csv": gives(ANSWER),
    "outcomes calibrate phq9.total": gives(ACTIVE_VERSION, (2,)),
    "outcomes calibrate phq9.total --activate 1": gives(ACTIVE_VERSION, (1,)),
    "outcomes forget P0001 --yes --clean": forgets_the_person,
    # Reading
    "outcomes marts": lists_the_main_marts_that_have_rows(""),
    "outcomes marts scores": lambda site, out: all(
        f"\n{name} " in out for name in site.frame("scores").columns
    ),
    "outcomes query 'select service, avg(score) from scores group by service'": (
        prints_each_services_mean
    ),
    "outcomes query --file question.sql --format csv": lambda site, out: out.split() == ["1", "1"],
    "outcomes query --dialect tsql --format json 'select top 3 person_id, score from scores'": (
        prints_three_scores
    ),
    "outcomes query 'select issue, instrument, n, example, advice from data_quality'": prints(
        "(0 rows)"
    ),
    "outcomes compare phq9.total --by service": compares_services("n_scored > 1"),
    shlex.join(
        [
            *["outcomes", "compare", "phq9.total.recovered", "--by", "service", "--where"],
            "baseline >= 15 and known_on >= '2025-01-01'",
        ]
    ): compares_services("n_scored > 1 and baseline_score >= 15 and ended_on >= '2025-01-01'"),
    "outcomes explain P0001": explains_each_total,
    # Pages
    "outcomes site": writes_page("private/site/index.html", "North", "South"),
    "outcomes report": writes_page("report.html", "PHQ-9", "South", without=["P0001"]),
    "outcomes report --exact": writes_page("private/report.html", "PHQ-9", "South"),
    "outcomes report --service North --period 2025-Q2 --output north.html": writes_page(
        "north.html", "North", "2025-Q2"
    ),
    "outcomes report --from 2025-02 --to 2025-07 --output half.html": writes_page(
        "half.html", "February 2025", "July 2025"
    ),
    "outcomes report --caseload": writes_page("private/caseload.html", "item 9", "personal data"),
    "outcomes report --person P0001": writes_page(
        "private/person-*.html", "P0001", "PHQ-9", without=["P0002"]
    ),
    # Exports
    "outcomes dashboard": lambda site, out: bundles(site, site.warehouse),
    "outcomes dashboard /data/warehouse.duckdb": lambda site, out: bundles(
        site, "/data/warehouse.duckdb"
    ),
    "outcomes dashboard --counts-only": lambda site, out: (
        "person_id" not in "".join(unzipped(site.root / "superset.zip").values())
    ),
    "outcomes export exports/bi": exports_every_mart,
    "outcomes export exports/csv --format csv --public": exports_the_public_marts_alone,
    "outcomes export exports/north --service North": exports_one_service,
    "outcomes export board.xlsx --mart service_outcomes_public": lambda site, out: (
        'name="service_outcomes_public"' in sheets(site.root / "board.xlsx")["xl/workbook.xml"]
    ),
    "outcomes export changes.csv --mart person_change": exports_each_persons_change,
    # Returns
    "outcomes returns save 2025-Q1 --period 2025-Q1": gives(
        "select distinct name, indicator, period from returns", ("2025-Q1", "kept", "2025-Q1")
    ),
    "outcomes returns save spring --from 2025-04-01 --to 2025-06-30": gives(
        "select distinct period, has_moved from returns where name = 'spring'",
        ("2025-04-01 to 2025-06-30", False),
    ),
    "outcomes returns write 2025-Q1 --output copy.xlsx": lambda site, out: (
        sheets(site.root / "copy.xlsx") == sheets(site.root / "returns/2025-Q1.xlsx")
    ),
    "outcomes returns compare 2025-Q1": prints("Nothing in the return 2025-Q1 has moved"),
    "outcomes returns list": lambda site, out: (
        [row[0] for row in table(out)] == sorted(names_in(site.root, "returns/*.xlsx"))
    ),
    # A first file, which is the README's
    "outcomes start export.csv -w clinic": prints(
        "person_id: Client No", "date: Appointment Date", "not stored: Name", "5 rows"
    ),
    "outcomes refresh -w clinic": prints("up to date"),
    "outcomes report -w clinic": writes_page("clinic/report.html", without=["Example", "007"]),
    "outcomes explain 007 -w clinic": lambda site, out: (
        set(re.findall(r"export.csv, line (\d+).*?total: (\d+)", out, re.S))
        == {("2", "18"), ("2", "15"), ("4", "12"), ("4", "9"), ("5", "7"), ("5", "5")}
    ),
    "outcomes query -w clinic 'select issue, n, example, advice from data_quality'": prints(
        "(0 rows)"
    ),
    "outcomes marts -w clinic": lists_the_main_marts_that_have_rows("clinic"),
    "outcomes query -w clinic 'select person_id, episode, instrument, baseline_score, last_score "
    "from person_change order by all'": lambda site, out: (
        table(out)
        == [
            ["007", "1", "gad7", "15", "5"],
            ["007", "1", "phq9", "18", "7"],
            ["008", "1", "gad7", "11"],
            ["008", "1", "phq9", "14"],
            ["008", "2", "phq9", "12"],
        ]
    ),
}
