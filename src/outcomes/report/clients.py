"""The private pages: a caseload, and the page of a single client."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import groupby
from operator import itemgetter
from pathlib import Path

from outcomes.errors import UserError, did_you_mean
from outcomes.report.caseloads import Caseload, services_of
from outcomes.report.courses import drift_warnings_of, load_warnings_of
from outcomes.report.histories import describe_scores, describe_state
from outcomes.report.marts import Marts, Row
from outcomes.report.names import spellings_of
from outcomes.report.pages import private_path, write_page
from outcomes.report.path_chart import PathChart
from outcomes.report.risks import RECENT_DAYS, is_old
from outcomes.report.tables import NOT_APPLICABLE, Cell, Table, number_cell, table_of
from outcomes.report.wording import day, label
from outcomes.serve.query import connect
from outcomes.workspace import Workspace

# A score with an occasion but no date is sorted after the earlier occasions of its episode. If none
# of those has a date either, it is sorted at the episode's start.
_SCORES = """
select scores.person_id, scores.episode_id, scores.service, scores.instrument, scores.scale,
    scores.date, scores.occasion, scores.occasion_number, scores.score, scores.band,
    scores.own_cutoff as cutoff, scales.instrument_name, scales.short_name, scales.higher_is,
    scales.is_whole, scales.lowest_score, scales.highest_score,
    progress.status, progress.expected, progress.expected_low, progress.expected_high,
    changes.baseline_score, changes.reliable_change, n_started, n_all_cases,
    scores.counts_for_change and scores.occasion = changes.baseline_occasion as starts_change,
    scores.counts_for_change and scores.occasion = changes.last_occasion as ends_change,
    case
        when scores.is_after_death then 'after_death'
        when episodes.episode is null then 'unplaced'
        when not scores.is_in_treatment then 'after'
        when scores.date < episodes.treatment_start then 'before'
        else 'treatment'
    end as stage
from scores
inner join scales using (instrument, scale)
left join progress using (assessment_id, instrument, scale)
left join episodes on scores.episode_id = episodes.episode_id
left join person_change as changes
    on scores.episode_id = changes.episode_id
    and scores.instrument = changes.instrument and scores.scale = changes.scale
left join (select * from service_outcomes where period = 'all') as outcomes
    on scores.instrument = outcomes.instrument and scores.scale = outcomes.scale
    and scores.service is not distinct from outcomes.service
where scales.stands_alone and scores.score is not null
    and scores.person_id in (select unnest(?::text[]))
order by scores.person_id, scores.instrument desc, scales.position,
    coalesce(scores.date, case when scores.occasion_number is not null then max(scores.date) over (
        partition by scores.episode_id, scores.instrument, scores.scale
        order by scores.occasion_number nulls last
    ) end, episodes.started_on, episodes.referral_date, episodes.end_date) nulls first,
    try_cast(scores.episode as bigint), scores.episode,
    scores.occasion_number nulls first, scores.assessment_id
"""
_EPISODES = """
select episodes.*, alert, reason from episodes left join caseload using (person_id, episode)
where person_id in (select unnest(?::text[]))
order by coalesce(started_on, episodes.first_date, referral_date) desc nulls last, episode desc
"""
_ANSWERS = """
select risk_answers.*, short_name, label from risk_answers
left join items using (instrument, item) left join (from scales where is_main) using (instrument)
where person_id in (select unnest(?::text[])) order by date desc nulls first, file, line
"""
_RISK_ITEMS = """
select short_name, label, item from items inner join scales using (instrument)
where is_main and risk_from is not null and item in (
    select item from responses where response is not null union select item from risk_answers
)
order by all
"""
_scale_of = itemgetter("instrument", "scale")


@dataclass(frozen=True)
class Course:
    """This is an open episode, with a chart of each of its scales."""

    row: Row
    charts: list[PathChart]


@dataclass(frozen=True)
class AtRisk:
    """This is a person whose risk answers need attention, with any open episodes of theirs."""

    person: str
    answers: list[Row]
    courses: list[Course]
    last_ending: str
    """This says how their latest episode ended."""


class Clients:
    """This holds what the private pages show of a list of people, read in a few queries."""

    def __init__(self, marts: Marts, persons: list[str]) -> None:
        self._marts = marts
        self._scores = _by_person(marts.rows(_SCORES, persons))
        self._episodes = _by_person(marts.rows(_EPISODES, persons))
        self._answers = _by_person(marts.rows(_ANSWERS, persons))
        self._warnings = load_warnings_of(marts) + drift_warnings_of(marts)
        self._risk_items = marts.rows(_RISK_ITEMS)

    def has(self, person: str) -> bool:
        return bool(self._episodes[person] or self._answers[person] or self._scores[person])

    def caseload_page(
        self, caseload: Caseload, scope: str, links: Mapping[str, str] | None = None
    ) -> dict[str, object]:
        """Returns the variables for caseload.html.

        `links` gives the address of each client's page.
        """
        at_risk = [self._at_risk(caseload, person) for person in caseload.risks]
        return {
            "marts": self._marts,
            "scope": scope,
            "caseload": caseload,
            "links": links or {},
            "at_risk": [client for client in at_risk if not is_old(client.answers)],
            "older_at_risk": [client for client in at_risk if is_old(client.answers)],
            "recent_days": RECENT_DAYS,
            "courses": list(map(self._course, caseload.episodes)),
            "reviews_due": _reviews_table(caseload.reviews_due, links or {}),
            "warnings": self._warnings,
            "risk_items": self._risk_items,
        }

    def _at_risk(self, caseload: Caseload, person: str) -> AtRisk:
        courses = list(map(self._course, caseload.open_while_at_risk[person]))
        episodes = self._episodes[person]
        ending = describe_state(episodes[0]) if episodes else "in no episode"
        return AtRisk(person, caseload.risks[person], courses, ending)

    def _course(self, row: Row) -> Course:
        scores = self._scores[row["person_id"]]
        in_episode = [score for score in scores if score["episode_id"] == row["episode_id"]]
        return Course(row, [PathChart(list(rows)) for _, rows in groupby(in_episode, _scale_of)])

    def person_page(self, person: str, service: str | None = None) -> dict[str, object]:
        """Returns the variables for person.html.

        With a `service`, the page leaves out what happened at other services. It never leaves out a
        risk answer that no later answer has replaced.
        """

        def is_here(row: Row) -> bool:
            return service is None or row["service"] in (None, service)

        answers = [row for row in self._answers[person] if row["is_standing"] or is_here(row)]
        episodes = [
            row
            for row in self._episodes[person]
            if service is None or service in services_of(row) or row["alert"] == "risk"
        ]
        shown_episodes = {row["episode_id"] for row in episodes}
        ends = sorted({row["end_date"] for row in episodes if row["end_date"]})
        scales = []
        for _, group in groupby(self._scores[person], _scale_of):
            all_scores = list(group)
            shown_scores = [
                row
                for row in all_scores
                if row["episode_id"] in shown_episodes
                or (row["stage"] == "unplaced" and is_here(row))
            ]
            if shown_scores:
                chart = PathChart(shown_scores, ends)
                shows_every_score = len(shown_scores) == len(all_scores)
                scales.append((chart, describe_scores(chart, shows_every_score)))
        return {
            "marts": self._marts,
            "person": person,
            "has_died": any(row["has_died"] for row in self._episodes[person]),
            "risks": [row for row in answers if row["needs_attention"]],
            "answers": _answers_table(answers),
            "alerts": [row for row in episodes if row["alert"]],
            "episodes": _episodes_table(episodes),
            "scales": scales,
        }


def _by_person(rows: list[Row]) -> dict[str, list[Row]]:
    found = defaultdict(list)
    for row in rows:
        found[row["person_id"]].append(row)
    return found


def _reviews_table(rows: list[Row], links: Mapping[str, str]) -> Table:
    cells: list[dict[str, Cell | str]] = []
    for row in rows:
        forms, left = row["instruments"], row["ended_on"] and f"left on {day(row['ended_on'])}"
        cells.append(
            {
                "Person": Cell(row["person_id"], link=links.get(row["person_id"])),
                "Review": label(row["review"]),
                "Closes": day(row["closes_on"]),
                "Forms": ", ".join(forms) if len(forms) < 3 else f"{len(forms)} forms",
                "Where": " · ".join(filter(None, (row["service"], row["clinician"], left))),
            }
        )
    note = "People who have left treatment are still due their review."
    return table_of("Reviews, the soonest to close first", cells, note)


def _episodes_table(rows: list[Row]) -> Table:
    cells: list[dict[str, Cell | str]] = [
        {
            "Episode": row["episode"],
            "Service": row["service"] or NOT_APPLICABLE,
            "Referred": day(row["referral_date"]) or NOT_APPLICABLE,
            "Started": day(row["started_on"]) or NOT_APPLICABLE,
            "How it stands": describe_state(row),
        }
        for row in rows
    ]
    return table_of("Episodes, the newest first", cells)


def _answer_status(row: Row) -> Cell:
    if row["needs_attention"]:
        return Cell("stands", direction="worse")
    return Cell("their last answer" if row["is_standing"] else "answered again since")


def _answers_table(rows: list[Row]) -> Table:
    cells: list[dict[str, Cell | str]] = [
        {
            "When": day(row["date"]) or label(row["occasion"] or "no date"),
            "Where": row["service"] or NOT_APPLICABLE,
            "Question": f"{row['short_name']}, {row['label'] or row['item']}",
            "Answer": number_cell(row["response"], "g"),
            "Now": _answer_status(row),
        }
        for row in rows
    ]
    return table_of("Risk answers, the newest first", cells)


def write_caseload(
    workspace: Workspace,
    clinician: str | None = None,
    service: str | None = None,
    path: Path | None = None,
) -> Path:
    with connect(workspace, ours=True) as connection:
        marts = Marts(connection)
        caseload = Caseload.read(marts)
        if clinician is not None:
            caseload = caseload.of(min(_known_spellings(marts, "clinician", clinician)))
        if service is not None:
            caseload = caseload.at(_known_spellings(marts, "service", service))
        scope = " · ".join(filter(None, (clinician, service))) or "Everyone"
        page = Clients(marts, caseload.persons).caseload_page(caseload, scope)
        path = path or private_path(workspace, "caseload", clinician, service)
        return write_page(workspace, "caseload.html", path, page)


def _known_spellings(marts: Marts, column: str, wanted: str) -> set[str]:
    """Returns how the marts spell a name that the user typed. `column` is service or clinician."""
    moved_to = "union select last_service from episodes" if column == "service" else ""
    sql = f"select {column} from episodes union select {column} from risk_answers {moved_to}"
    known = sorted(filter(None, marts.column(sql)))
    if not (spellings := spellings_of(wanted, known)):
        remedy = (
            f"Use one of: {', '.join(known[:40])}."
            if known
            else f"Name its column, as in `columns: {{{column}: HEADER}}`."
        )
        raise UserError(f"There is no {column} '{wanted}'.{did_you_mean(wanted, known)} {remedy}")
    return spellings


def write_person(workspace: Workspace, person: str, path: Path | None = None) -> Path:
    with connect(workspace, ours=True) as connection:
        clients = Clients(Marts(connection), [person])
        if not clients.has(person):
            raise UserError(
                f"No episode has the person_id '{person}'. Give it exactly: 007 is not 7. "
                "`outcomes explain` shows what became of a person's rows."
            )
        path = path or private_path(workspace, "person", person)
        return write_page(workspace, "person.html", path, clients.person_page(person))
