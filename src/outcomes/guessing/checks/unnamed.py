"""Checks blocks of columns such as Q1 to Q9, and explains why nothing in a file is known."""

from collections.abc import Iterator

from outcomes.errors import UserError
from outcomes.guessing import names
from outcomes.guessing.answers import mapping
from outcomes.guessing.checks.draft import DraftReading, describe_columns
from outcomes.guessing.checks.leftovers import by_instrument
from outcomes.guessing.columns import Column
from outcomes.guessing.matches import Match, could_hold, is_refusal
from outcomes.guessing.proposals import Doubt, Option
from outcomes.guessing.questions import n_topic_words
from outcomes.ingest import Planner
from outcomes.ingest.keys import AnswerKey
from outcomes.instruments import Instrument
from outcomes.instruments.definition import plain

_MOST_CANDIDATES = 5


def unnamed_forms(columns: list[Column], planner: Planner) -> list[list[Match]]:
    """Finds each run of numbered columns whose count and codes fit an instrument."""
    instruments = planner.instruments.values()
    columns = [c for c in columns if not names.forms_named(c.header, instruments)]
    runs = [
        run
        for instrument in instruments
        for run in names.numbered_items(columns, instrument, is_unnamed=True)
        if _codes_fit(run, instrument)
    ]
    # A1 and B1 make a run too, by their letters, but the longer run A1 to A9 takes precedence.
    longest = {m.column: len(run) for run in sorted(runs, key=len) for m in run}
    return [run for run in runs if len(run) == longest[run[0].column]]


def _codes_fit(run: list[Match], instrument: Instrument) -> bool:
    """Returns whether no code in the run, refusals aside, is below the form's lowest response.

    Programs often count from 1 where a form has 0, but seldom from 0 where a form has 1.
    """
    responses = [choice.response for choice in instrument.numbered[0].choices]
    codes = {c for m in run for c in m.column.numbers if not is_refusal(c, responses[-1])}
    return min(codes, default=responses[0]) >= responses[0]


def unnamed_blocks(sheets: list[DraftReading]) -> Iterator[Doubt]:
    """Asks which form each block of unread, numbered columns is.

    If the file names its other forms, a block is asked about only if it holds a form's labels.
    """
    read = [(draft, match) for draft in sheets for match in draft.matches]
    names_no_forms = not read or any(_is_unnamed(draft, match) for draft, match in read)
    for draft in sheets:
        with_items = {instrument.id for instrument in draft.forms_with_items()}
        runs = [
            run
            for run in unnamed_forms(draft.unread, draft.planner)
            if not read or (len(run) >= names.LEAST_RUN and not _are_copies(draft, run))
            if names_no_forms or _has_labels(draft, run)
        ]
        # The form whose highest answer is nearest to the block's is the likeliest.
        runs.sort(key=lambda run: (run[0].column.index, _distance(draft, run)))
        options = [
            Option(
                f"'{run[0].column.header}' and those like it are the "
                f"{draft.planner.instruments[run[0].target.instrument].name}",
                mapping([Match(match.column, match.target) for match in run]),
            )
            for run in runs
            if run[0].target.instrument not in with_items
        ]
        blocks = [m.column for run in runs for m in run]
        firsts = list(dict.fromkeys(run[0].column for run in runs))
        if read and runs:
            options.append(draft.leaving_out(blocks, "None: leave them out", "no known form"))
        if options:
            starts = " and ".join(f"'{column.header}'" for column in firsts[:6])
            yield Doubt(f"no header names the form that starts at {starts}. Which is it?", options)


def _distance(draft: DraftReading, run: list[Match]) -> float:
    """Returns how far the run's highest code is from the form's highest response.

    A run without numbers is at 0 if it holds the form's labels, and otherwise at 1.
    """
    top = draft.key(run[0]).responses[-1]
    codes = [code for m in run for code in m.column.numbers if not is_refusal(code, top)]
    if codes:
        return abs(top - max(codes))
    return 0.0 if _has_labels(draft, run) else 1.0


def _is_unnamed(draft: DraftReading, match: Match) -> bool:
    """Returns whether this is a form's first item, under a header such as Q1 that names no form."""
    instrument, target = draft.planner.instruments[match.target.instrument], match.target
    if target.is_score or target.name != instrument.items[0].name:
        return False
    is_named = names.beside_name(match.column.header, instrument) is not None
    is_numbered = any(map(str.isdigit, match.column.words)) and len(match.column.all_words) < 5
    return (
        is_numbered
        and not is_named
        and not n_topic_words(match.column.all_words, instrument.items[0])
    )


def _are_copies(draft: DraftReading, run: list[Match]) -> bool:
    """Returns whether the run belongs with a known form, as labels do beside their codes."""
    related = {column for columns in by_instrument(draft).values() for column in columns}
    return run[0].column in related or any(
        all(
            a.column.is_recoding_of(b.column)
            for a, b in zip(run, form.items.values(), strict=False)
        )
        for form in draft.forms
        if len(form.items) >= len(run) and run[0].column.n_distinct > 1
    )


def _has_labels(draft: DraftReading, run: list[Match]) -> bool:
    column, key = run[0].column, AnswerKey(draft.key(run[0]).item)
    labels = [column.labels.get(cell, cell) for cell in column.counts]
    return len(key.responses) > 2 and len(labels) > 1 and all(map(key.is_label, labels))


def nothing_known_error(file: str, sheets: list[DraftReading], reasons: list[str]) -> UserError:
    """Returns the error for a file with no known item or total.

    It lists the columns that came nearest, and says why each would not do.
    """
    nearest = [*reasons, *(line for draft in sheets for line in _near_misses(draft))]
    headers = ", ".join(c.header[:30] for draft in sheets[:1] for c in draft.columns[:12])
    listed = "".join(f"\n- {line}" for line in nearest[:_MOST_CANDIDATES])
    introduction = " These came nearest:" if listed else ""
    return UserError(
        f"{file}: no column is an item or a total of a known instrument, among {headers}."
        f"{introduction}{listed}\n\n"
        "`outcomes instruments` lists the known ones. Name the columns under "
        "`item_columns` or `score_columns` in outcomes.yml, or define your own. For totals, a "
        "file such as instruments/bdi.yml needs only these lines:\n\n"
        "id: bdi\nhigher_is: worse\nscales:\n  total: {range: [0, 63], cutoff: 14}"
    )


def _near_misses(draft: DraftReading) -> Iterator[str]:
    """Yields a sentence on each group of columns that resembles a form but does not fit it."""
    like = by_instrument(draft)
    for instrument, columns in like.items():
        items = [c for c in columns if instrument.items and could_hold(c, instrument.items[0])]
        low, high = instrument.score_range(instrument.main_scale)
        if items:
            yield (
                f"{describe_columns(items)}: {len(items)} like the items of the "
                f"{instrument.name}, which has {len(instrument.numbered)}."
            )
        if others := [column for column in columns if column not in items]:
            is_in_range = names.holds_scores(others[0], instrument, instrument.main_scale.name)
            yield f"{describe_columns(others)}: named for the {instrument.name}, but " + (
                "the other words are no scale or occasion that we know."
                if is_in_range
                else f"{_range_of(others)} fit neither its items nor its scores of {plain(low)} "
                f"to {plain(high)}."
            )
    rest = [c for c in draft.unread if not any(c in columns for columns in like.values())]
    for block in sorted(names.blocks(rest), key=len, reverse=True):
        yield (
            f"{describe_columns(block)}: no known form has {len(block)} items with "
            f"{_range_of(block)}."
        )


def _range_of(columns: list[Column]) -> str:
    values = [value for column in columns for value in column.numbers]
    return f"values from {min(values):g} to {max(values):g}" if values else "such words"
