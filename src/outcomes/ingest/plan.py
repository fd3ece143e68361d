"""Which column is which: a sheet's headers as fields, attributes, items and scores."""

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

# What REDCap (raw, then labelled) and Qualtrics call our fields.
OTHER_NAMES = {
    "person_id": ("record_id",),
    "occasion": ("redcap_event_name", "Event Name"),
    "service": ("redcap_data_access_group", "Data Access Group"),
    "instance": ("redcap_repeat_instance", "Repeat Instance"),
    "date": ("RecordedDate",),
}
FROM_REDCAP_API = "redcap_api"
"""The source adds an empty column of this name, to say whose records these are."""
_BY_WAVE = ("date", "service", "arm")
_OF_A_WINDOW = ("referraldate", "enddate")


def use_of(target: Target) -> str:
    return f"{'score' if target.is_score else 'item'} {target.name} of {target.instrument}"


@dataclass(frozen=True)
class Plan:
    """Columns by their place among the headers. A long sheet has `item` and `response` fields."""

    fields: dict[str, list[int]]
    attributes: dict[str, list[int]]
    answers: dict[int, tuple[Target, ...]]
    waves: dict[str, "Plan"] = field(default_factory=dict)
    """The columns whose headers name an occasion, by that occasion."""

    @property
    def is_long(self) -> bool:
        return "item" in self.fields and "response" in self.fields

    @property
    def has_answers(self) -> bool:
        return bool(self.answers or self.waves or self.is_long)

    @property
    def has_episodes_alone(self) -> bool:
        """A row for each episode. With a date or an occasion, its answers have gone unnoticed."""
        has_window = bool(set(EPISODE_DATES) & set(self.fields))
        return has_window and not self.has_answers and not {"date", "occasion"} & set(self.fields)

    def targets(self) -> dict[int, tuple[Target, ...]]:
        """Of every column of answers, whatever its occasion."""
        plans = (self, *self.waves.values())
        return {place: found for plan in plans for place, found in plan.answers.items()}

    def uses(self) -> dict[int, list[str]]:
        """What each matched column is read as."""
        uses = defaultdict(list)
        for name, places in (self.fields | self.attributes).items():
            for place in places:
                uses[place].append(name if name in self.fields else f"attribute {name}")
        for place, targets in self.answers.items():
            uses[place] += map(use_of, targets)
        for occasion, wave in self.waves.items():
            for place, said in wave.uses().items():
                uses[place] += [f"{use} at {occasion}" for use in said]
        return dict(uses)


def _timestamps(headers: Sequence[str], plan: Plan) -> list[int]:
    """Finds the timestamps of the surveys that hold answers. Each stands before its fields."""
    found = []
    for place, header in enumerate(headers):
        status = header.removesuffix("_timestamp") + "_complete"
        if header.endswith("_timestamp") and status in headers:
            survey_columns = range(place + 1, headers.index(status))
            if any(answer_index in survey_columns for answer_index in plan.answers):
                found.append(place)
    return found


class Planner:
    """The settings and instruments, as they bear on one file."""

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
        return len({name_key(cell) for cell in set(cells) if self.knows(cell)})

    def knows(self, header: str) -> bool:
        return self.vocabulary.knows(header) or name_key(header[:200]) in _OF_A_WINDOW

    def meanings(self, headers: Sequence[str], sheet: str | None) -> list[Meaning]:
        meanings = self.vocabulary.meanings(headers, sheet)
        for header, (_, _, found) in zip(headers, meanings, strict=True):
            ids = [each.instrument for each in found]
            owners = {self.instruments[name].short_form_of or name for name in ids}
            if len(owners) > 1 or len(set(ids)) < len(ids):
                claims = " and ".join(f"{each.name} of {each.instrument}" for each in found)
                raise UserError(
                    f"{self.file}: '{header}' could be {claims}. Give each its own header under "
                    "`item_columns` or `score_columns` in outcomes.yml, or mark one instrument "
                    "`short_form_of` the other."
                )
        return meanings

    def named_in_rows(self, names: Sequence[str], sheet: str | None) -> list[tuple[Target, ...]]:
        """What the different cells of a long sheet's item column stand for."""
        return [() if each.occasion else each.targets for each in self.meanings(names, sheet)]

    def key(self, target: Target) -> Key:
        instrument, reading = self.instruments[target.instrument], self.reading
        if target.is_score:
            low, high = instrument.score_range(instrument.scale(target.name))
            return ScoreKey(low, high, tuple(reading.missing_codes))
        item = instrument.item(target.name)
        names = [item.name, *([instrument.id] if item.kind == "item" else [])]
        starts = [reading.codes_start_at[each] for each in names if each in reading.codes_start_at]
        # An instrument's list is for its items with that many responses, unless one has its own.
        owners = [item.name] if item.name in reading.codes_start_at else names
        lists = [reading.codes.get(each, []) for each in owners]
        return AnswerKey(
            codes=next((tuple(each) for each in lists if len(each) == len(item.choices)), ()),
            item=item,
            missing_codes=tuple(reading.missing_codes),
            first_code=starts[0] if starts else None,
            is_already_reversed=item.is_reversed and bool({*names} & {*reading.already_reversed}),
        )

    def suggestion(self, header: str) -> str | None:
        items = [item.name for each in self.instruments.values() for item in each.asked]
        ends = [name for name in FIELDS[1:6] if name_key(header).endswith(name)]
        return (
            ends[0]
            if ends
            else nearest(header, [*FIELDS[:6], *self.attributes, *items], cutoff=0.7)
        )

    def plan(self, headers: Sequence[str], sheet: str | None, place: str) -> Plan:
        by_occasion: dict[str | None, dict[int, Meaning]] = defaultdict(dict)
        for number, meaning in enumerate(self.meanings(headers, sheet)):
            by_occasion[meaning.occasion][number] = meaning
        plain = by_occasion.pop(None, {})
        plan = self._plan(plain, (*FIELDS, "instance"), headers, place)
        if self.reading.one_row_per_person:
            plan.fields.pop("person_id", None)
        elif "person_id" not in plan.fields and any(
            each.key.startswith("redcap") for each in plain.values()
        ):
            # REDCap's first column is the record's identifier, whatever a project calls it.
            plan.fields["person_id"] = [next(n for n, header in enumerate(headers) if header)]
        # Forms that staff enter have no timestamp, and undated repeats could not be told apart.
        is_dated = "date" in self.reading.columns or {"date", "instance"} & set(plan.fields)
        if FROM_REDCAP_API in headers and not is_dated and (own := _timestamps(headers, plan)):
            plan.fields["date"] = own
        if not plan.is_long:
            plan.fields.pop("item", None)
            plan.fields.pop("response", None)
        for occasion in dict.fromkeys([*self.occasions, *by_occasion]):
            wave = self._plan(by_occasion.get(occasion, {}), _BY_WAVE, headers, place)
            if occasion and wave.answers:
                plan.waves[occasion] = wave
        plan.fields.update(self._of_episodes(plan, plain, headers, place))
        return plan

    def _of_episodes(
        self, plan: Plan, columns: dict[int, Meaning], headers: Sequence[str], place: str
    ) -> dict[str, list[int]]:
        """A usual name gives way to any other meaning of its column, but for its own attribute."""
        found, uses = self._plan(columns, EPISODE_FIELDS, headers, place).fields, plan.uses()
        # Survey tools export when a form was opened and closed as StartDate and EndDate.
        is_timed = "startdate" in map(name_key, headers) and "referral_date" not in found
        return {
            name: places
            for name, places in found.items()
            if columns[places[0]].key in map(name_key, self.reading.columns.get(name, ()))
            or (
                uses.get(places[0], []) in ([], [f"attribute {name}"])
                and not (name == "end_date" and is_timed and plan.has_answers)
            )
        }

    def _plan(
        self, columns: dict[int, Meaning], fields: Sequence[str], headers: Sequence[str], place: str
    ) -> Plan:
        """Of the columns of one occasion, or of those that name none."""
        places = defaultdict(list)
        for number, meaning in columns.items():
            places[meaning.key].append(number)

        def only(header: str) -> int:
            found = places[name_key(header)]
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
            lacking = [header for header in wanted if not places.get(name_key(header))]
            if wanted and not lacking:
                return [only(header) for header in wanted]
            usual = [] if name == "instance" else [name]
            usual = [h for h in (*usual, *OTHER_NAMES.get(name, ())) if places.get(name_key(h))]
            if len(lacking) < len(wanted) and name == "date":
                return [only(header) for header in wanted if header not in lacking]
            if len(lacking) < len(wanted) and not usual:
                raise self.no_column(place, name, headers, lacking[0])
            return [only(header) for header in usual[:1]]

        answers = {number: each.targets for number, each in columns.items() if each.targets}
        claimed: dict[Target, int] = {}
        for number, targets in answers.items():
            for target in targets:
                if claimed.setdefault(target, number) != number:
                    setting = ""
                    if target.is_score:
                        setting = " or name the one to read under `score_columns`,"
                    raise UserError(
                        f"{place}: columns {claimed[target] + 1} and {number + 1} "
                        f"('{headers[number]}') are both {target}. Rename one,{setting} or "
                        "remove it."
                    )
        return Plan(
            {name: found for name in fields if (found := find(name))},
            {name: found for name in self.attributes if (found := find(name))},
            answers,
        )

    def no_column(self, place: str, name: str, headers: Sequence[str], wanted: str) -> UserError:
        named = [header for header in headers if header]
        likely = [
            header for header in named if name == "person_id" and name_key(header)[-2:] == "id"
        ]
        guess = nearest(wanted, named) or (likely[0] if likely else "HEADER")
        return UserError(
            f"{place}: no column '{wanted}' for {name}.{did_you_mean(wanted, named)} Name the "
            f"column in outcomes.yml, as in `columns: {{{name}: {guess[:60]}}}`."
        )
