"""Guesses the settings that one file needs."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property
from pathlib import Path

from outcomes.errors import UserError
from outcomes.guessing import fields, names, people, waves
from outcomes.guessing.answers import answer_lines, find_answers
from outcomes.guessing.checks import doubts_about
from outcomes.guessing.checks.draft import DraftReading
from outcomes.guessing.checks.unnamed import nothing_known_error, unnamed_forms
from outcomes.guessing.codes import code_lines
from outcomes.guessing.columns import (
    Column,
    columns_of,
    n_combinations,
    without_descriptions,
    words_of,
)
from outcomes.guessing.episodes import episode_lines, find_episode_fields
from outcomes.guessing.lookalikes import without_copied_baselines
from outcomes.guessing.proposals import Asker, for_file
from outcomes.guessing.questions import n_key_words
from outcomes.guessing.rows import RESPONSE, long_reading
from outcomes.guessing.scales import is_scale_header
from outcomes.guessing.workbooks import Roster, service_lines
from outcomes.ingest import Planner
from outcomes.ingest.cells import number
from outcomes.ingest.file import is_wanted
from outcomes.ingest.plan import OTHER_NAMES
from outcomes.ingest.readers import read_sheets
from outcomes.instruments.definition import name_key
from outcomes.settings.editing import Line
from outcomes.settings.schema import EPISODE_DATES, FIELDS
from outcomes.store.rules import Rules

_MOST_OCCASIONS = 20


@dataclass
class Guess:
    """Collects the settings proposed for one file, and what was learnt about its occasions."""

    file: str
    lines: list[Line] = field(default_factory=list)
    labels: list[str] = field(default_factory=list)
    """These are the file's occasions, in the order in which the file has them."""
    must_list: bool = False
    """This is true if the settings must list the occasions, as no numbers or dates order them."""
    has_time: bool = False
    """This is false if the file still needs an occasion, as nothing says when its rows are from."""
    order: list[str] = field(default_factory=list)
    """These are the occasions in the order that the user chose, if a question asked for one."""
    by_item: list[list[Column]] = field(default_factory=list)
    """For each sheet with a row for each answer, this holds a column of each item's rows."""
    other_occasions: list[str] = field(default_factory=list)
    """These are the headers of unread columns that tell apart the rows of one person."""
    is_recognised: bool = True
    rosters: list[Roster] = field(default_factory=list)

    def add(self, lines: list[Line]) -> None:
        """Adds the settings for another sheet. Where sheets disagree, the first one's are kept."""
        self.lines += [
            line for line in lines if line.keys not in {earlier.keys for earlier in self.lines}
        ]


class _LenientPlanner(Planner):
    """Finds the header row by the names that could be guessed, as well as by the known names."""

    def header_score(self, cells: Sequence[str]) -> int:
        return len({name_key(cell) for cell in set(cells) if self._remembered(cell)})

    @cached_property
    def _remembered(self) -> Callable[[str], bool]:
        """Returns `_could_be_header` with a memory, since the same cells fill many rows."""
        return cache(self._could_be_header)

    def _could_be_header(self, cell: str) -> bool:
        words = words_of(cell)
        if self.vocabulary.knows(cell) or not words or all(map(str.isdigit, words)):
            return self.vocabulary.knows(cell)
        key, instruments = "".join(words), self.instruments.values()
        span = waves.split_wave(cell)
        return (
            bool(people.strength_of(words))
            or bool(span and self.vocabulary.knows(cell[: span[0]] + cell[span[1] :]))
            or bool(re.fullmatch(".*date|timestamp", key) or RESPONSE.fullmatch(key))
            or any(names.beside_name(cell, instrument) is not None for instrument in instruments)
            or any(is_scale_header(cell, instrument) for instrument in instruments)
            or any(n_key_words(words, i) for one in instruments for i in one.items if i.key_words)
        )


def guess_file(path: Path, rules: Rules, asker: Asker) -> Guess:
    """Guesses the settings for a file, and checks the reading that they would give.

    If the checks raise a question, it asks the user and guesses again with the answer.
    """
    planner = rules.planner(asker.file)
    lenient = _LenientPlanner(asker.file, rules.settings, planner.instruments)
    sheets = [without_descriptions(s) for s in read_sheets(path, lenient) if is_wanted(s, planner)]
    tables = [columns for sheet in sheets if (columns := columns_of(sheet))]
    answers: list[Line] = []
    asked = set()
    while True:
        user_rules = rules.with_lines(for_file(answers, asker.file))
        guess = _guess_tables(tables, user_rules, asker)
        guessed = user_rules.with_lines(for_file(guess.lines, asker.file)).with_occasions(
            guess.labels
        )
        long = {id(columns[0].sheet): columns for columns in guess.by_item}
        drafts = [
            DraftReading(
                long.get(id(c[0].sheet), c), id(c[0].sheet) in long, asker, user_rules, guessed
            )
            for c in tables
        ]
        if not (doubt := next(doubts_about(drafts, guess.is_recognised), None)):
            break
        if doubt.question in asked:
            raise UserError(
                f"{asker.file}: {doubt.question} That answer does not settle it. Name the columns "
                "under `item_columns` or `score_columns` in outcomes.yml."
            )
        asked.add(doubt.question)
        answers = _merged(answers + asker.lines(doubt.question, doubt.options, doubt.has_best))
    if not guess.is_recognised:
        reasons = [f"{line.reason}." for line in answers if line.keys == ("ignore_columns",)]
        raise nothing_known_error(asker.file, drafts, reasons)
    guess.order = [label for line in answers if line.keys == ("occasions",) for label in line.value]
    guess.lines = _merged([line for line in answers if line.keys != ("occasions",)] + guess.lines)
    return guess


def _merged(lines: list[Line]) -> list[Line]:
    """Keeps the last line for each setting, except that top-level lists are merged."""
    found: dict[tuple[str, ...], Line] = {}
    for line in lines:
        if (
            (earlier := found.get(line.keys))
            and len(line.keys) == 1
            and isinstance(line.value, list)
        ):
            values = {str(value): value for value in (*line.value, *earlier.value)}
            order = dict.fromkeys(map(str, (*earlier.value, *line.value)))
            reasons = "; ".join(dict.fromkeys([earlier.reason, line.reason]))
            line = Line(line.keys, [values[text] for text in order], reasons)
        found[line.keys] = line
    return list(found.values())


def _guess_tables(tables: list[list[Column]], rules: Rules, asker: Asker) -> Guess:
    """Guesses the settings for all the sheets of a file. Each table is one sheet's columns."""
    guess, planner = Guess(asker.file), rules.planner(asker.file)
    found = [columns for columns in tables if _guess_sheet(columns, guess, rules, asker)]
    referrals = [c for c in tables if c not in found and _guess_referrals(c, guess, planner, asker)]
    if not found:
        plans = (planner.plan(columns[0].sheet.headers, None, asker.file) for columns in tables)
        has_attributes = any(plan.attributes and "person_id" in plan.fields for plan in plans)
        guess.has_time, guess.is_recognised = True, bool(referrals) or has_attributes
        return guess
    named = [columns[0].sheet.name or "" for columns in found]
    if not guess.has_time and len(found) > 1 and all(map(waves.sort_key, named)):
        guess.labels, guess.must_list, guess.has_time = named, True, True
    elif not all(map(waves.is_named_wave, named)):
        guess.lines += service_lines(guess.rosters, planner.reading, asker)
    return guess


def _guess_sheet(columns: list[Column], guess: Guess, rules: Rules, asker: Asker) -> bool:
    """Adds to the guess the settings that a sheet needs, and returns whether it has answers."""
    planner = rules.planner(asker.file)
    given = _given_fields(columns, planner)
    candidates = [column for column in columns if column not in given.values()]
    lines: list[Line] = []
    is_long = {"item", "response"} <= set(given)
    matches = [] if is_long else find_answers(candidates, planner, asker)
    if matches:
        person_columns = (
            [given["person_id"]]
            if "person_id" in given
            else filter(people.name_strength, candidates)
        )
        matches = without_copied_baselines(matches, list(person_columns))
    elif long := long_reading(columns, given, planner, asker):
        candidates, matches = long.measures, long.matches
        if "item" not in given:
            lines.append(Line(("columns", "item"), long.item.header, "names each row's measure"))
        if "response" not in given:
            lines.append(Line(("columns", "response"), long.response.header))
        given |= {"item": long.item, "response": long.response}
        guess.by_item.append(candidates)
    if not matches:
        return False
    labels = list(dict.fromkeys(match.wave for match in matches if match.wave))
    planner_with_waves = rules.with_occasions(labels).planner(asker.file)
    lines += answer_lines(matches, candidates, planner_with_waves) + code_lines(
        matches, planner, asker
    )
    if labels:
        targets_with_waves = {match.target for match in matches if match.wave}
        has_unlabelled_wave = any(
            not match.wave and match.target in targets_with_waves for match in matches
        )
        if has_unlabelled_wave:
            guess.labels.append("baseline")
        guess.labels += labels
        guess.must_list = guess.has_time = True
    used = {*given.values(), *(match.column for match in matches)}
    rest = [column for column in columns if column not in used]
    episode_fields = find_episode_fields(rest, planner.reading, has_answers=True)
    if labels:
        # If a wave is called discharge, "Discharge Date" dates that wave and not the episode.
        episode_fields = {
            k: c for k, c in episode_fields.items() if not fields.is_date_of_wave(c, labels)
        }
    lines += episode_lines(episode_fields, planner.reading)
    rest = [column for column in rest if column not in episode_fields.values()]
    lines += _field_lines(rest, given, labels, guess, planner, asker)
    if "person_id" in given and "service" not in given:
        guess.rosters.append(Roster(given["person_id"], {m.target.instrument for m in matches}))
    guess.add(lines)
    return True


def _guess_referrals(columns: list[Column], guess: Guess, planner: Planner, asker: Asker) -> bool:
    """Returns whether a sheet without answers has a row for each episode.

    If so, it adds the settings that the sheet needs to the guess.
    """
    reading, given = planner.reading, _given_fields(columns, planner)
    found = find_episode_fields(columns, reading, has_answers=False)
    rest = [column for column in columns if column not in (*given.values(), *found.values())]
    if not found or {"date", "occasion"} & set(given) or unnamed_forms(rest, planner):
        return False
    dates = [column for name, column in found.items() if name in EPISODE_DATES]
    sites = [given["service"]] if "service" in given else fields.named(rest, "service")
    person = given.get("person_id") or people.find_person(rest, dates, sites, asker)
    if person is None or n_combinations([person, *dates, *sites]) < 0.7 * person.n_filled:
        return False
    lines = [] if "person_id" in given else people.person_lines(person)
    lines += episode_lines(found, reading)
    lines += [] if reading.date_order else fields.date_order_lines(dates, asker, together=True)
    for name in ("episode", "service"):
        is_set = name in given or name in reading.values
        others = [column for column in rest if column is not person]
        if not is_set and (column := fields.find_group(others, name, person)):
            lines += fields.field_lines(name, column)
    guess.add(lines)
    return True


def _given_fields(columns: list[Column], planner: Planner) -> dict[str, Column]:
    """Finds the fields that the settings name, or that have our own names or REDCap's."""
    by_key = {name_key(column.header): column for column in reversed(columns)}
    is_redcap = any(key.startswith("redcap") or key == "eventname" for key in by_key)
    given = {"person_id": columns[0]} if is_redcap else {}
    for name in (*FIELDS, "instance"):
        others = OTHER_NAMES.get(name, ()) if is_redcap or name != "person_id" else ()
        own_names = [] if name == "instance" else [name]
        for header in (*planner.reading.columns.get(name, [])[::-1], *own_names, *others):
            if name_key(header) in by_key:
                given[name] = by_key[name_key(header)]
                break
    return given


def _field_lines(
    rest: list[Column],
    given: dict[str, Column],
    labels: list[str],
    guess: Guess,
    planner: Planner,
    asker: Asker,
) -> list[Line]:
    """Returns the settings for a sheet's person, date, episode, service, arm and occasion.

    It adds the person and groups that it finds to `given`, and the occasions to `guess`.
    """
    reading, lines = planner.reading, []
    dates = [given["date"]] if "date" in given else fields.date_candidates(rest)
    occasions = [] if labels or "occasion" in given else fields.occasion_candidates(rest)
    keys = [given[name] for name in ("item", "episode", "instance") if name in given]
    person = given.get("person_id")
    if not person and not reading.one_row_per_person:
        times = [*dates, *occasions, *keys, *([given["occasion"]] if "occasion" in given else [])]
        sites = [given["service"]] if "service" in given else fields.named(rest, "service")
        others = [column for column in rest if column not in (*times, *sites)]
        person = people.find_person(others, times, sites, asker)
        lines += people.person_lines(person)
        given |= {"person_id": person} if person else {}
    rest = [column for column in rest if column is not person]
    if "date" not in given and not (labels and "date" in reading.columns):
        dates, date_lines = fields.find_dates(dates, person, labels, asker)
        lines += date_lines
    lines += [] if reading.date_order else fields.date_order_lines(dates, asker)
    for name in ("episode", "service", "arm"):
        is_set = name in given or name in reading.values
        if not is_set and (column := fields.find_group(rest, name, person)):
            lines += fields.field_lines(name, column)
            given[name] = column
    keys += [given[name] for name in ("episode", "service") if name in given]
    occasion = given.get("occasion")
    if not occasion and "occasion" not in reading.values:
        occasion = fields.find_occasion(occasions, person, keys, bool(dates), asker)
        lines += fields.field_lines("occasion", occasion) if occasion else []
    if person and not occasion and person.n_distinct < person.n_filled:
        n_needed = 0.9 * person.n_filled
        few = [column for column in rest if column.n_distinct <= _MOST_OCCASIONS]
        distinguishing = [
            column for column in few if n_combinations([person, column, *keys]) >= n_needed
        ]
        guess.other_occasions += [
            c.header for c in sorted(distinguishing, key=lambda c: c.n_distinct)
        ]
    if occasion:
        listed = set(map(name_key, planner.occasions))
        is_coded = set(map(name_key, occasion.counts)) <= listed
        occasion_labels = list(occasion.counts) if is_coded else fields.labels_of(occasion)
        guess.labels += occasion_labels
        guess.must_list |= (
            not dates
            and len(occasion_labels) > 1
            and not all(number(label) is not None for label in occasion_labels)
        )
    guess.has_time |= bool(dates or occasion or "instance" in given or not person)
    guess.has_time |= "occasion" in reading.values
    return lines
