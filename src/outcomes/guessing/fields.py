"""Guesses which columns hold the date, the occasion, the episode, the service and the arm."""

import re

import polars as pl

from outcomes.guessing import waves
from outcomes.guessing.columns import (
    Column,
    is_fixed_within,
    is_nearly_fixed_within,
    n_combinations,
)
from outcomes.guessing.matches import with_occasion
from outcomes.guessing.proposals import Asker, Option
from outcomes.ingest.dates import needs_order
from outcomes.instruments.definition import name_key
from outcomes.settings.editing import Line

_SUFFIX = "(id|name|code|no|num|number|label|type)?"
NAMES = {
    "occasion": "(assessment|study|measurement|data)?(time|timepoint|tp|wave|visit|avisit|week"
    "|month|day|session|occasion|phase|stage|period|round|event|point|assessment|prepost|followup)s?"
    "(name|no|num|number|label|type)?",
    "episode": f"(episode|referral|spell|course){_SUFFIX}",
    "service": f"(treatment|study)?(service|site|clinic|team|centre|center|hospital|facility"
    f"|agency|organi[sz]ation|programme|program){_SUFFIX}",
    "arm": "(treatment|study|trial|randomi[sz]ed|experimental)?"
    "(arm|treatment|trt|therapy|condition|group|intervention|allocation)",
}
_DATE_OF_OTHER_EVENT = re.compile(
    "birth|dob|brth|born|death|referr|discharg|admi[st]|enrol|consent|regist|export|extract|updat"
    "|modif|next|due|open|clos|onset|diagnos|random"
)
_DATE_OF_ANSWERS = re.compile(
    "assess|visit|appoint|session|contact|complet|submi|interview|survey|timestamp|^date$"
)


def named(columns: list[Column], field: str) -> list[Column]:
    """Returns the columns whose headers are among the usual names for a field."""
    return [column for column in columns if re.fullmatch(NAMES[field], "".join(column.words))]


def _is_short_label(column: Column) -> bool:
    is_personal = column.share(r"@|.{61}|\b(Dr|Mr|Mrs|Ms|Miss)[.]? \p{Lu}") > 0
    return bool(column.n_filled) and not is_personal and not column.holds_dates


def date_candidates(columns: list[Column]) -> list[Column]:
    """Lists the columns of dates, except those such as birth dates that cannot date answers."""
    found = [c for c in columns if not _DATE_OF_OTHER_EVENT.search(_without_wave(c))]
    return [column for column in found if column.holds_dates]


def _without_wave(column: Column) -> str:
    return name_key(with_occasion(column.header, waves.split_wave(column.header)))


def occasion_candidates(columns: list[Column]) -> list[Column]:
    """Lists the columns that could be the occasion, by header or by words such as pre and post."""
    by_name = [c for c in named(columns, "occasion") if not c.share(r"^[0-9]+[:.][0-9:]+")]
    by_values = [
        column
        for column in columns
        if 1 < column.n_distinct < 30
        and all(waves.is_named_wave(label) for label in labels_of(column))
        and not name_key(column.header).endswith("id")
        and any(not re.search("[0-9]", label) for label in labels_of(column))
    ]
    # REDCap's events are recognised by their values, since a join may have renamed their column.
    events = [column for column in columns if column.share("_arm_[0-9]+$") == 1]
    return [c for c in dict.fromkeys([*events, *by_values, *by_name]) if _is_short_label(c)]


def labels_of(column: Column) -> list[str]:
    return [column.labels.get(value, value) for value in column.counts]


def find_dates(
    found: list[Column], person: Column | None, labels: list[str], asker: Asker
) -> tuple[list[Column], list[Line]]:
    """Chooses the columns that date the answers, and returns them with their setting.

    Each wave in `labels` may have a date column of its own.
    """
    keys, by_wave = set(map(name_key, labels)), {}
    for column in found:
        for word in re.finditer(r"(?=([^\W_]+(?:[\W_]?[0-9]+)?))", column.header):
            if name_key(word[1]) in keys:
                by_wave[column] = with_occasion(column.header, word.span(1))
    if by_wave:
        templates = list({name_key(template): template for template in by_wave.values()}.values())
        plain = [c for c in found if c not in by_wave and name_key(c.header) == "date"]
        return [*by_wave, *plain], [Line(("columns", "date"), templates[0], "a date for each wave")]
    # A date of discharge, say, does not date the answers, now that it is known not to be a wave's.
    found = [c for c in found if not _DATE_OF_OTHER_EVENT.search(name_key(c.header))]
    if person and person.n_distinct < person.n_filled:
        found = [column for column in found if not is_fixed_within(column, person)]
    if not found:
        return [], []

    def strength(column: Column) -> int:
        return 1 if _DATE_OF_ANSWERS.search(name_key(column.header)) else 0

    found = sorted(found, key=lambda column: (-strength(column), -column.n_filled))
    rivals = [column for column in found[1:] if _disagree(found[0], column)]
    if rivals:
        options = [Option(f"'{c.header}'", _date_lines([c])) for c in (found[0], *rivals)]
        is_clear = all(strength(column) < strength(found[0]) for column in rivals)
        if choice := asker.ask("which is the date of the answers?", options, is_clear):
            return [rivals[choice - 1]], options[choice].lines
    # Each form may have its own date column, so a column is added if it dates any further rows.
    chosen = [found[0]]
    for column in (c for c in found[1:] if c not in rivals):
        lacking = pl.select(
            pl.all_horizontal(pl.lit(c.cells).is_null() for c in chosen)
        ).to_series()
        if (lacking & column.cells.is_not_null()).any():
            chosen.append(column)
    return chosen, _date_lines(chosen)


def _date_lines(columns: list[Column]) -> list[Line]:
    headers = [column.header for column in columns]
    value = headers if len(headers) > 1 else headers[0]
    return [Line(("columns", "date"), value, "when the answers were given")]


def _disagree(one: Column, other: Column) -> bool:
    """Returns whether two columns give different days on over a fifth of their shared rows."""
    days = [column.cells.str.replace(r"[T ][0-9]{1,2}:.*", "") for column in (one, other)]
    differs = (days[0] != days[1]).drop_nulls()
    return differs.sum() > 0.2 * len(differs)


def is_date_of_wave(column: Column, labels: list[str]) -> bool:
    """Returns whether the column holds dates and its header names one of the waves."""
    return column.holds_dates and bool(set(column.words) & set(map(name_key, labels)))


def date_order_lines(dates: list[Column], asker: Asker, together: bool = False) -> list[Line]:
    """Asks whether the day or the month comes first, if the dates do not show it.

    With `together`, one column that shows the order settles it for all.
    """
    for column in dates:
        cells = pl.concat(source.cells for source in (dates if together else [column]))
        if example := needs_order(cells.drop_nulls().unique(maintain_order=True).to_list()):
            options = [
                Option(f"The {part} comes first", [Line(("date_order",), f"{part}_first")])
                for part in ("day", "month")
            ]
            question = f"is '{example}' in '{column.header}' day first or month first?"
            return asker.lines(question, options)
    return []


def find_occasion(
    found: list[Column], person: Column | None, others: list[Column], has_dates: bool, asker: Asker
) -> Column | None:
    """Chooses the occasion's column. With `others`, it should tell a person's rows apart."""
    if person is None:
        return None
    if person.n_distinct < person.n_filled:
        found = [c for c in found if c.n_distinct == 1 or not is_fixed_within(c, person)]
    else:
        found = [c for c in found if all(map(waves.is_named_wave, labels_of(c)))]
    if has_dates:
        # Appointments differ from person to person, so their dates give a better order.
        found = [
            column
            for column in found
            if column.n_distinct <= 12
            and not re.match("session|appointment|day", name_key(column.header))
            and n_combinations([person, column, *others]) >= 0.95 * person.n_filled
        ]
    if not found:
        return None
    found.sort(key=lambda column: -n_combinations([person, column, *others]))
    best = n_combinations([person, found[0], *others])
    rivals = [
        column
        for column in found[1:]
        if n_combinations([person, column, *others]) == best
        and n_combinations([column, found[0]]) > min(column.n_distinct, found[0].n_distinct)
    ]
    choices = sorted([found[0], *rivals], key=lambda column: column.n_distinct)
    if not rivals:
        return found[0]
    options = [Option(f"'{c.header}'", field_lines("occasion", c)) for c in choices]
    is_clear = choices[0].n_distinct < choices[1].n_distinct
    return choices[asker.ask("which is the occasion?", options, is_clear)]


def find_group(columns: list[Column], field: str, person: Column | None) -> Column | None:
    """Finds the column that holds the episode, the service or the arm."""
    for column in filter(_is_short_label, named(columns, field)):
        n_people = person.n_distinct if person else len(column.cells)
        if field == "episode":
            is_sound = column.n_filled > 0.9 * len(column.cells) and column.share("[0-9]") > 0.9
        elif field == "service":
            is_sound = column.n_distinct <= max(5, n_people / 2)
        else:
            is_sound = 1 < column.n_distinct <= 8 and (
                not person or is_nearly_fixed_within(column, person)
            )
            is_sound &= not {"yes", "no"} & {label.casefold() for label in labels_of(column)}
        if is_sound:
            return column
    return None


def field_lines(field: str, column: Column) -> list[Line]:
    if field == "episode":
        reason = f"{column.n_distinct:,} different"
    else:
        reason = ", ".join(label[:20] for label in labels_of(column)[:4])
        if column.n_distinct > 4:
            reason += ", ..."
    return [Line(("columns", field), column.header, reason)]
