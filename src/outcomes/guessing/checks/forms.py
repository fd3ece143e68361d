"""Checks that no form is scored from some of its items while the rest may be in the file."""

import re
from collections.abc import Iterator

from outcomes.guessing import names
from outcomes.guessing.answers import mapping, span_of_occasion
from outcomes.guessing.checks.draft import DERIVED_WORDS, DraftReading, Form, describe_columns
from outcomes.guessing.columns import Column
from outcomes.guessing.matches import Match, could_hold
from outcomes.guessing.proposals import Doubt, Option
from outcomes.guessing.questions import n_topic_words
from outcomes.ingest.keys import AnswerKey
from outcomes.ingest.vocabulary import Target
from outcomes.instruments import Instrument, Item

_DEMOGRAPHICS = re.compile("sex|gender|age|female|male|race|ethnic.*|educ.*|marital|employ.*")


def lacking_items(draft: DraftReading) -> Iterator[Doubt]:
    """Asks about a form that lacks items, or that is only the start of a longer form."""
    for instrument, forms in draft.forms_with_items().items():
        is_mapped_by_user = instrument.id in draft.mapped_by_user
        # The user's setting is trusted, unless it may have been meant for files loaded earlier.
        if (is_mapped_by_user and not draft.asker.has_other_files) or len(forms[0].items) < 2:
            continue
        n_items = len(instrument.questions)
        full_forms = [
            candidate
            for candidate in draft.planner.instruments.values()
            if candidate.questions[:n_items] == instrument.questions
        ]
        for full_form in sorted(full_forms, key=lambda form: -len(form.questions)):
            if doubt := _doubt_about_more_items(draft, forms, full_form, is_mapped_by_user):
                yield doubt
        if not is_mapped_by_user:
            yield from _incomplete(draft, forms)


def _doubt_about_more_items(
    draft: DraftReading, forms: list[Form], full_form: Instrument, is_mapped_by_user: bool
) -> Doubt | None:
    """Asks whether other columns are items that the form lacks, or that make it a longer form.

    `full_form` is the instrument to complete: the form's own, or a longer one that starts with it.
    """
    instrument, form = forms[0].instrument, forms[0]
    read = {instrument.item(name).question: match for name, match in form.items.items()}
    columns = {
        item: read[item.question].column for item in full_form.numbered if item.question in read
    }
    # Part of the longer form may be read already, such as audit_4 to audit_10 beside an AUDIT-C.
    parts = [
        f for f in draft.forms if f.instrument is full_form and f.lacking and not is_mapped_by_user
    ]
    spare = [*draft.unread, *(match.column for part in parts for match in part.items.values())]
    spare = _possible_items(draft, [c for c in spare if c not in columns.values()], form)
    added, is_sure = {}, not is_mapped_by_user
    for item in (candidate for candidate in full_form.numbered if candidate not in columns):
        fitting = [c for c in spare if c not in columns.values() and _holds(c, item, form)]
        column, is_clear = _column_for(draft, item, full_form, columns, fitting)
        if column:
            columns[item] = added[item] = column
            is_sure &= is_clear
    if not added:
        return None
    if full_form is not instrument:
        n_needed_to_score = len(full_form.questions) * full_form.main_scale.min_answered
        if len(columns) < n_needed_to_score or len(columns) <= len(instrument.questions):
            return None
    items = [item for item in full_form.numbered if item in columns]
    chosen = [columns[item] for item in items]
    if not is_sure and all(names.is_named(column.header, full_form) for column in chosen):
        # If the numbers have a gap, as in GAD_1 to GAD_5, GAD_7 and GAD_8, the order of the
        # columns is a better guide than their numbers.
        chosen.sort(key=draft.columns.index)
    wave = next(iter(form.items.values())).wave
    matches = [
        Match(
            column,
            Target(full_form.id, item.name),
            span_of_occasion(wave, column.header) if wave else None,
        )
        for item, column in zip(items, chosen, strict=True)
    ]
    new = list(added.values())
    no = Option(f"No: it is the {instrument.name} alone", mapping(list(form.items.values())))
    if unread := [column for column in new if column in draft.unread]:
        no = draft.leaving_out(unread, "No: leave out", f"not of the {full_form.name}")
    reason = f"{len(items)} items of the {full_form.name}"
    yes = Option("Yes", mapping(matches, reason, spelt_out=len(items) < len(full_form.numbered)))
    numbers = ", ".join(str(full_form.numbered.index(item) + 1) for item in added)
    question = f"is {describe_columns(new)} item {numbers} of the {full_form.name}?"
    if len(new) > 1:
        question = f"are {describe_columns(new)} items {numbers} of the {full_form.name}?"
    return Doubt(question, [yes, no], is_sure)


def _column_for(
    draft: DraftReading,
    item: Item,
    full_form: Instrument,
    columns: dict[Item, Column],
    fitting: list[Column],
) -> tuple[Column | None, bool]:
    """Returns the likeliest column for an item, and whether its header leaves no doubt."""
    number = full_form.numbered.index(item) + 1
    nearest = min(columns, key=lambda other: abs(full_form.numbered.index(other) + 1 - number))
    expected = (
        draft.columns.index(columns[nearest]) + number - full_form.numbered.index(nearest) - 1
    )
    indexes = [draft.columns.index(column) for column in columns.values()]

    def evidence(column: Column) -> tuple[bool, bool, bool, bool]:
        index, is_named = draft.columns.index(column), names.is_named(column.header, full_form)
        is_in_place, is_on_topic = index == expected, n_topic_words(column.all_words, item) > 0
        is_numbered = is_named and names.numbers_beside(column.header, full_form)[:1] == [number]
        is_sure = is_numbered or (is_on_topic and (is_in_place or is_named))
        is_among = min(indexes) < index < max(indexes)
        is_like = is_named and len(columns) + 1 == len(full_form.numbered)
        if (
            not is_sure
            and len(column.words) < 5
            and any(map(DERIVED_WORDS.fullmatch, column.words))
        ):
            return False, False, False, False
        return is_sure, is_in_place, is_on_topic and len(column.all_words) > 2, is_among or is_like

    best = max(fitting, key=evidence, default=None)
    return (best, evidence(best)[0]) if best and any(evidence(best)) else (None, False)


def _possible_items(draft: DraftReading, columns: list[Column], form: Form) -> list[Column]:
    """Drops the columns that plainly are not items of this form.

    Those are demographics such as age, totals, and the items of other forms.
    """
    of_others = {
        column
        for block in names.blocks(draft.unread)
        for column in block
        if not any(names.is_named(c.header, form.instrument) for c in block)
    }
    return [
        column
        for column in columns
        if column not in of_others
        if len(column.words) > 2 or not any(map(_DEMOGRAPHICS.fullmatch, column.words))
        if len(column.words) > 3 or not {"total", "sum", "score"} & set(column.words)
    ]


def _holds(column: Column, item: Item, form: Form) -> bool:
    """Returns whether the column has the item's answers, coded like the form's other columns."""
    written = {cell for match in form.items.values() for cell in match.column.counts}
    if sum(n for cell, n in column.counts.items() if cell in written) >= 0.9 * column.n_filled:
        return True
    has_numbers = any(match.column.numbers for match in form.items.values())
    has_labels = any(map(AnswerKey(item).is_label, [*column.counts, *column.labels.values()]))
    return could_hold(column, item) and (has_labels or (has_numbers and bool(column.numbers)))


def _incomplete(draft: DraftReading, forms: list[Form]) -> Iterator[Doubt]:
    """Asks about a form that lacks an item.

    It does not ask if the form can be scored without the item, and no unread column could be it.
    """
    for form in (candidate for candidate in forms if candidate.lacking):
        instrument, matches = form.instrument, list(form.items.values())
        spare = [
            c
            for c in _possible_items(draft, draft.unread, form)
            if _holds(c, form.lacking[0], form)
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
        advice = (
            f" If it is {describe_columns(spare[:3])}, name it under `item_columns`."
            if spare
            else ""
        )
        yield Doubt(
            f"no column was found for {lacking} of the {instrument.name}.{advice} Is it missing?",
            [
                Option("Yes: read the rest", mapping(matches, f"lacks {lacking}", spelt_out=True)),
                draft.leaving_out(
                    (match.column for match in matches),
                    "This is another form: leave it out",
                    f"not the {instrument.name}",
                ),
            ],
        )
