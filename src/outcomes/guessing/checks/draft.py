"""Describes how each column of a sheet would be read, given the settings that were guessed."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from outcomes.errors import UserError
from outcomes.guessing.answers import as_read, set_by_user
from outcomes.guessing.columns import Column
from outcomes.guessing.matches import Match
from outcomes.guessing.proposals import Asker, Option, for_file
from outcomes.ingest import Planner
from outcomes.ingest.keys import AnswerKey
from outcomes.instruments import Instrument, Item
from outcomes.settings.editing import Line
from outcomes.store.rules import Rules

Values = NDArray[np.float64]
DERIVED_WORDS = re.compile(
    "change.*|chg|diff|difference|delta|cat|categor.*|band|sev|severity|level|class|group|flag"
    "|cut.*|case.*|bin|binary|dich.*|positive|mean|avg|average|z|std|standardi.*|log|sqrt"
    "|cent(e?red)|pct|percent.*|miss|missing|count|complete|timestamp|date|r|rev|revers.*|rec"
    "|recod.*|imp|imputed|remission|respon(se|der)|improve.*|recover.*|click|submit|order|duration"
    "|difficulty?"
)
"""Beside a form's name, these words mark a column that is derived from it, or is about it."""


@dataclass
class Form:
    """Holds the columns that are read as one instrument on one occasion, by item and by scale."""

    instrument: Instrument
    items: dict[str, Match] = field(default_factory=dict)
    scores: dict[str, Match] = field(default_factory=dict)

    @property
    def lacking(self) -> list[Item]:
        return [item for item in self.instrument.numbered if item.name not in self.items]


@dataclass(frozen=True)
class DraftReading:
    """Describes how one sheet would be read if the guessed settings were saved.

    In a long sheet, which has a row for each answer, each of the `columns` holds one item's rows.
    """

    columns: list[Column]
    is_long: bool
    asker: Asker
    user_rules: Rules
    """These are the rules that the user has set, or has chosen in answer to a question."""
    guessed_rules: Rules
    """These are the user's rules with the guessed settings added."""

    def with_lines(self, lines: Sequence[Line]) -> "DraftReading":
        return replace(
            self, guessed_rules=self.guessed_rules.with_lines(for_file(lines, self.asker.file))
        )

    @cached_property
    def planner(self) -> Planner:
        return self.guessed_rules.planner(self.asker.file)

    @cached_property
    def user_planner(self) -> Planner:
        return self.user_rules.planner(self.asker.file)

    @cached_property
    def mapped_by_user(self) -> set[str]:
        """Returns the instruments and scales whose columns the user's own settings name."""
        return set_by_user(self.columns, self.user_planner, self.asker)

    @cached_property
    def matches(self) -> list[Match]:
        return as_read(self.columns, self.planner)

    def matches_of(self, instrument: Instrument, is_score: bool) -> list[Match]:
        wanted = instrument.id, is_score
        return [m for m in self.matches if (m.target.instrument, m.target.is_score) == wanted]

    @cached_property
    def forms(self) -> list[Form]:
        found: dict[tuple[str, str], Form] = {}
        for match in self.matches:
            instrument = self.planner.instruments[match.target.instrument]
            form = found.setdefault((instrument.id, match.wave_key), Form(instrument))
            (form.scores if match.target.is_score else form.items)[match.target.name] = match
        return list(found.values())

    def forms_with_items(self) -> dict[Instrument, list[Form]]:
        found = defaultdict(list)
        for form in (candidate for candidate in self.forms if candidate.items):
            found[form.instrument].append(form)
        return found

    @cached_property
    def fields(self) -> dict[Column, str]:
        """Returns the columns that are read as a field, such as person_id, or as an attribute."""
        if self.is_long:
            return {}
        sheet = self.columns[0].sheet
        found: dict[Column, str] = {}
        plan = self.planner.plan(sheet.headers, sheet.name, sheet.place(self.asker.file))
        by_index = {column.index: column for column in self.columns}
        for part in (plan, *plan.waves.values()):
            for name, indexes in (part.attributes | part.fields).items():
                found |= {by_index[index]: name for index in indexes if index in by_index}
                # A field cannot also be an item. An attribute can, such as a question on risk.
                if name in part.fields and (both := set(indexes) & set(plan.targets())):
                    raise UserError(
                        f"{self.asker.file}: '{sheet.headers[min(both)]}' would be read as both "
                        f"{name} and {plan.targets()[min(both)][0]}. Give each its own column in "
                        "outcomes.yml."
                    )
        return found

    @cached_property
    def unread(self) -> list[Column]:
        """Returns the columns that hold values, but that are neither read nor set to be ignored."""
        read = {*self.fields, *(match.column for match in self.matches)}
        ignores = self.planner.vocabulary.ignores
        return [c for c in self.columns if c.n_filled and c not in read and not ignores(c.header)]

    def key(self, match: Match) -> AnswerKey:
        key = self.planner.key(match.target)
        assert isinstance(key, AnswerKey)
        return key

    def values(self, match: Match) -> Values:
        """Returns each row's valid response or score, and NaN where there is none."""
        key, cells = self.planner.key(match.target), list(match.column.counts)
        answers = zip(cells, key.read(cells, match.column.labels), strict=True)
        return match.column.mapped({cell: a.response for cell, a in answers if key.is_valid(a)})

    def points(self, match: Match) -> Values:
        """Returns what each row scores on an item, after any reversal."""
        item, responses = self.key(match).item, self.values(match)
        points = np.full(len(responses), np.nan)
        for choice in item.choices:
            given = item.mirrored(choice.response) if item.is_reversed else choice.response
            points[np.isclose(responses, given)] = choice.points
        return points

    def has_bare_codes(self, match: Match) -> bool:
        return bool(self.key(match).bare_codes(list(match.column.counts), match.column.labels))

    def as_written(self, match: Match) -> Line:
        """Returns the setting that lists the column's code or label for each response."""
        key, cells = self.key(match), list(match.column.counts)
        answers = key.read(cells, match.column.labels)
        seen = {answer.response: cell for cell, answer in zip(cells, answers, strict=True)}
        codes = [
            seen.get(*response_and_code)
            for response_and_code in zip(key.responses, key.written, strict=True)
        ]
        return Line(("codes", match.target.name), codes, "as on the form")

    def already_reversed_lines(self, matches: list[Match]) -> list[Line]:
        """Returns the settings which say that these items are stored already reversed."""
        coded = [match.target.name for match in matches if self.has_bare_codes(match)]
        names = [*self.user_planner.reading.already_reversed, *coded]
        worded = [self.as_written(match) for match in matches if match.target.name not in coded]
        lines = []
        if coded:
            lines.append(Line(("already_reversed",), names, "stored as they score"))
        for line in worded:
            lines.append(Line(line.keys, line.value[::-1], "worded the other way round"))
        return lines

    def leaving_out(self, columns: Iterable[Column], meaning: str, reason: str) -> Option:
        """Returns the option that adds these columns to `ignore_columns`."""
        headers = [*self.user_planner.reading.ignore_columns, *(c.header for c in columns)]
        return Option(meaning, [Line(("ignore_columns",), list(dict.fromkeys(headers)), reason)])


def describe_columns(columns: Sequence[Column]) -> str:
    """Lists some columns' headers for a question, or only the first and last if there are many."""
    headers = [f"'{column.header[:60]}'" for column in columns]
    if len(headers) > 3:
        return f"the {len(headers)} columns from {headers[0]} to {headers[-1]}"
    return " and ".join(headers)
