"""The file's own total must agree with ours, and must be of the form that it is taken for."""

from collections.abc import Iterator

import numpy as np

from outcomes.guessing import names
from outcomes.guessing.answers import mapping
from outcomes.guessing.checks.account import Account, Form, Values, shown
from outcomes.guessing.lookalikes import why_too_low
from outcomes.guessing.matches import Match, could_hold
from outcomes.guessing.proposals import Doubt, Option
from outcomes.ingest.cells import number
from outcomes.ingest.vocabulary import Target
from outcomes.instruments import Instrument, Scale
from outcomes.settings.editing import Line

_MOST_SLIPS = 0.2
"""A total that was added up by hand may be wrong in this share of rows."""
_LEAST_TO_TELL_FORMS = 10


def _agree(one: Values, other: Values) -> bool | None:
    """Whether they are equal but for rounding and a few slips. None if too few rows can tell."""
    both = ~np.isnan(one + other)
    n_slips = int((np.abs(one - other)[both] > 0.051).sum())
    is_lone_slip = n_slips == 1 and both.sum() * _MOST_SLIPS < 1
    if both.sum() < 2 or is_lone_slip:
        return None
    return bool(n_slips <= _MOST_SLIPS * both.sum())


def _members(account: Account, form: Form, scale: Scale) -> list[Match]:
    """Returns the columns of a scale that adds up items, if the form has them all."""
    is_whole = scale.adds_items and not account.is_long and set(scale.members) <= set(form.items)
    return [form.items[name] for name in scale.members] if is_whole else []


def _given(account: Account, total: Match) -> Values:
    """Returns the file's totals, in range or not, but without its codes for no answer."""
    codes = map(number, account.planner.reading.missing_codes)
    given = total.column.as_numbers
    is_blank = np.isin(given, [x for x in codes if x is not None]) & np.isnan(account.values(total))
    return np.where(is_blank, np.nan, given)


def is_confirmed(account: Account, form: Form, name: str) -> bool | None:
    """Whether the file's total for a scale is what the items give. None if nothing shows it."""
    scale = form.instrument.scale(name)
    if not (members := _members(account, form, scale)):
        return None
    given = _given(account, form.scores[name])
    raw = np.sum([*map(account.points, members)], axis=0) * form.instrument.score_per_point(scale)
    table = np.array(scale.table)
    if scale.table and _agree(given, np.interp(raw, table[:, 0], table[:, 1])):
        return True
    return _agree(given, raw)


def totals_that_disagree(account: Account) -> Iterator[Doubt]:
    """Asks about a total that is not what its items give, and looks for a coding that mends it."""
    for at, form in enumerate(account.forms):
        for name in (name for name in form.scores if is_confirmed(account, form, name) is False):
            target, instrument = form.scores[name].target, form.instrument
            members = _members(account, form, instrument.scale(name))
            totals = [match.column for match in account.matches if match.target == target]
            options = [
                option
                for option in _other_codings(account, instrument, members)
                if is_confirmed(tried := account.with_lines(option.lines), tried.forms[at], name)
            ]
            given = _given(account, form.scores[name])
            is_reckoned_otherwise = any(
                _agree(given, reckon(values, axis=0))
                for values in (
                    [*map(account.points, members)],
                    [m.column.as_numbers for m in members],
                )
                for reckon in (np.sum, np.mean)
            )
            reason = "the same items, added up otherwise" if is_reckoned_otherwise else "disagrees"
            items = [match.column for match in account.matches_of(instrument, is_score=False)]
            # A plain sum may have been taken of items that nobody had reversed.
            is_clear = any(each.lines[0].keys[0] == "codes_start_at" for each in options) or (
                not options and is_reckoned_otherwise and str(target) not in account.users_own
            )
            options += [
                account.leaving_out(totals, "The items: leave out the total", reason),
                account.leaving_out(items, "The total: leave out the items", "disagree with it"),
            ]
            yield Doubt(
                f"'{form.scores[name].column.header}' is not what the items of the "
                f"{instrument.name} add up to. Which is right?",
                options,
                is_clear,
            )


def totals_of_nothing(account: Account) -> Iterator[Doubt]:
    """A formula that adds up blanks gives 0, which would make a recovery of each dropout."""
    for form in account.forms:
        for name, total in form.scores.items():
            members = _members(account, form, form.instrument.scale(name))
            if not members or str(total.target) in account.users_own:
                continue
            is_blank = np.isnan([*map(account.values, members)]).all(axis=0)
            alone = account.values(total)[is_blank]
            n_zeros, n_others = int((alone == 0).sum()), int((alone > 0).sum())
            if n_zeros > n_others and not is_blank.all():
                totals = [match for match in account.matches if match.target == total.target]
                reason = "is 0 where no item is answered"
                options = [
                    account.leaving_out((m.column for m in totals), "No: leave it out", reason),
                    Option("Yes", mapping(totals, "a total, as supplied")),
                ]
                question = f"'{total.column.header}' {reason}, {n_zeros:,} times. Are those scores?"
                yield Doubt(question, options, has_best=not n_others)


def _other_codings(
    account: Account, instrument: Instrument, members: list[Match]
) -> Iterator[Option]:
    keys = [account.key(match) for match in members]
    if not any(key.has_own_codes for key in keys):
        first = 1 if keys[0].responses[0] == 0 else 0
        line = Line(("codes_start_at", instrument.id), first, "the file's own total agrees")
        yield Option(f"Both, with codes that start at {first}", [line])
    turnable = [
        match
        for match, key in zip(members, keys, strict=True)
        if key.item.is_reversed and not key.is_already_reversed and not key.codes
    ]
    if turnable:
        yield Option("Both, with items that are already reversed", account.turned(turnable))


def totals_without_items(account: Account) -> Iterator[Doubt]:
    """Asks about a total with no items to confirm it, if the file suggests that it is not ours."""
    for target in dict.fromkeys(m.target for m in account.matches if m.target.is_score):
        instrument = account.planner.instruments[target.instrument]
        alone = [form for form in account.forms if len(form.items) < 2]
        own = [m for form in alone for m in form.scores.values() if m.target == target]
        if not own or str(target) in account.users_own:
            continue
        columns = [match.column for match in own]
        yes = Option("Yes", mapping(own, "a total, as supplied"))
        reason, is_clear = why_too_low(own, instrument)
        yield from _added_up_from_a_block(account, instrument, own, yes)
        if reason:
            reason = f"'{columns[0].header}' {reason}"
            no = account.leaving_out(columns, "No: leave it out", reason)
            yield Doubt(f"{reason}. Is it {target}?", [no, yes], is_clear)
        has_items = instrument in account.forms_with_items()
        if not has_items and (rivals := _rival_forms(account, instrument, own)):
            options = [Option(f"The {instrument.name}", yes.lines), *rivals]
            yield Doubt(f"which form is {shown(columns)} the total of?", options)


def _added_up_from_a_block(
    account: Account, instrument: Instrument, own: list[Match], yes: Option
) -> Iterator[Doubt]:
    """A total that is the sum of some unread, numbered columns is of the form that those are."""
    total, target = own[0].column, own[0].target
    if account.is_long or instrument.scale(target.name) is not instrument.whole_scale:
        return
    family = names.forms_named(total.header, account.planner.instruments.values())
    given = np.where(total.as_numbers > 0, total.as_numbers, np.nan)
    for block in names.blocks(account.unread) if instrument.items else ():
        if not _agree(given, np.sum([column.as_numbers for column in block], axis=0)):
            continue
        fitting = [each for each in family or [instrument] if len(each.numbered) == len(block)]
        if not fitting:
            reason = f"'{total.header}' is the sum of {len(block)} items, so of another form"
            no = account.leaving_out([*(m.column for m in own), *block], "No: leave it out", reason)
            yield Doubt(f"{reason}. Is it {target}?", [no, yes], has_best=True)
        elif not own[0].wave:
            pairs = list(zip(block, fitting[0].numbered, strict=True))
            items = [Match(column, Target(fitting[0].id, item.name)) for column, item in pairs]
            options = [
                Option("Yes", mapping(items, f"they add up to '{total.header}'")),
                account.leaving_out(block, "No", f"not the {fitting[0].name}"),
            ]
            question = f"are {shown(block)} the items of the {fitting[0].name}?"
            yield Doubt(question, options, all(could_hold(*pair) for pair in pairs))


def _rival_forms(account: Account, instrument: Instrument, own: list[Match]) -> list[Option]:
    """Offers the other editions that go by the same name, such as the PCL-C, if all values fit."""
    values = [value for match in own for value in match.column.numbers]
    floor = instrument.score_range(instrument.scale(own[0].target.name))[0]
    named = names.forms_named(own[0].column.header, account.planner.instruments.values())
    options = []
    for other in named if values and instrument.scale(own[0].target.name).name == "total" else ():
        is_edition = bool(set(other.other_names) & set(instrument.other_names))
        if not is_edition or set(other.questions) & set(instrument.questions):
            continue
        low, high = other.score_range(other.main_scale)
        # A few high scores are no sign of a form that starts higher.
        is_telling = low == floor or sum(m.column.n_filled for m in own) >= _LEAST_TO_TELL_FORMS
        if is_telling and low <= min(values) and max(values) <= high:
            target = Target(other.id, other.main_scale.name, is_score=True)
            matches = [Match(match.column, target, match.wave_at) for match in own]
            options.append(Option(f"The {other.name}", mapping(matches, "a total, as supplied")))
    return options
