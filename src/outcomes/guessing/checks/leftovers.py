"""Checks that no unread column is named like a known form, or like a column that is read."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations
from statistics import mode

import numpy as np

from outcomes.guessing import names, waves
from outcomes.guessing.answers import answer_lines, mapping
from outcomes.guessing.checks.draft import DERIVED_WORDS, DraftReading, Values, describe_columns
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


def unexplained_columns(draft: DraftReading) -> Iterator[Doubt]:
    """Asks about unread columns that could be a form's items or total, say from another wave."""
    for instrument, columns in by_instrument(draft).items():
        columns = [column for column in columns if not _is_explained(draft, column, instrument)]
        in_blocks = {
            c for block in names.blocks(columns) if len(block) >= names.LEAST_RUN for c in block
        }
        items = [
            column
            for column in (columns if instrument.numbered else ())
            if could_hold(column, instrument.numbered[0])
            or (column in in_blocks and column.n_distinct <= len(instrument.items[0].choices) + 2)
        ]
        if len(items) >= min(names.LEAST_RUN, len(instrument.numbered)) > 0:
            yield _doubt(draft, instrument, items, is_score=False)
        elif extra := _numbered_beyond(draft, instrument, items):
            question = (
                f"the {instrument.name} has {len(instrument.numbered)} items, and "
                f"{describe_columns(extra)} would be more. If a question was put in among them, "
                "name the items under `item_columns`. Are the others numbered as on the form?"
            )
            reason = f"no item of the {instrument.name}"
            yield Doubt(question, [draft.leaving_out(extra, "Yes: leave out the rest", reason)])
        if scores := [c for c in columns if _could_be_score(draft, c, instrument, c in items)]:
            yield _doubt(draft, instrument, scores, is_score=True)


def by_instrument(draft: DraftReading) -> dict[Instrument, list[Column]]:
    """Groups the unread columns by the instrument that each one's name or question suggests."""
    instruments = draft.planner.instruments
    read = {match.target.instrument for match in draft.matches}
    known = [
        candidate for candidate in instruments.values() if candidate.items or candidate.whole_scale
    ]
    known.sort(key=lambda form: (form.id not in read, not names.is_default_form(form)))
    suggested = {}
    for column in draft.unread:
        like = [instruments[m.target.instrument] for m in _similar_matches(draft, column)]
        if named := names.forms_named(column.header, known) or like:
            suggested[column] = next(
                (candidate for candidate in named if candidate in like), named[0]
            )
    # Among gad1 to gad7, gad2 is an item of the GAD-7 and not a total of the GAD-2.
    for block in (run for run in names.blocks(list(suggested)) if len(run) >= names.LEAST_RUN):
        suggested |= dict.fromkeys(block, mode(suggested[column] for column in block))
    found, rest = defaultdict(list), [c for c in draft.unread if c not in suggested]
    for column, instrument in suggested.items():
        found[instrument].append(column)
    for candidate in known:
        asked = {
            column: item
            for column in rest
            for item in candidate.numbered
            if n_key_words(column.all_words, item) and could_hold(column, item)
        }
        if len(set(asked.values())) >= max(names.LEAST_RUN, len(candidate.numbered) / 2):
            found[candidate] += asked
            rest = [column for column in rest if column not in asked]
    return found


def _similar_matches(draft: DraftReading, column: Column) -> Iterator[Match]:
    """Yields the matches whose headers differ from this column's as two waves' headers would."""
    words = column.words
    for match in draft.matches:
        header, match_words = match.column.header, match.column.words
        ends = (
            [(match_words, []), ([], match_words)] if set(match_words) - names.TOTAL_WORDS else []
        )
        if match.wave_span:
            ends = [
                (words_of(header[: match.wave_span[0]]), words_of(header[match.wave_span[1] :]))
            ]
        for before, after in ends:
            n_between = len(words) - len(before) - len(after)
            has_ends = words[: len(before)] == before and words[len(before) + n_between :] == after
            if 0 <= n_between <= 3 and has_ends:
                yield match


def _is_explained(draft: DraftReading, column: Column, instrument: Instrument) -> bool:
    """Returns whether a column's header or values show that nothing is lost by not reading it."""
    read = [match for match in draft.matches if match.target.instrument == instrument.id]
    beside = names.beside_name(column.header, instrument)
    words = set(column.words) if beside is None else {word.text for word in beside}
    if beside is None and not any(_similar_matches(draft, column)):
        # The header is a question's text, so its words do not mark it as a derived column.
        words = set()
    words -= {word for match in read for word in match.column.words}
    n_fractions = sum(n for value, n in column.numbers.items() if not value.is_integer())
    is_mapped_by_user = any(
        name.partition(".")[0] == instrument.id for name in draft.mapped_by_user
    )
    is_rival = beside is not None and all(
        word.isdigit() or word in names.TOTAL_WORDS | names.ITEM_WORDS for word in words
    )
    people = [candidate for candidate, field in draft.fields.items() if field == "person_id"]
    # A wave may be called "recovery", and its totals may be prorated. So if the column looks like
    # another wave, neither its header nor its fractions are enough to explain it.
    is_like_a_wave = max(column.numbers, default=0) > _HIGHEST_BAND and any(
        match.wave and match.target.is_score for match in _similar_matches(draft, column)
    )
    is_marked = any(map(DERIVED_WORDS.fullmatch, words)) or 2 * n_fractions > column.n_filled
    return (
        (is_marked and not is_like_a_wave)
        or column.holds_dates
        or (is_mapped_by_user and is_rival and not any(_similar_matches(draft, column)))
        # Some services add up a form that has no official total, such as the DASS-21.
        or (not instrument.whole_scale and beside is not None and words <= names.TOTAL_WORDS)
        # A value that never changes for a person may be a baseline copied onto each of their rows.
        or (bool(read) and any(is_fixed_within(column, person) for person in people))
        or (not draft.is_long and _is_derived(draft, column, read))
    )


def _is_derived(draft: DraftReading, column: Column, read: list[Match]) -> bool:
    """Returns whether the column can be derived from the columns that are read.

    It may be a copy of one, a change between two totals, or a sum of items.
    """
    items = [match for match in read if not match.target.is_score]
    if not column.numbers:
        return any(m.column.numbers and column.is_recoding_of(m.column) for m in items)
    given = column.as_numbers
    totals = [match.column.as_numbers for match in read if match.target.is_score]
    copies = [values for m in items for values in (draft.values(m), draft.points(m))]
    for form in (f for f in draft.forms if f.items and set(f.items.values()) <= set(items)):
        points = np.column_stack([draft.points(match) for match in form.items.values()])
        codes = np.column_stack([match.column.as_numbers for match in form.items.values()])
        totals += [points.sum(axis=1), codes.sum(axis=1)]
        is_complete = ~np.isnan(points.sum(axis=1) + given)
        if is_complete.sum() > 2 * len(form.items):
            # A subscale weighs each item by 0 or 1, or by its multiplier.
            weights = np.linalg.lstsq(points[is_complete], given[is_complete])[0].round()
            if len(set(weights) - {0}) == 1:
                copies.append(points @ weights)
    changes = [np.abs(one - other) for one, other in combinations(totals[:40], 2)]
    is_change = any(_are_equal(np.abs(given), change) for change in changes)
    return is_change or any(_are_equal(given, values) for values in copies + totals)


def _are_equal(given: Values, other: Values) -> bool:
    """Returns whether two columns are equal on at least 99% of the rows that have both.

    Two waves of a rare symptom agree on most rows, so a copy must agree on nearly all.
    """
    is_equal = np.isclose(given, other)[~np.isnan(given + other)]
    return len(is_equal) > 1 and bool(is_equal.mean() >= 0.99)


def _could_be_score(
    draft: DraftReading, column: Column, instrument: Instrument, is_like_item: bool
) -> bool:
    scales = [m.target.name for m in _similar_matches(draft, column) if m.target.is_score]
    scales = [scale.name for scale in instrument.scales if scale.name in scales]
    if not column.numbers or not any(
        names.holds_scores(column, instrument, scale)
        for scale in scales or [instrument.main_scale.name]
    ):
        return False
    top = instrument.numbered[0].choices[-1].response + 1 if instrument.numbered else 0
    if any(
        value > max(top, _HIGHEST_BAND) and not is_refusal(value, top) for value in column.numbers
    ):
        return True
    # Low totals look like an item or a severity band, and a few rows cannot tell them apart.
    return not is_like_item or (bool(scales) and column.n_filled < _LEAST_TO_SHOW_A_FLAG)


def _numbered_beyond(
    draft: DraftReading, instrument: Instrument, items: list[Column]
) -> list[Column]:
    """Finds the columns that are numbered like a form's items, but are more than the form has."""
    forms = draft.forms_with_items().get(instrument, [])
    is_confirmed_by_total = any(is_confirmed(draft, f, name) for f in forms for name in f.scores)
    if not forms or is_confirmed_by_total or instrument.id in draft.mapped_by_user:
        return []
    read = {m.column: m.target.name for form in forms for m in form.items.values()}
    extra = [column for column in items if column.shape in {c.shape for c in read}]

    def follows_last_item(column: Column) -> bool:
        earlier = [read[c] for c in draft.columns[: draft.columns.index(column)] if c in read]
        return earlier[-1:] == [instrument.numbered[-1].name]

    is_unscored = len(extra) <= instrument.unscored_questions * len(forms)
    return [] if is_unscored and all(map(follows_last_item, extra)) else extra


def _doubt(
    draft: DraftReading, instrument: Instrument, columns: list[Column], is_score: bool
) -> Doubt:
    """Returns the question about unread columns that could be an instrument's items or total."""
    read = draft.matches_of(instrument, is_score)
    options = _as_occasions(draft, instrument, columns, read, is_score)
    named = names.forms_named(columns[0].header, draft.planner.instruments.values())
    for candidate in named or [instrument]:
        if any(match.wave for match in draft.matches_of(candidate, is_score)):
            continue
        if is_score and candidate is instrument and candidate.whole_scale and len(columns) == 1:
            total = Match(
                columns[0], Target(candidate.id, candidate.whole_scale.name, is_score=True)
            )
            options.append(Option(f"The total of the {candidate.name}", mapping([total])))
        elif (
            not is_score
            and 0 <= len(columns) - len(candidate.numbered) <= len(candidate.numbered) / 3
        ):
            pairs = zip(columns, candidate.numbered, strict=False)
            items = [Match(column, Target(candidate.id, item.name)) for column, item in pairs]
            options.append(Option(f"The items of the {candidate.name}, in order", mapping(items)))
    what, setting = ("a total", "score_columns") if is_score else ("items", "item_columns")
    reason = f"not {what} of the {instrument.name}"
    return Doubt(
        f"{describe_columns(columns)} could be {what} of the {instrument.name}, and would not "
        f"be read. If no answer below fits, name the columns under `{setting}`. What is there?",
        [*options, draft.leaving_out(columns, "Something else: leave it out", reason)],
    )


def _as_occasions(
    draft: DraftReading,
    instrument: Instrument,
    columns: list[Column],
    read: list[Match],
    is_score: bool,
) -> list[Option]:
    """Offers to read the columns as occasions, named by the words in which their headers differ."""
    if is_score:
        like = [m.target for m in _similar_matches(draft, columns[0]) if m.target.is_score]
        main_score = Target(instrument.id, instrument.main_scale.name, is_score=True)
        target = like[0] if like else main_score
        read = [match for match in read if match.target == target]
    every = sorted([*columns, *(match.column for match in read)], key=draft.columns.index)
    if is_score:
        spans = names.differing_parts([column.header for column in every])
        matches = [Match(column, target, span) for column, span in zip(every, spans, strict=True)]
    else:
        runs = names.numbered_items(every, instrument)
        matches = [m for run in runs or names.numbered_items(every, instrument, True) for m in run]
    labels = list(dict.fromkeys(match.wave or "baseline" for match in matches))
    if len(labels) < 2 or {match.column for match in matches} != set(every):
        return []
    others = [match.wave for match in draft.matches if match.wave]
    listed = set(map(name_key, draft.user_rules.settings.occasions))
    labels = list({name_key(label): label for label in (*labels, *others)}.values())
    # Labels that imply an order, such as pre and post, are sorted. The others stay where they are.
    known = [label for label in labels if waves.sort_key(label)]
    ordered = iter(waves.in_order(known) or known)
    labels = [next(ordered) if label in known else label for label in labels]
    planner = draft.user_rules.with_occasions(labels).planner(draft.asker.file)
    new = [label for label in labels if name_key(label) not in listed]
    lines = answer_lines(matches, draft.columns, planner)
    if new:
        lines.append(Line(("occasions",), new, "in order, baseline first"))
    return [Option(f"Occasions, in the order {', '.join(labels)}", lines)] if lines else []
