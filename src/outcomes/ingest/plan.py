"""Works out which of a sheet's columns are fields, attributes, items and scores."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from outcomes.errors import UserError, did_you_mean, nearest
from outcomes.ingest.keys import AnswerKey, Key, ScoreKey
from outcomes.ingest.vocabulary import Meaning, Target, Vocabulary
from outcomes.instruments import Instrument
from outcomes.instruments.definition import name_key
from outcomes.settings import Settings
from outcomes.settings.schema import EPISODE_DATES, EPISODE_FIELDS, FIELDS

# These are the headers that REDCap (in raw, then labelled exports) and Qualtrics give our fields.
OTHER_NAMES = {
    "person_id": ("record_id",),
    "occasion": ("redcap_event_name", "Event Name"),
    "service": ("redcap_data_access_group", "Data Access Group"),
    "instance": ("redcap_repeat_instance", "Repeat Instance"),
    "date": ("RecordedDate",),
}
FROM_REDCAP_API = "redcap_api"
"""The REDCap source adds an empty column of this name, to show that the rows came from its API."""
_FIELDS_OF_A_WAVE = ("date", "service", "arm")
_EPISODE_DATE_KEYS = ("referraldate", "enddate")


def use_of(target: Target) -> str:
    """Describes an item or a score for a message, as in "item phq9_1 of phq9"."""
    return f"{'score' if target.is_score else 'item'} {target.name} of {target.instrument}"


@dataclass(frozen=True)
class Plan:
    """Records what a sheet's columns are read as. Each column is given by its index.

    A long sheet, which has a row for each answer, has `item` and `response` fields.
    """

    fields: dict[str, list[int]]
    attributes: dict[str, list[int]]
    answers: dict[int, tuple[Target, ...]]
    waves: dict[str, "Plan"] = field(default_factory=dict)
    """This holds a plan for each occasion that headers name, as `phq9_pre` and `phq9_post` do."""

    @property
    def is_long(self) -> bool:
        return "item" in self.fields and "response" in self.fields

    @property
    def has_answers(self) -> bool:
        return bool(self.answers or self.waves or self.is_long)

    @property
    def has_only_episodes(self) -> bool:
        """Returns whether the sheet has a row for each episode, and no answers.

        A sheet with a date or an occasion column does not count, since it is more likely to have
        answers that were not recognised.
        """
        has_episode_dates = bool(set(EPISODE_DATES) & set(self.fields))
        return (
            has_episode_dates
            and not self.has_answers
            and not {"date", "occasion"} & set(self.fields)
        )

    def targets(self) -> dict[int, tuple[Target, ...]]:
        """Returns the items or scores that each column of answers holds, on all occasions."""
        plans = (self, *self.waves.values())
        return {index: targets for plan in plans for index, targets in plan.answers.items()}

    def uses(self) -> dict[int, list[str]]:
        """Describes what each column is read as, by column index. Unread columns are left out."""
        uses = defaultdict(list)
        for name, indexes in (self.fields | self.attributes).items():
            for index in indexes:
                uses[index].append(name if name in self.fields else f"attribute {name}")
        for index, targets in self.answers.items():
            uses[index] += map(use_of, targets)
        for occasion, wave in self.waves.items():
            for index, wave_uses in wave.uses().items():
                uses[index] += [f"{use} at {occasion}" for use in wave_uses]
        return dict(uses)


def _timestamps(headers: Sequence[str], plan: Plan) -> list[int]:
    """Finds the timestamp columns of the REDCap surveys that hold answers.

    A survey's fields lie between its timestamp column and its status column.
    """
    found = []
    for index, header in enumerate(headers):
        status = header.removesuffix("_timestamp") + "_complete"
        if header.endswith("_timestamp") and status in headers:
            survey_columns = range(index + 1, headers.index(status))
            if any(answer_index in survey_columns for answer_index in plan.answers):
                found.append(index)
    return found


class Planner:
    """Decides how to read one file's columns, given the settings and the instruments."""

    def __init__(
        self, file: str, settings: Settings, instruments: Mapping[str, Instrument]
    ) -> None:
        self.file = file
        self.reading = settings.reading_for(file)
        self.occasions = settings.occasions
        self.attributes = settings.stored_attributes
        self.expects_moves = bool(settings.episodes.credit)
        self.instruments = instruments
        names = [*FIELDS, *self.attributes, *(n for names in OTHER_NAMES.values() for n in names)]
        self.vocabulary = Vocabulary(self.reading, instruments, self.occasions, names)

    def header_score(self, cells: Sequence[str]) -> int:
        """Counts the distinct cells of a row that would be understood as headers."""
        return len({name_key(cell) for cell in set(cells) if self.knows(cell)})

    def knows(self, header: str) -> bool:
        return self.vocabulary.knows(header) or name_key(header[:200]) in _EPISODE_DATE_KEYS

    def meanings(self, headers: Sequence[str], sheet: str | None) -> list[Meaning]:
        """Returns the meaning of each header, or raises UserError if one is ambiguous."""
        meanings = self.vocabulary.meanings(headers, sheet)
        for header, (_, _, found) in zip(headers, meanings, strict=True):
            ids = [target.instrument for target in found]
            owners = {self.instruments[name].short_form_of or name for name in ids}
            if len(owners) > 1 or len(set(ids)) < len(ids):
                claims = " and ".join(f"{target.name} of {target.instrument}" for target in found)
                raise UserError(
                    f"{self.file}: '{header}' could be {claims}. Give each its own header under "
                    "`item_columns` or `score_columns` in outcomes.yml, or mark one instrument "
                    "`short_form_of` the other."
                )
        return meanings

    def named_in_rows(self, names: Sequence[str], sheet: str | None) -> list[tuple[Target, ...]]:
        """Returns the items or scores that each name in a long sheet's item column stands for."""
        return [
            () if meaning.occasion else meaning.targets for meaning in self.meanings(names, sheet)
        ]

    def key(self, target: Target) -> Key:
        """Returns the key that converts this file's cells into an item's responses, or scores."""
        instrument, reading = self.instruments[target.instrument], self.reading
        if target.is_score:
            low, high = instrument.score_range(instrument.scale(target.name))
            return ScoreKey(low, high, tuple(reading.missing_codes))
        item = instrument.item(target.name)
        names = [item.name, *([instrument.id] if item.kind == "item" else [])]
        starts = [reading.codes_start_at[name] for name in names if name in reading.codes_start_at]
        # A list of codes for a whole instrument applies to each item with that many responses,
        # unless the item has a setting of its own.
        owners = [item.name] if item.name in reading.codes_start_at else names
        lists = [reading.codes.get(owner, []) for owner in owners]
        return AnswerKey(
            codes=next((tuple(codes) for codes in lists if len(codes) == len(item.choices)), ()),
            item=item,
            missing_codes=tuple(reading.missing_codes),
            first_code=starts[0] if starts else None,
            is_already_reversed=item.is_reversed and bool({*names} & {*reading.already_reversed}),
        )

    def suggestion(self, header: str) -> str | None:
        """Returns the known name that is most like an unknown header, if any is close."""
        items = [item.name for instrument in self.instruments.values() for item in instrument.asked]
        ends = [name for name in FIELDS[1:6] if name_key(header).endswith(name)]
        return (
            ends[0]
            if ends
            else nearest(header, [*FIELDS[:6], *self.attributes, *items], cutoff=0.7)
        )

    def plan(self, headers: Sequence[str], sheet: str | None, place: str) -> Plan:
        """Returns the plan for one sheet. `place` names the sheet in error messages."""
        by_occasion: dict[str | None, dict[int, Meaning]] = defaultdict(dict)
        for index, meaning in enumerate(self.meanings(headers, sheet)):
            by_occasion[meaning.occasion][index] = meaning
        without_occasion = by_occasion.pop(None, {})
        plan = self._plan(without_occasion, (*FIELDS, "instance"), headers, place)
        if self.reading.one_row_per_person:
            plan.fields.pop("person_id", None)
        elif "person_id" not in plan.fields and any(
            meaning.key.startswith("redcap") for meaning in without_occasion.values()
        ):
            # REDCap's first column is the record's identifier, whatever a project calls it.
            plan.fields["person_id"] = [next(n for n, header in enumerate(headers) if header)]
        # Survey timestamps are not used as dates if forms repeat. Forms that staff enter have no
        # timestamp, and their undated repeats could not be told apart.
        is_dated = "date" in self.reading.columns or {"date", "instance"} & set(plan.fields)
        if (
            FROM_REDCAP_API in headers
            and not is_dated
            and (timestamps := _timestamps(headers, plan))
        ):
            plan.fields["date"] = timestamps
        if not plan.is_long:
            plan.fields.pop("item", None)
            plan.fields.pop("response", None)
        for occasion in dict.fromkeys([*self.occasions, *by_occasion]):
            wave = self._plan(by_occasion.get(occasion, {}), _FIELDS_OF_A_WAVE, headers, place)
            if occasion and wave.answers:
                plan.waves[occasion] = wave
        plan.fields.update(self._episode_fields(plan, without_occasion, headers, place))
        return plan

    def _episode_fields(
        self, plan: Plan, columns: dict[int, Meaning], headers: Sequence[str], place: str
    ) -> dict[str, list[int]]:
        """Finds the columns that describe an episode.

        A column that the settings name always counts. A familiar header counts only if its column
        has no other use, apart from being stored as the attribute of the same name.
        """
        found, uses = self._plan(columns, EPISODE_FIELDS, headers, place).fields, plan.uses()
        # Survey tools export when a form was opened and closed as StartDate and EndDate.
        has_form_times = "startdate" in map(name_key, headers) and "referral_date" not in found
        return {
            name: indexes
            for name, indexes in found.items()
            if columns[indexes[0]].key in map(name_key, self.reading.columns.get(name, ()))
            or (
                uses.get(indexes[0], []) in ([], [f"attribute {name}"])
                and not (name == "end_date" and has_form_times and plan.has_answers)
            )
        }

    def _plan(
        self, columns: dict[int, Meaning], fields: Sequence[str], headers: Sequence[str], place: str
    ) -> Plan:
        """Returns the plan for the columns of one occasion, or for those that name no occasion."""
        indexes_by_key = defaultdict(list)
        for index, meaning in columns.items():
            indexes_by_key[meaning.key].append(index)

        def only_index(header: str) -> int:
            found = indexes_by_key[name_key(header)]
            if len(found) > 1:
                raise UserError(
                    f"{place}: columns {found[0] + 1} and {found[1] + 1} are both "
                    f"'{headers[found[0]]}'. Rename or remove one."
                )
            return found[0]

        def find(name: str) -> list[int]:
            wanted = self.reading.columns.get(name, [])
            if name in self.reading.columns and not wanted:
                return []
            lacking = [header for header in wanted if not indexes_by_key.get(name_key(header))]
            if wanted and not lacking:
                return [only_index(header) for header in wanted]
            usual = [] if name == "instance" else [name]
            usual = [
                h for h in (*usual, *OTHER_NAMES.get(name, ())) if indexes_by_key.get(name_key(h))
            ]
            if len(lacking) < len(wanted) and name == "date":
                return [only_index(header) for header in wanted if header not in lacking]
            if len(lacking) < len(wanted) and not usual:
                raise self.no_column(place, name, headers, lacking[0])
            return [only_index(header) for header in usual[:1]]

        answers = {index: meaning.targets for index, meaning in columns.items() if meaning.targets}
        claimed: dict[Target, int] = {}
        for index, targets in answers.items():
            for target in targets:
                if claimed.setdefault(target, index) != index:
                    setting = ""
                    if target.is_score:
                        setting = " or name the one to read under `score_columns`,"
                    raise UserError(
                        f"{place}: columns {claimed[target] + 1} and {index + 1} "
                        f"('{headers[index]}') are both {target}. Rename one,{setting} or "
                        "remove it."
                    )
        return Plan(
            {name: found for name in fields if (found := find(name))},
            {name: found for name in self.attributes if (found := find(name))},
            answers,
        )

    def no_column(self, place: str, name: str, headers: Sequence[str], wanted: str) -> UserError:
        """Returns the error for a field whose column is missing, with a setting to try."""
        named = [header for header in headers if header]
        likely = [
            header for header in named if name == "person_id" and name_key(header)[-2:] == "id"
        ]
        guess = nearest(wanted, named) or (likely[0] if likely else "HEADER")
        return UserError(
            f"{place}: no column '{wanted}' for {name}.{did_you_mean(wanted, named)} Name the "
            f"column in outcomes.yml, as in `columns: {{{name}: {guess[:60]}}}`."
        )
