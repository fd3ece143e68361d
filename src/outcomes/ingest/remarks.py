"""What is worth saying about a file that can be read, and the faults that refuse it whole."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from outcomes.errors import UserError
from outcomes.ingest.frame import A_FEW, MOST_INVALID, Frame
from outcomes.ingest.plan import Plan, Planner
from outcomes.ingest.sheet import Sheet
from outcomes.instruments.definition import plain

_LEAST_LIKE_ITEMS = 5


def _some(names: Sequence[str], most: int = 5) -> str:
    more = f" and {len(names) - most} more" if len(names) > most else ""
    return ", ".join(name[:40] for name in names[:most]) + more


def no_items(place: str, names: Sequence[str], planner: Planner) -> UserError:
    names = [name for name in names if name]
    numbered = [name for name in names if name.endswith("1")]
    pattern = f"{numbered[0][:40].rstrip('1').rstrip('0')}{{n}}" if numbered else "Q{n}"
    guess = planner.suggestion(numbered[0]) if numbered else None
    owners = [each.id for each in planner.instruments.values() if guess in each.positions]
    return UserError(
        f"{place}: nothing is a known item among {_some(names, 8) or 'no headers'}. Map the "
        "columns in outcomes.yml, as in `item_columns: "
        f'{{{[*owners, "INSTRUMENT"][0]}: "{pattern}"}}`, '
        "or define the instrument in instruments/. `outcomes instruments` lists the known ones."
    )


def notes_on(sheet: Sheet, plan: Plan, frame: Frame, planner: Planner) -> Iterator[str]:
    """Notes are kept in the store, so they quote headers and never a cell."""
    found = defaultdict(set)
    for column in frame.answers:
        found[column.name[0]].add(column.name[1])
    if not found:
        yield "no column is a known item, so only attributes were read"
    elif frame.rows["occasion"].is_null().all() and frame.rows["date"].is_null().all():
        by_sheet = ", unless its sheet's name is listed under `occasions`" if sheet.name else ""
        yield f"there is no occasion or date column, so every row is baseline{by_sheet}"
    for name, items in found.items():
        asked = [item.name for item in planner.instruments[name].asked if item.kind == "item"]
        if lacking := [item for item in asked if item not in items]:
            yield f"{name}: nothing for {_some(lacking)}"
    if unknown := [n for n in frame.item_names if not planner.items_named(n, sheet.name)]:
        yield f"not known as items, and not stored: {_some([n or '(blank)' for n in unknown])}"
    series, uses = defaultdict(list), plan.uses()
    for place, header in enumerate(sheet.headers):
        if place not in uses and (numbered := re.fullmatch(r"(.{0,200}?)[0-9]{1,3}", header)):
            series[numbered[1]].append(header)
    if like_items := [f"{h[0]} to {h[-1]}" for h in series.values() if len(h) >= _LEAST_LIKE_ITEMS]:
        yield f"{_some(like_items)} look like items, but were not stored: see `item_columns`"
    for name, headers in planner.reading.columns.items():
        if name not in {*plan.fields, *plan.attributes, "item", "response"}:
            yield f"no column '{headers[0]}' for {name}"


@dataclass
class _Tally:
    given: int = 0
    invalid: int = 0
    place: str = ""
    fault: str = ""
    is_word: bool = False


def invalid_answers(frames: Sequence[Frame], places: list[str], planner: Planner) -> list[str]:
    """Notes of a few, or UserError. By instrument, so that a long one cannot hide a short one."""
    tallies: dict[str, _Tally] = defaultdict(_Tally)
    for frame, place in zip(frames, places, strict=True):
        usable = frame.rows["reason"].is_null().to_numpy()
        for column in frame.answers:
            key, tally = planner.answer_key(column.name), tallies[column.name[0]]
            rows, at = column.given()
            bad = ~np.array([key.is_valid(answer) for answer in column.answers], bool)[at]
            bad &= usable[rows]
            tally.given += int(usable[rows].sum())
            tally.invalid += int(bad.sum())
            if bad.any() and not tally.place:
                answer, line = (
                    column.answers[at[bad.argmax()]],
                    frame.rows["line"][int(rows[bad.argmax()])],
                )
                value = answer.text if answer.response is None else plain(answer.response)
                allowed = ", ".join(str(plain(choice.response)) for choice in key.item.choices)
                tally.place = f"{place}, line {line}, column '{column.header}'"
                tally.fault = f"'{str(value)[:40]}' is not one of {allowed}"
                tally.is_word = not re.fullmatch(r"[-0-9.,]+", str(value))
    for name, tally in tallies.items():
        if tally.invalid > max(A_FEW, MOST_INVALID * tally.given):
            remedy = (
                f"If it is a label, save `outcomes instruments {name}` as instruments/{name}.yml "
                "and give the labels under `responses`"
                if tally.is_word
                else f"If its codes are shifted, add `codes_start_at: {{{name}: 1}}` (or 0) to "
                "outcomes.yml"
            )
            raise UserError(
                f"{tally.place}: {tally.fault}. {tally.invalid:,} of the {tally.given:,} "
                "answers to "
                f"{name} are invalid, over 5%, so the file is refused whole. {remedy}; if it "
                "means no answer, list it under `missing_codes`."
            )
    return [
        f"{name}: {tally.invalid:,} invalid and not scored, first at {tally.place}"
        for name, tally in tallies.items()
        if tally.invalid
    ]
