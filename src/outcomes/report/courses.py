"""What the report says of courses of treatment: each standard's rates, activity and warnings."""

from dataclasses import dataclass

from outcomes.report.marts import Marts, Row
from outcomes.report.tables import Cell, Table, cell, number_cell, share, table_of
from outcomes.report.wording import about, day, listed, people, percent, sentence

_MOST_REASONS = 8
_WARNINGS = {
    "long_gaps": "some people came back after a long gap, and their courses are counted as one",
    "many_recent_starters": "many people began only lately, and may still be in treatment",
    "moves_between_services": "some people moved service, and the first is credited with them",
    "endings_arrive_late": "endings reach the records long after they happen",
    "open_but_long_silent": "many open episodes have long been silent, and may have ended",
}
_ACTIVITY = [
    ("Referred", "n_referred", ","),
    ("Days to first assessment", "median_days_to_first", ",g"),
    ("In treatment", "n_in_treatment", ","),
    ("Still there at the end", "n_in_treatment_at_end", ","),
    ("Ended", "n_ended", ","),
    ("Lapsed", "n_lapsed", ","),
    ("Sessions", "median_sessions", ",g"),
]
_PAGE_FILTER = "period = $2 and (service = $1 or $1 is null) order by level, service"


@dataclass(frozen=True)
class Section:
    sentences: list[str]
    table: Table


def standards_of(marts: Marts) -> list[Section]:
    """Returns a section on the finished courses for each standard that defines `measures`."""
    rows = marts.rows(
        f"select * from shown_standard_rates where {_PAGE_FILTER}, standard",
        marts.service,
        marts.period,
    )
    return [
        Section(
            _describe_rates(row),
            table_of(
                f"{row['name']}, by service",
                [
                    _cells(other)
                    for other in rows
                    if other["standard"] == row["standard"] and other is not row
                ],
            ),
        )
        for row in rows
        if row["service"] == marts.service
    ]


def _cells(row: Row) -> dict[str, Cell | str]:
    is_rated = row["n_finished"] != 0 and row["status_code"] != "no_threshold"
    return {
        "Service": row["service"],
        "Ended": cell(row, "n_finished"),
        "Open": cell(row, "n_open"),
        "Two scores": share(row, "paired_rate", row["n_finished"] != 0),
        "Recovered": share(row, "recovery_rate", row["n_eligible"] != 0),
        "Reliably so": share(row, "reliable_recovery_rate", is_rated and row["n_eligible"] != 0),
        "Improved": share(row, "improvement_rate", is_rated),
    }


def _describe_rates(row: Row) -> list[str]:
    rules = f"By the rules of {row['name']}"
    if not row["n_finished"]:
        return [f"{rules} there are no rates to show: {row['status']}."]
    sentences = [f"{rules}, {people(row, 'n_finished')} ended a course, planned or not."]
    if row["recovery_rate"] is not None:
        sentences.append(
            f"Leaving out those who began on the well side, {percent(row['recovery_rate'])} "
            f"recovered (95% interval {percent(row['recovery_rate_low'])} to "
            f"{percent(row['recovery_rate_high'])})."
        )
    if row["improvement_rate"] is not None:
        sentences.append(
            f"Of all who ended one, {percent(row['improvement_rate'])} improved reliably."
        )
    if row["paired_rate"] != 1:
        sentences.append(
            "Anyone without two scores on every measure is taken not to have recovered."
        )
    if row["n_open"]:
        waiting = f"{about(row, 'n_open')} more are waiting or in treatment, and are not counted."
        sentences.append(sentence(waiting))
    if row["status_code"] == "not_covered":
        sentences.append(f"The official figures may differ, since {row['status']}.")
    return sentences


def activity_of(marts: Marts) -> Section | None:
    """Returns the section on referrals and endings, or None if the data record neither.

    It covers only the services whose data say how episodes begin or end.
    """
    rows = marts.rows(
        "select * from shown_service_activity "
        "where greatest(n_referred, n_open, n_ended, n_lapsed, n_in_treatment_at_end) > 0 "
        f"and {_PAGE_FILTER}",
        marts.service,
        marts.period,
    )
    # Drop the total if some episodes' state is unknown. They would count in its median of sessions,
    # and in none of its other figures.
    rows = [row for row in rows if row["service"] or not row["n_unknown"] or len(rows) == 1]
    if not rows:
        return None
    reasons = marts.rows(
        "select * from shown_episode_endings where service is not distinct from ? and period = ? "
        "order by n_episodes desc, end_reason",
        marts.service,
        marts.period,
    )
    endings = "; ".join(
        f"{reason['end_reason']}, {reason['n_episodes']:,}" for reason in reasons[:_MOST_REASONS]
    )
    note = (
        f"As of {day(rows[0]['as_of'])}. Days and sessions are medians. A lapsed course has no end "
        "date, and has long been silent."
    )
    table = table_of(
        "Referrals and endings",
        [
            {"Service": row["service"] or "All services"}
            | {heading: number_cell(row[name], spec) for heading, name, spec in _ACTIVITY}
            for row in rows
        ],
        note if marts.is_exact else f"{note} A dash stands for too few people to show.",
    )
    return Section([f"How courses ended: {endings}."] if endings else [], table)


def load_warnings_of(marts: Marts) -> list[str]:
    return marts.column("select message from load_warnings order by issue desc, subject")


def warnings_of(marts: Marts) -> list[str]:
    """Returns the warnings about the data with which the report opens."""
    rows = marts.rows(
        "select issue, setting, withholds_verdict, list(service order by service) as services, "
        "max(try_cast(proposed as integer)) as proposed from episode_warnings "
        "where service = $1 or $1 is null group by all order by issue",
        marts.service,
    )
    warnings = load_warnings_of(marts) + _switch_warnings(marts)
    for row in rows:
        whom = "these services" if len(row["services"]) > 1 else "this service"
        if row["withholds_verdict"]:
            remedy = (
                f"The rates may mislead, and no verdict is given on {whom}, until "
                f"{row['setting']} is set in outcomes.yml."
            )
        else:
            remedy = (
                "The latest rates of staying and completing may look too good. Set "
                f"{row['setting']} to {row['proposed']} in outcomes.yml, so that they wait."
            )
        warnings.append(f"{_at_services(row['services'])}, {_WARNINGS[row['issue']]}. {remedy}")
    return warnings


def _switch_warnings(marts: Marts) -> list[str]:
    """Returns a warning for each pair of instruments that clients switched between in treatment."""
    rows = marts.rows(
        """
        with names as (select instrument, short_name from scales where is_main)
        select list(service order by service) as services, link,
            earlier.short_name as earlier, later.short_name as later
        from measure_switches
        inner join names as earlier on from_instrument = earlier.instrument
        inner join names as later on to_instrument = later.instrument
        where (service = $1 or $1 is null) and coalesce(month <= $2, true)
        group by all order by all
        """,
        marts.service,
        marts.span.last,
    )
    return [
        f"{_at_services(row['services'])}, clients switched from the {row['earlier']} to the "
        f"{row['later']} during treatment, so the figures on each alone understate their change. "
        + (
            "Quote those on the link of the two, which covers whole courses."
            if row["link"]
            else "A link of the two would cover whole courses. It needs an entry under links in "
            "outcomes.yml, and answers to both forms' items or their parameters."
        )
        for row in rows
    ]


def _at_services(services: list[str]) -> str:
    return "Here" if services == ["(no service)"] else f"At {listed(services)}"


def drift_warnings_of(marts: Marts) -> list[str]:
    """Returns a warning for each scale whose model of expected progress no longer fits."""
    rows = marts.rows(
        "select * from progress_accuracy inner join scales using (instrument, scale) "
        "where has_drifted and session is null and stands_alone order by model_id"
    )
    return [
        f"The expected range on the {row['short_name']} no longer fits: {row['live_status']}. "
        f"Renew it with: outcomes calibrate {row['instrument']}.{row['scale']} --progress"
        for row in rows
    ]
