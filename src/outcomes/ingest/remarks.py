"""The notes on a file that can be read, and the error for a file with nothing to read."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

from outcomes.errors import UserError
from outcomes.ingest.frame import Frame
from outcomes.ingest.plan import Plan, Planner
from outcomes.ingest.sheet import Sheet
from outcomes.settings.schema import EPISODE_FIELDS

_LEAST_COLUMNS_LIKE_ITEMS = 5
_LIKE_AN_END_DATE = re.compile(r"(?=.*date).*(disch|clos|exit|(?<![a-z])end)|discharged$", re.I)


def _short_list(names: Sequence[str], most: int = 5) -> str:
    """Lists the first few names for a message, and says how many more there are."""
    more = f" and {len(names) - most} more" if len(names) > most else ""
    return ", ".join(name[:40] for name in names[:most]) + more


def no_items_error(place: str, names: Sequence[str], planner: Planner) -> UserError:
    """Returns the error for a file in which no name is a known item, with a setting to try."""
    names = [name for name in names if name]
    numbered = [name for name in names if name.endswith("1")]
    pattern = f"{numbered[0][:40].rstrip('1').rstrip('0')}{{n}}" if numbered else "Q{n}"
    nearest_name = planner.suggestion(numbered[0]) if numbered else None
    owners = [
        instrument.id
        for instrument in planner.instruments.values()
        if nearest_name in instrument.positions
    ]
    instrument_id = owners[0] if owners else "INSTRUMENT"
    return UserError(
        f"{place}: nothing is a known item among {_short_list(names, 8) or 'no headers'}. Map the "
        "columns in outcomes.yml, as in `item_columns: "
        f'{{{instrument_id}: "{pattern}"}}`, '
        "or a total under `score_columns`, or define the instrument in instruments/."
        " `outcomes instruments` lists the known ones."
    )


def notes_on(sheet: Sheet, plan: Plan, frames: list[Frame], planner: Planner) -> Iterator[str]:
    """Yields the notes on how one sheet was read.

    Notes are kept in the store, so they quote headers and the names of items, and never a person's
    values.
    """
    yield from (note for frame in frames for note in frame.notes)
    found: dict[str, set[str]] = defaultdict(set)
    rows = frames[0].rows
    for target in (column.target for frame in frames for column in frame.answers):
        found[target.instrument] |= set() if target.is_score else {target.name}
    if plan.has_only_episodes:
        yield "no column is a known item, so each row was read as an episode"
    elif not found:
        yield "no column is a known item, so only attributes were read"
    elif not plan.waves and rows["occasion"].is_null().all() and rows["date"].is_null().all():
        by_sheet = ", unless its sheet's name is listed under `occasions`" if sheet.name else ""
        yield f"there is no occasion or date column, so every row is baseline{by_sheet}"
    for name, items in found.items():
        asked = [item.name for item in planner.instruments[name].numbered]
        if items and (lacking := [item for item in asked if item not in items]):
            yield f"{name}: nothing for {_short_list(lacking)}"
    names = frames[0].item_names
    named = zip(names, planner.named_in_rows(names, sheet.name), strict=True)
    if unknown := [name or "(blank)" for name, targets in named if not targets]:
        yield f"not known as items, and not stored: {_short_list(unknown)}"
    series, uses = defaultdict(list), plan.uses()
    unused = [header for index, header in enumerate(sheet.headers) if index not in uses]
    unused = [header for header in unused if not planner.vocabulary.ignores(header)]
    for header in unused:
        if numbered := re.fullmatch(r"(.{0,200}?)[0-9]{1,3}", header):
            series[numbered[1]].append(header)
    if like_items := [
        f"{run[0]} to {run[-1]}" for run in series.values() if len(run) >= _LEAST_COLUMNS_LIKE_ITEMS
    ]:
        yield f"{_short_list(like_items)} look like items, but were not stored: see `item_columns`"
    if plan.waves and (
        waves := list(filter(planner.vocabulary.may_name_unlisted_occasion, unused))
    ):
        headers_shown = _short_list(waves)
        yield f"{headers_shown}: not stored. If these name an occasion, list it under `occasions`"
    mapped = {
        name for part in (plan, *plan.waves.values()) for name in part.fields | part.attributes
    }
    mapped |= {"item", "response"}
    if planner.reading.one_row_per_person:
        mapped.add("person_id")
    has_opening = bool({"referral_date", "treatment_start"} & mapped)
    if has_opening and "end_date" not in {*mapped, *planner.reading.columns}:
        for header in filter(_LIKE_AN_END_DATE.match, unused):
            yield f"'{header[:40]}' was not stored. If it is the end_date, name it under `columns`"
    if plan.has_only_episodes:
        mapped |= {"date", "occasion", "arm"}
    elif not has_opening:
        has_referrals = bool({"referral_date", "treatment_start"} & set(planner.reading.columns))
        mapped |= set(EPISODE_FIELDS)
        if has_referrals:
            mapped.add("episode")
    for name, headers in planner.reading.columns.items():
        if headers and name not in mapped:
            yield f"no column '{headers[0]}' for {name}"
