"""Which column is which: headers matched to fields, attributes and items."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from outcomes.errors import UserError, did_you_mean, nearest
from outcomes.ingest.cells import AnswerKey
from outcomes.instruments import Instrument, Item
from outcomes.instruments.definition import name_key
from outcomes.settings import Settings
from outcomes.settings.schema import FIELDS

ItemName = tuple[str, str]
"""An instrument's id and one of its items."""

# What REDCap (raw, then labelled) and Qualtrics call our fields.
_OTHER_NAMES = {
    "person_id": ("record_id",),
    "occasion": ("redcap_event_name", "Event Name"),
    "service": ("redcap_data_access_group", "Data Access Group"),
    "instance": ("redcap_repeat_instance", "Repeat Instance"),
    "date": ("RecordedDate",),
}


@dataclass(frozen=True)
class Plan:
    """Columns by their place among the headers. A long sheet has `item` and `response` fields."""

    fields: dict[str, list[int]]
    attributes: dict[str, list[int]]
    items: dict[int, list[ItemName]]

    @property
    def is_long(self) -> bool:
        return "item" in self.fields and "response" in self.fields

    def uses(self) -> dict[int, list[str]]:
        """What each matched column is read as."""
        uses = defaultdict(list)
        for name, places in (self.fields | self.attributes).items():
            for place in places:
                uses[place].append(name if name in self.fields else f"attribute {name}")
        for place, names in self.items.items():
            uses[place] += [f"item {item} of {instrument}" for instrument, item in names]
        return dict(uses)


class Planner:
    """The settings and instruments, as they bear on one file."""

    def __init__(
        self, file: str, settings: Settings, instruments: Mapping[str, Instrument]
    ) -> None:
        self.file = file
        self.reading = settings.reading_for(file)
        self.occasions = settings.occasions
        self.attributes = settings.stored_attributes
        self.instruments = instruments
        self._items = self._item_headers()
        names = [*FIELDS, *self.attributes, *(n for names in _OTHER_NAMES.values() for n in names)]
        names += [header for headers in self.reading.columns.values() for header in headers]
        self._known = {*map(name_key, names), *self._items}

    def header_score(self, cells: Sequence[str]) -> int:
        keys = {name_key(cell[:500]) for cell in cells}
        return sum(not key.isdigit() for key in keys & self._known)

    def items_named(self, header: str, sheet: str | None = None) -> list[ItemName]:
        """A sheet's name may supply the start of a header: `1` on sheet `phq9` is `phq9_1`."""
        found = self._items.get(name_key(f"{sheet or ''} {header}")) if name_key(header) else None
        found = found or self._items.get(name_key(header), [])
        owners = {self.instruments[name].short_form_of or name for name, _ in found}
        if len(owners) > 1 or len({name for name, _ in found}) < len(found):
            claims = " and ".join(f"{item} of {name}" for name, item in found)
            raise UserError(
                f"{self.file}: '{header}' could be {claims}. Give each its own header under "
                "`item_columns` in outcomes.yml, or mark one instrument `short_form_of` the other."
            )
        return found

    def answer_key(self, name: ItemName) -> AnswerKey:
        item, reading = self.instruments[name[0]].item(name[1]), self.reading
        names = [item.name, *([name[0]] if item.kind == "item" else [])]
        starts = [reading.codes_start_at[each] for each in names if each in reading.codes_start_at]
        return AnswerKey(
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
        places = defaultdict(list)
        for number, header in enumerate(headers):
            places[name_key(header)].append(number)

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
            lacking = [header for header in wanted if not places.get(name_key(header))]
            if wanted and not lacking:
                return [only(header) for header in wanted]
            usual = [] if name == "instance" else [name]
            usual = [h for h in (*usual, *_OTHER_NAMES.get(name, ())) if places.get(name_key(h))]
            if len(lacking) < len(wanted) and name == "date":
                return [only(header) for header in wanted if header not in lacking]
            if len(lacking) < len(wanted) and not usual:
                raise self.no_column(place, name, headers, lacking[0])
            return [only(header) for header in usual[:1]]

        fields = {name: found for name in (*FIELDS, "instance") if (found := find(name))}
        if "person_id" not in fields and any(key.startswith("redcap") for key in list(places)):
            # REDCap's first column is the record's identifier, whatever a project calls it.
            fields["person_id"] = [next(n for n, header in enumerate(headers) if header)]
        if not {"item", "response"} <= set(fields):
            fields = {name: fields[name] for name in fields if name not in ("item", "response")}
        items = {n: names for n, h in enumerate(headers) if (names := self.items_named(h, sheet))}
        claimed: dict[ItemName, int] = {}
        for number, names in items.items():
            for name in names:
                if claimed.setdefault(name, number) != number:
                    raise UserError(
                        f"{place}: columns {claimed[name] + 1} and {number + 1} "
                        f"('{headers[number]}') are both {name[1]}. Rename or remove one."
                    )
        attributes = {name: found for name in self.attributes if (found := find(name))}
        return Plan(fields, attributes, items)

    def no_column(self, place: str, name: str, headers: Sequence[str], wanted: str) -> UserError:
        named = [header for header in headers if header]
        likely = [
            header for header in named if name == "person_id" and name_key(header)[-2:] == "id"
        ]
        guess = nearest(wanted, named) or [*likely, "HEADER"][0]
        return UserError(
            f"{place}: no column '{wanted}' for {name}.{did_you_mean(wanted, named)} Name the "
            f"column in outcomes.yml, as in `columns: {{{name}: {guess[:60]}}}`."
        )

    def _item_headers(self) -> dict[str, list[ItemName]]:
        """Headers from `item_columns` outrank the items' own names and LOINC codes."""
        usual, chosen = defaultdict(list), defaultdict(list)
        for each in self.instruments.values():
            for number, item in enumerate(each.asked, 1):
                for header in filter(None, (item.name, item.loinc)):
                    usual[name_key(header)].append((each.id, item.name))
                if header := self._chosen_header(each, item, number):
                    chosen[name_key(header)].append((each.id, item.name))
        return {key: names for key, names in (usual | chosen).items() if key}

    def _chosen_header(self, instrument: Instrument, item: Item, number: int) -> str:
        columns = self.reading.item_columns
        for owner in filter(None, (instrument.id, instrument.short_form_of)):
            headers = columns.get(owner)
            if isinstance(headers, dict):
                return headers.get(item.name, "")
            if headers and item.kind == "item":
                own = re.fullmatch(
                    rf"({re.escape(instrument.id)}|{re.escape(owner)})_(.+)", item.name
                )
                parent = self.instruments.get(instrument.short_form_of or "")
                if parent and owner == parent.id and item.name in parent.positions:
                    number = parent.positions[item.name] + 1
                return headers.replace("{n}", own[2] if own else str(number))
        return ""
