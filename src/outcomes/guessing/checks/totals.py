"""Checks that a file's own totals agree with their items, and belong to the guessed form."""

from collections.abc import Iterator

import numpy as np

from outcomes.guessing import names
from outcomes.guessing.answers import mapping
from outcomes.guessing.checks.draft import DraftReading, Form, Values, describe_columns
from outcomes.guessing.lookalikes import why_not_scores
from outcomes.guessing.matches import Match, could_hold
from outcomes.guessing.proposals import Doubt, Option
from outcomes.ingest.cells import number
from outcomes.ingest.vocabulary import Target
from outcomes.instruments import Instrument, Scale
from outcomes.settings.editing import Line

_MOST_SHARE_OF_MISTAKES = 0.2
"""A total that was added up by hand may be wrong in this share of rows."""
_LEAST_TO_TELL_FORMS = 10


def _agree(one: Values, other: Values) -> bool | None:
    """Returns whether two columns are equal apart from rounding and a few mistakes.

    Returns None if there are too few rows to tell.
    """
    both = ~np.isnan(one + other)
    n_mistakes = int((np.abs(one - other)[both] > 0.051).sum())
    is_lone_mistake = n_mistakes == 1 and both.sum() * _MOST_SHARE_OF_MISTAKES < 1
    if both.sum() < 2 or is_lone_mistake:
        return None
    return bool(n_mistakes <= _MOST_SHARE_OF_MISTAKES * both.sum())


def _members(draft: DraftReading, form: Form, scale: Scale) -> list[Match]:
    """Returns the columns of the items that a scale adds up, or [] if the form lacks any."""
    is_whole = scale.adds_items and not draft.is_long and set(scale.members) <= set(form.items)
    return [form.items[name] for name in scale.members] if is_whole else []


def _given(draft: DraftReading, total: Match) -> Values:
    """Returns the file's totals, in range or not, with NaN for the codes that mean no answer."""
    codes = map(number, draft.planner.reading.missing_codes)
    given = total.column.as_numbers
    is_blank = np.isin(given, [code for code in codes if code is not None]) & np.isnan(
        draft.values(total)
    )
    return np.where(is_blank, np.nan, given)


def is_confirmed(draft: DraftReading, form: Form, name: str) -> bool | None:
    """Returns whether the file's total for a scale agrees with its items, or None if unknown."""
    scale = form.instrument.scale(name)
    if not (members := _members(draft, form, scale)):
        return None
    given = _given(draft, form.scores[name])
    raw = np.sum([*map(draft.points, members)], axis=0) * form.instrument.score_per_point(scale)
    table = np.array(scale.table)
    if scale.table and _agree(given, np.interp(raw, table[:, 0], table[:, 1])):
        return True
    return _agree(given, raw)


def totals_that_disagree(draft: DraftReading) -> Iterator[Doubt]:
    """Asks about a total that disagrees with its items, and offers any coding that fixes it."""
    for form_index, form in enumerate(draft.forms):
        for name in (name for name in form.scores if is_confirmed(draft, form, name) is False):
            target, instrument = form.scores[name].target, form.instrument
            members = _members(draft, form, instrument.scale(name))
            totals = [match.column for match in draft.matches if match.target == target]
            options = [
                option
                for option in _other_codings(draft, instrument, members)
                if is_confirmed(
                    tried := draft.with_lines(option.lines), tried.forms[form_index], name
                )
            ]
            given = _given(draft, form.scores[name])
            is_computed_otherwise = any(
                _agree(given, aggregate(values, axis=0))
                for values in (
                    [*map(draft.points, members)],
                    [m.column.as_numbers for m in members],
                )
                for aggregate in (np.sum, np.mean)
            )
            reason = "the same items, added up otherwise" if is_computed_otherwise else "disagrees"
            items = [match.column for match in draft.matches_of(instrument, is_score=False)]
            # A total that fits pre-reversed items is no proof of them, since it may be a plain
            # sum of items that nobody reversed. A total that fits shifted codes is clear evidence.
            is_clear = any(coding.lines[0].keys[0] == "codes_start_at" for coding in options) or (
                not options and is_computed_otherwise and str(target) not in draft.mapped_by_user
            )
            options += [
                draft.leaving_out(totals, "The items: leave out the total", reason),
                draft.leaving_out(items, "The total: leave out the items", "disagree with it"),
            ]
            yield Doubt(
                f"'{form.scores[name].column.header}' is not what the items of the "
                f"{instrument.name} add up to. Which is right?",
                options,
                is_clear,
            )


def totals_of_blank_items(draft: DraftReading) -> Iterator[Doubt]:
    """Asks about a total that is 0 on rows where no item is answered.

    A formula that adds up blanks gives 0, which would make each dropout look like a recovery.
    """
    for form in draft.forms:
        for name, total in form.scores.items():
            members = _members(draft, form, form.instrument.scale(name))
            if not members or str(total.target) in draft.mapped_by_user:
                continue
            is_blank = np.isnan([*map(draft.values, members)]).all(axis=0)
            alone = draft.values(total)[is_blank]
            n_zeros, n_others = int((alone == 0).sum()), int((alone > 0).sum())
            if n_zeros > n_others and not is_blank.all():
                totals = [match for match in draft.matches if match.target == total.target]
                reason = "is 0 where no item is answered"
                options = [
                    draft.leaving_out((m.column for m in totals), "No: leave it out", reason),
                    Option("Yes", mapping(totals, "a total, as supplied")),
                ]
                question = f"'{total.column.header}' {reason}, {n_zeros:,} times. Are those scores?"
                yield Doubt(question, options, has_best=not n_others)


def _other_codings(
    draft: DraftReading, instrument: Instrument, members: list[Match]
) -> Iterator[Option]:
    """Yields other ways that the items may be coded: from another first code, or pre-reversed."""
    keys = [draft.key(match) for match in members]
    if not any(key.has_own_codes for key in keys):
        first = 1 if keys[0].responses[0] == 0 else 0
        line = Line(("codes_start_at", instrument.id), first, "the file's own total agrees")
        yield Option(f"Both, with codes that start at {first}", [line])
    reversible = [
        match
        for match, key in zip(members, keys, strict=True)
        if key.item.is_reversed and not key.is_already_reversed and not key.codes
    ]
    if reversible:
        yield Option(
            "Both, with items that are already reversed", draft.already_reversed_lines(reversible)
        )


def totals_without_items(draft: DraftReading) -> Iterator[Doubt]:
    """Asks about a total with no items to confirm it, if it may not be the scale that it names."""
    for target in dict.fromkeys(m.target for m in draft.matches if m.target.is_score):
        instrument = draft.planner.instruments[target.instrument]
        alone = [form for form in draft.forms if len(form.items) < 2]
        totals = [m for form in alone for m in form.scores.values() if m.target == target]
        if not totals or str(target) in draft.mapped_by_user:
            continue
        columns = [match.column for match in totals]
        yes = Option("Yes", mapping(totals, "a total, as supplied"))
        reason, is_clear = why_not_scores(totals, instrument)
        yield from _added_up_from_a_block(draft, instrument, totals, yes)
        if reason:
            reason = f"'{columns[0].header}' {reason}"
            no = draft.leaving_out(columns, "No: leave it out", reason)
            yield Doubt(f"{reason}. Is it {target}?", [no, yes], is_clear)
        has_items = instrument in draft.forms_with_items()
        if not has_items and (rivals := _rival_forms(draft, instrument, totals)):
            options = [Option(f"The {instrument.name}", yes.lines), *rivals]
            yield Doubt(f"which form is {describe_columns(columns)} the total of?", options)


def _added_up_from_a_block(
    draft: DraftReading, instrument: Instrument, totals: list[Match], yes: Option
) -> Iterator[Doubt]:
    """Asks about a total that is the sum of some unread, numbered columns.

    The number of those columns shows which form the total belongs to.
    """
    total, target = totals[0].column, totals[0].target
    if draft.is_long or instrument.scale(target.name) is not instrument.whole_scale:
        return
    if not instrument.items:
        return
    family = names.forms_named(total.header, draft.planner.instruments.values())
    given = np.where(total.as_numbers > 0, total.as_numbers, np.nan)
    for block in names.blocks(draft.unread):
        if not _agree(given, np.sum([column.as_numbers for column in block], axis=0)):
            continue
        fitting = [
            candidate
            for candidate in family or [instrument]
            if len(candidate.numbered) == len(block)
        ]
        if not fitting:
            reason = f"'{total.header}' is the sum of {len(block)} items, so of another form"
            no = draft.leaving_out(
                [*(m.column for m in totals), *block], "No: leave it out", reason
            )
            yield Doubt(f"{reason}. Is it {target}?", [no, yes], has_best=True)
        elif not totals[0].wave:
            pairs = list(zip(block, fitting[0].numbered, strict=True))
            items = [Match(column, Target(fitting[0].id, item.name)) for column, item in pairs]
            options = [
                Option("Yes", mapping(items, f"they add up to '{total.header}'")),
                draft.leaving_out(block, "No", f"not the {fitting[0].name}"),
            ]
            question = f"are {describe_columns(block)} the items of the {fitting[0].name}?"
            yield Doubt(question, options, all(could_hold(*pair) for pair in pairs))


def _rival_forms(draft: DraftReading, instrument: Instrument, totals: list[Match]) -> list[Option]:
    """Offers the other editions that go by the same name, such as the PCL-C, if all values fit."""
    values = [value for match in totals for value in match.column.numbers]
    floor = instrument.score_range(instrument.scale(totals[0].target.name))[0]
    named = names.forms_named(totals[0].column.header, draft.planner.instruments.values())
    options = []
    for other in (
        named if values and instrument.scale(totals[0].target.name).name == "total" else ()
    ):
        is_edition = bool(set(other.other_names) & set(instrument.other_names))
        if not is_edition or set(other.questions) & set(instrument.questions):
            continue
        low, high = other.score_range(other.main_scale)
        # A few high scores are too little evidence for a form whose lowest score is higher.
        is_telling = low == floor or sum(m.column.n_filled for m in totals) >= _LEAST_TO_TELL_FORMS
        if is_telling and low <= min(values) and max(values) <= high:
            target = Target(other.id, other.main_scale.name, is_score=True)
            matches = [Match(match.column, target, match.wave_span) for match in totals]
            options.append(Option(f"The {other.name}", mapping(matches, "a total, as supplied")))
    return options
