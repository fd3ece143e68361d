"""A column that is named like a known form, or like one that is read, must be explained."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations
from statistics import mode

import numpy as np

from outcomes.guessing import names, waves
from outcomes.guessing.answers import answer_lines, mapping
from outcomes.guessing.checks.account import WORKED_OUT, Account, Values, shown
from outcomes.guessing.checks.totals import is_confirmed
from outcomes.guessing.columns import Column, is_fixed_within, words_of
from outcomes.guessing.matches import Match, could_hold, is_refusal
from outcomes.guessing.proposals import Doubt, Option
from outcomes.guessing.questions import n_key_words
from outcomes.ingest.vocabulary import Target
from outcomes.instruments import Instrument
from outcomes.instruments.definition import name_key
from outcomes.settings.editing import Line

_LEAST_TO_SHOW_A_FLAG = 8
_HIGHEST_BAND = 6


def unexplained_columns(account: Account) -> Iterator[Doubt]:
    """Asks about unread columns that could be a form's items or its total, as on another wave."""
    for instrument, columns in by_instrument(account).items():
        columns = [column for column in columns if not _is_explained(account, column, instrument)]
        in_blocks = {
            c for block in names.blocks(columns) if len(block) >= names.LEAST_RUN for c in block
        }
        items = [
            column
            for column in (columns if instrument.numbered else ())
            if could_hold(column, instrument.numbered[0])
            or (column in in_blocks and column.n_different <= len(instrument.items[0].choices) + 2)
        ]
        if len(items) >= min(names.LEAST_RUN, len(instrument.numbered)) > 0:
            yield _doubt(account, instrument, items, is_score=False)
        elif extra := _numbered_beyond(account, instrument, items):
            question = (
                f"the {instrument.name} has {len(instrument.numbered)} items, and {shown(extra)} "
                "would be more. If a question was put in among them, name the items under "
                "`item_columns`. Are the others numbered as on the form?"
            )
            reason = f"no item of the {instrument.name}"
            yield Doubt(question, [account.leaving_out(extra, "Yes: leave out the rest", reason)])
        if scores := [c for c in columns if _could_be_score(account, c, instrument, c in items)]:
            yield _doubt(account, instrument, scores, is_score=True)


def by_instrument(account: Account) -> dict[Instrument, list[Column]]:
    """Sorts the unread columns by the instrument that each one's name or question suggests."""
    instruments = account.planner.instruments
    read = {match.target.instrument for match in account.matches}
    known = [each for each in instruments.values() if each.items or each.whole_scale]
    known.sort(key=lambda each: (each.id not in read, not names.is_usual(each)))
    suggested = {}
    for column in account.unread:
        like = [instruments[m.target.instrument] for m in _read_like(account, column)]
        if named := names.forms_named(column.header, known) or like:
            suggested[column] = next((each for each in named if each in like), named[0])
    # Among gad1 to gad7, gad2 is an item of the GAD-7 and no GAD-2.
    for block in (each for each in names.blocks(list(suggested)) if len(each) >= names.LEAST_RUN):
        suggested |= dict.fromkeys(block, mode(suggested[column] for column in block))
    found, rest = defaultdict(list), [c for c in account.unread if c not in suggested]
    for column, instrument in suggested.items():
        found[instrument].append(column)
    for each in known:
        asked = {
            column: item
            for column in rest
            for item in each.numbered
            if n_key_words(column.said, item) and could_hold(column, item)
        }
        if len(set(asked.values())) >= max(names.LEAST_RUN, len(each.numbered) / 2):
            found[each] += asked
            rest = [column for column in rest if column not in asked]
    return found


def _read_like(account: Account, column: Column) -> Iterator[Match]:
    """Yields the read columns whose headers differ from this one's as two waves' headers would."""
    words = column.words
    for match in account.matches:
        header, own = match.column.header, match.column.words
        ends = [(own, []), ([], own)] if set(own) - names.FOR_TOTALS else []
        if match.wave_at:
            ends = [(words_of(header[: match.wave_at[0]]), words_of(header[match.wave_at[1] :]))]
        for before, after in ends:
            n_between = len(words) - len(before) - len(after)
            has_ends = words[: len(before)] == before and words[len(before) + n_between :] == after
            if 0 <= n_between <= 3 and has_ends:
                yield match


def _is_explained(account: Account, column: Column, instrument: Instrument) -> bool:
    """Whether its header or its values show that it holds nothing that the reading would miss."""
    read = [match for match in account.matches if match.target.instrument == instrument.id]
    beside = names.beside_name(column.header, instrument)
    words = set(column.words) if beside is None else {word.text for word in beside}
    if beside is None and not any(_read_like(account, column)):
        # These are the words of a question.
        words = set()
    words -= {word for match in read for word in match.column.words}
    n_fractions = sum(n for value, n in column.numbers.items() if not value.is_integer())
    is_users = any(name.partition(".")[0] == instrument.id for name in account.users_own)
    is_rival = beside is not None and all(
        word.isdigit() or word in names.FOR_TOTALS | names.FOR_ITEMS for word in words
    )
    people = [each for each, field in account.fields.items() if field == "person_id"]
    # A wave may be called "recovery", and its totals may be prorated, so only values can clear it.
    is_like_a_wave = max(column.numbers, default=0) > _HIGHEST_BAND and any(
        match.wave and match.target.is_score for match in _read_like(account, column)
    )
    is_marked = any(map(WORKED_OUT.fullmatch, words)) or 2 * n_fractions > column.n_filled
    return (
        (is_marked and not is_like_a_wave)
        or column.holds_dates
        or (is_users and is_rival and not any(_read_like(account, column)))
        # Some add up a form that has no total, as the DASS-21 has none.
        or (not instrument.whole_scale and beside is not None and words <= names.FOR_TOTALS)
        # Such as a baseline that is copied onto each appointment's row.
        or (bool(read) and any(is_fixed_within(column, person) for person in people))
        or (not account.is_long and _follows_from(account, column, read))
    )


def _follows_from(account: Account, column: Column, read: list[Match]) -> bool:
    """Whether it is a copy of a read column, a change between two totals, or a sum of items."""
    items = [match for match in read if not match.target.is_score]
    if not column.numbers:
        return any(m.column.numbers and column.is_recoding_of(m.column) for m in items)
    given = column.as_numbers
    totals = [match.column.as_numbers for match in read if match.target.is_score]
    copies = [each for m in items for each in (account.values(m), account.points(m))]
    for form in (f for f in account.forms if f.items and set(f.items.values()) <= set(items)):
        points = np.column_stack([account.points(match) for match in form.items.values()])
        codes = np.column_stack([match.column.as_numbers for match in form.items.values()])
        totals += [points.sum(axis=1), codes.sum(axis=1)]
        whole = ~np.isnan(points.sum(axis=1) + given)
        if whole.sum() > 2 * len(form.items):
            # A subscale weighs each item by 0 or 1, or by its multiplier.
            weights = np.linalg.lstsq(points[whole], given[whole])[0].round()
            if len(set(weights) - {0}) == 1:
                copies.append(points @ weights)
    changes = [np.abs(one - other) for one, other in combinations(totals[:40], 2)]
    is_change = any(_are_equal(np.abs(given), each) for each in changes)
    return is_change or any(_are_equal(given, each) for each in copies + totals)


def _are_equal(given: Values, other: Values) -> bool:
    """Two waves of a rare symptom agree on most rows, so a copy must do so on nearly all."""
    is_equal = np.isclose(given, other)[~np.isnan(given + other)]
    return len(is_equal) > 1 and bool(is_equal.mean() >= 0.99)


def _could_be_score(
    account: Account, column: Column, instrument: Instrument, is_like_item: bool
) -> bool:
    scales = [m.target.name for m in _read_like(account, column) if m.target.is_score]
    scales = [each.name for each in instrument.scales if each.name in scales]
    if not column.numbers or not any(
        names.holds_scores(column, instrument, scale)
        for scale in scales or [instrument.main_scale.name]
    ):
        return False
    top = instrument.numbered[0].choices[-1].response + 1 if instrument.numbered else 0
    if any(x > max(top, _HIGHEST_BAND) and not is_refusal(x, top) for x in column.numbers):
        return True
    # Low totals look like an item or a band's code, and a few rows cannot tell them apart.
    return not is_like_item or (bool(scales) and column.n_filled < _LEAST_TO_SHOW_A_FLAG)


def _numbered_beyond(account: Account, instrument: Instrument, items: list[Column]) -> list[Column]:
    """Finds the columns that are numbered like a form's items, but for which it has no place."""
    forms = account.forms_with_items().get(instrument, [])
    is_confirmed_by_total = any(is_confirmed(account, f, name) for f in forms for name in f.scores)
    if not forms or is_confirmed_by_total or instrument.id in account.users_own:
        return []
    read = {m.column: m.target.name for form in forms for m in form.items.values()}
    extra = [column for column in items if column.shape in {c.shape for c in read}]

    def follows_last_item(column: Column) -> bool:
        earlier = [read[c] for c in account.columns[: account.columns.index(column)] if c in read]
        return earlier[-1:] == [instrument.numbered[-1].name]

    is_unscored = len(extra) <= instrument.unscored_questions * len(forms)
    return [] if is_unscored and all(map(follows_last_item, extra)) else extra


def _doubt(
    account: Account, instrument: Instrument, columns: list[Column], is_score: bool
) -> Doubt:
    read = account.matches_of(instrument, is_score)
    options = _as_occasions(account, instrument, columns, read, is_score)
    named = names.forms_named(columns[0].header, account.planner.instruments.values())
    for each in named or [instrument]:
        if any(match.wave for match in account.matches_of(each, is_score)):
            continue
        if is_score and each is instrument and each.whole_scale and len(columns) == 1:
            total = Match(columns[0], Target(each.id, each.whole_scale.name, is_score=True))
            options.append(Option(f"The total of the {each.name}", mapping([total])))
        elif not is_score and 0 <= len(columns) - len(each.numbered) <= len(each.numbered) / 3:
            pairs = zip(columns, each.numbered, strict=False)
            items = [Match(column, Target(each.id, item.name)) for column, item in pairs]
            options.append(Option(f"The items of the {each.name}, in order", mapping(items)))
    what, setting = ("a total", "score_columns") if is_score else ("items", "item_columns")
    reason = f"not {what} of the {instrument.name}"
    return Doubt(
        f"{shown(columns)} could be {what} of the {instrument.name}, and would not be read. If "
        f"no answer below fits, name the columns under `{setting}`. What is there?",
        [*options, account.leaving_out(columns, "Something else: leave it out", reason)],
    )


def _as_occasions(
    account: Account,
    instrument: Instrument,
    columns: list[Column],
    read: list[Match],
    is_score: bool,
) -> list[Option]:
    """Offers the reading in which the words that set these headers apart name occasions."""
    if is_score:
        like = [m.target for m in _read_like(account, columns[0]) if m.target.is_score]
        main_score = Target(instrument.id, instrument.main_scale.name, is_score=True)
        target = like[0] if like else main_score
        read = [match for match in read if match.target == target]
    every = sorted([*columns, *(match.column for match in read)], key=account.columns.index)
    if is_score:
        spans = names.differing_parts([column.header for column in every])
        matches = [Match(column, target, span) for column, span in zip(every, spans, strict=True)]
    else:
        runs = names.numbered_items(every, instrument)
        matches = [m for run in runs or names.numbered_items(every, instrument, True) for m in run]
    labels = list(dict.fromkeys(match.wave or "baseline" for match in matches))
    if len(labels) < 2 or {match.column for match in matches} != set(every):
        return []
    others = [match.wave for match in account.matches if match.wave]
    listed = set(map(name_key, account.users.settings.occasions))
    labels = list({name_key(label): label for label in (*labels, *others)}.values())
    # The labels that tell their own order take each other's places.
    known = [label for label in labels if waves.place_of(label)]
    ordered = iter(waves.in_order(known) or known)
    labels = [next(ordered) if label in known else label for label in labels]
    planner = account.users.with_occasions(labels).planner(account.asker.file)
    new = [label for label in labels if name_key(label) not in listed]
    lines = answer_lines(matches, account.columns, planner)
    if new:
        lines.append(Line(("occasions",), new, "in order, baseline first"))
    return [Option(f"Occasions, in the order {', '.join(labels)}", lines)] if lines else []
