"""A form is never scored from some of its items while the others may be in the file."""

import re
from collections.abc import Iterator

from outcomes.guessing import names
from outcomes.guessing.answers import mapping, place_of
from outcomes.guessing.checks.account import WORKED_OUT, Account, Form, shown
from outcomes.guessing.columns import Column
from outcomes.guessing.matches import Match, could_hold
from outcomes.guessing.proposals import Doubt, Option
from outcomes.guessing.questions import n_topic_words
from outcomes.ingest.keys import AnswerKey
from outcomes.ingest.vocabulary import Target
from outcomes.instruments import Instrument, Item

_OF_THE_PERSON = re.compile("sex|gender|age|female|male|race|ethnic.*|educ.*|marital|employ.*")


def lacking_items(account: Account) -> Iterator[Doubt]:
    """Asks about a form that lacks items, or that is only the start of a longer form."""
    for instrument, forms in account.forms_with_items().items():
        is_users = instrument.id in account.users_own
        # With earlier files loaded, the user's line may have been meant for those.
        if (is_users and not account.asker.has_other_files) or len(forms[0].items) < 2:
            continue
        n_items = len(instrument.questions)
        wholes = [
            each
            for each in account.planner.instruments.values()
            if each.questions[:n_items] == instrument.questions
        ]
        for whole in sorted(wholes, key=lambda each: -len(each.questions)):
            if doubt := _completed(account, forms, whole, is_users):
                yield doubt
        if not is_users:
            yield from _incomplete(account, forms)


def _completed(
    account: Account, forms: list[Form], whole: Instrument, is_users: bool
) -> Doubt | None:
    """Offers the columns that would add to the forms, or make them the longer form `whole`."""
    own, form = forms[0].instrument, forms[0]
    read = {own.item(name).question: match for name, match in form.items.items()}
    columns = {item: read[item.question].column for item in whole.numbered if item.question in read}
    # Such as audit_4 to audit_10, beside an AUDIT-C.
    parts = [f for f in account.forms if f.instrument is whole and f.lacking and not is_users]
    spare = [*account.unread, *(match.column for part in parts for match in part.items.values())]
    spare = _alike(account, [c for c in spare if c not in columns.values()], form)
    added, is_sure = {}, not is_users
    for item in (each for each in whole.numbered if each not in columns):
        fitting = [c for c in spare if c not in columns.values() and _holds(c, item, form)]
        column, is_clear = _column_for(account, item, whole, columns, fitting)
        if column:
            columns[item] = added[item] = column
            is_sure &= is_clear
    if not added:
        return None
    if whole is not own:
        n_needed_to_score = len(whole.questions) * whole.main_scale.min_answered
        if len(columns) < n_needed_to_score or len(columns) <= len(own.questions):
            return None
    items = [item for item in whole.numbered if item in columns]
    chosen = [columns[item] for item in items]
    if not is_sure and all(names.is_named(column.header, whole) for column in chosen):
        # Numbers with a gap, as in GAD_1 to GAD_5, GAD_7 and GAD_8, say less than the order does.
        chosen.sort(key=account.columns.index)
    wave = next(iter(form.items.values())).wave
    matches = [
        Match(column, Target(whole.id, item.name), place_of(wave, column.header) if wave else None)
        for item, column in zip(items, chosen, strict=True)
    ]
    new = list(added.values())
    no = Option(f"No: it is the {own.name} alone", mapping(list(form.items.values())))
    if unread := [column for column in new if column in account.unread]:
        no = account.leaving_out(unread, "No: leave out", f"not of the {whole.name}")
    reason = f"{len(items)} items of the {whole.name}"
    yes = Option("Yes", mapping(matches, reason, spelt_out=len(items) < len(whole.numbered)))
    numbers = ", ".join(str(whole.numbered.index(item) + 1) for item in added)
    question = f"is {shown(new)} item {numbers} of the {whole.name}?"
    if len(new) > 1:
        question = f"are {shown(new)} items {numbers} of the {whole.name}?"
    return Doubt(question, [yes, no], is_sure)


def _column_for(
    account: Account,
    item: Item,
    whole: Instrument,
    columns: dict[Item, Column],
    fitting: list[Column],
) -> tuple[Column | None, bool]:
    """Returns the likeliest column for an item, and whether its header leaves no doubt."""
    number = whole.numbered.index(item) + 1
    nearest = min(columns, key=lambda each: abs(whole.numbered.index(each) + 1 - number))
    expected = account.columns.index(columns[nearest]) + number - whole.numbered.index(nearest) - 1
    places = [account.columns.index(column) for column in columns.values()]

    def evidence(column: Column) -> tuple[bool, bool, bool, bool]:
        place, is_named = account.columns.index(column), names.is_named(column.header, whole)
        is_in_place, is_on_topic = place == expected, n_topic_words(column.said, item) > 0
        is_numbered = is_named and names.numbers_beside(column.header, whole)[:1] == [number]
        is_sure = is_numbered or (is_on_topic and (is_in_place or is_named))
        is_among = min(places) < place < max(places)
        is_like = is_named and len(columns) + 1 == len(whole.numbered)
        if not is_sure and len(column.words) < 5 and any(map(WORKED_OUT.fullmatch, column.words)):
            return False, False, False, False
        return is_sure, is_in_place, is_on_topic and len(column.said) > 2, is_among or is_like

    best = max(fitting, key=evidence, default=None)
    return (best, evidence(best)[0]) if best and any(evidence(best)) else (None, False)


def _alike(account: Account, columns: list[Column], form: Form) -> list[Column]:
    """Drops the columns that are plainly something else: a fact, a total, or another form's."""
    of_others = {
        column
        for block in names.blocks(account.unread)
        for column in block
        if not any(names.is_named(c.header, form.instrument) for c in block)
    }
    return [
        column
        for column in columns
        if column not in of_others
        if len(column.words) > 2 or not any(map(_OF_THE_PERSON.fullmatch, column.words))
        if len(column.words) > 3 or not {"total", "sum", "score"} & set(column.words)
    ]


def _holds(column: Column, item: Item, form: Form) -> bool:
    """Whether the column has the item's answers, written as the form's other columns write them."""
    written = {cell for match in form.items.values() for cell in match.column.counts}
    if sum(n for cell, n in column.counts.items() if cell in written) >= 0.9 * column.n_filled:
        return True
    has_numbers = any(match.column.numbers for match in form.items.values())
    has_labels = any(map(AnswerKey(item).is_label, [*column.counts, *column.labels.values()]))
    return could_hold(column, item) and (has_labels or (has_numbers and bool(column.numbers)))


def _incomplete(account: Account, forms: list[Form]) -> Iterator[Doubt]:
    """Asks before scoring without an item, unless no column in the file could be that item."""
    for form in (each for each in forms if each.lacking):
        instrument, matches = form.instrument, list(form.items.values())
        spare = [
            c for c in _alike(account, account.unread, form) if _holds(c, form.lacking[0], form)
        ]
        is_scored = any(
            sum(name in form.items for name in scale.members)
            >= max(1, len(scale.members) * scale.min_answered)
            for scale in ([instrument.whole_scale] if instrument.whole_scale else instrument.scales)
        )
        is_beside_total = form.scores and len(matches) < len(form.lacking)
        if len(matches) < 2 or is_beside_total or any(item.needs for item in instrument.items):
            continue
        if is_scored and not spare:
            continue
        lacking = ", ".join(item.name for item in form.lacking[:5])
        advice = f" If it is {shown(spare[:3])}, name it under `item_columns`." if spare else ""
        yield Doubt(
            f"no column was found for {lacking} of the {instrument.name}.{advice} Is it missing?",
            [
                Option("Yes: read the rest", mapping(matches, f"lacks {lacking}", spelt_out=True)),
                account.leaving_out(
                    (match.column for match in matches),
                    "This is another form: leave it out",
                    f"not the {instrument.name}",
                ),
            ],
        )
