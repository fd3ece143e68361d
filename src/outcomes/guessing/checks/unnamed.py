"""Blocks of columns such as Q1 to Q9, and what to say of a file in which nothing is known."""

from collections.abc import Iterator

from outcomes.errors import UserError
from outcomes.guessing import names
from outcomes.guessing.answers import mapping
from outcomes.guessing.checks.account import Account, shown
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
        for each in instruments
        for run in names.numbered_items(columns, each, is_unnamed=True)
        if _codes_fit(run, each)
    ]
    # A1 and B1 count too, but are no form where A1 to A9 are one.
    longest = {m.column: len(run) for run in sorted(runs, key=len) for m in run}
    return [run for run in runs if len(run) == longest[run[0].column]]


def _codes_fit(run: list[Match], instrument: Instrument) -> bool:
    """Programs count from 1 where a form has 0, but seldom from 0 where a form has 1."""
    responses = [choice.response for choice in instrument.numbered[0].choices]
    codes = {c for m in run for c in m.column.numbers if not is_refusal(c, responses[-1])}
    return min(codes, default=responses[0]) >= responses[0]


def unnamed_blocks(sheets: list[Account]) -> Iterator[Doubt]:
    """Asks which form each block is. Where other forms are named, it needs a form's labels too."""
    read = [(account, match) for account in sheets for match in account.matches]
    says_nothing = not read or any(_is_unnamed(account, match) for account, match in read)
    for account in sheets:
        with_items = {each.id for each in account.forms_with_items()}
        runs = [
            run
            for run in unnamed_forms(account.unread, account.planner)
            if not read or (len(run) >= names.LEAST_RUN and not _are_copies(account, run))
            if says_nothing or _has_labels(account, run)
        ]
        # The form whose highest answer is nearest to the block's is the likeliest.
        runs.sort(key=lambda run: (run[0].column.place, _distance(account, run)))
        options = [
            Option(
                f"'{run[0].column.header}' and those like it are the "
                f"{account.planner.instruments[run[0].target.instrument].name}",
                mapping([Match(match.column, match.target) for match in run]),
            )
            for run in runs
            if run[0].target.instrument not in with_items
        ]
        blocks = [m.column for run in runs for m in run]
        firsts = list(dict.fromkeys(run[0].column for run in runs))
        if read and runs:
            options.append(account.leaving_out(blocks, "None: leave them out", "no known form"))
        if options:
            starts = " and ".join(f"'{column.header}'" for column in firsts[:6])
            yield Doubt(f"no header names the form that starts at {starts}. Which is it?", options)


def _distance(account: Account, run: list[Match]) -> float:
    top = account.key(run[0]).responses[-1]
    codes = [code for m in run for code in m.column.numbers if not is_refusal(code, top)]
    if codes:
        return abs(top - max(codes))
    return 0.0 if _has_labels(account, run) else 1.0


def _is_unnamed(account: Account, match: Match) -> bool:
    instrument, target = account.planner.instruments[match.target.instrument], match.target
    if target.is_score or target.name != instrument.items[0].name:
        return False
    is_named = names.beside_name(match.column.header, instrument) is not None
    is_numbered = any(map(str.isdigit, match.column.words)) and len(match.column.said) < 5
    return (
        is_numbered and not is_named and not n_topic_words(match.column.said, instrument.items[0])
    )


def _are_copies(account: Account, run: list[Match]) -> bool:
    """Whether the run only repeats read columns, as labels do beside their codes."""
    related = {column for columns in by_instrument(account).values() for column in columns}
    return run[0].column in related or any(
        all(
            a.column.is_recoding_of(b.column)
            for a, b in zip(run, form.items.values(), strict=False)
        )
        for form in account.forms
        if len(form.items) >= len(run) and run[0].column.n_different > 1
    )


def _has_labels(account: Account, run: list[Match]) -> bool:
    column, key = run[0].column, AnswerKey(account.key(run[0]).item)
    labels = [column.labels.get(cell, cell) for cell in column.counts]
    return len(key.responses) > 2 and len(labels) > 1 and all(map(key.is_label, labels))


def nothing_known(file: str, sheets: list[Account], reasons: list[str]) -> UserError:
    """Returns a file's refusal, with the columns that came nearest and why each would not do."""
    nearest = [*reasons, *(line for account in sheets for line in _near_misses(account))]
    headers = ", ".join(c.header[:30] for account in sheets[:1] for c in account.columns[:12])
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


def _near_misses(account: Account) -> Iterator[str]:
    like = by_instrument(account)
    for instrument, columns in like.items():
        items = [c for c in columns if instrument.items and could_hold(c, instrument.items[0])]
        low, high = instrument.score_range(instrument.main_scale)
        if items:
            yield (
                f"{shown(items)}: {len(items)} like the items of the {instrument.name}, which has "
                f"{len(instrument.numbered)}."
            )
        if others := [column for column in columns if column not in items]:
            is_in_range = names.holds_scores(others[0], instrument, instrument.main_scale.name)
            yield f"{shown(others)}: named for the {instrument.name}, but " + (
                "the other words are no scale or occasion that we know."
                if is_in_range
                else f"{_range_of(others)} fit neither its items nor its scores of {plain(low)} "
                f"to {plain(high)}."
            )
    rest = [c for c in account.unread if not any(c in columns for columns in like.values())]
    for block in sorted(names.blocks(rest), key=len, reverse=True):
        yield f"{shown(block)}: no known form has {len(block)} items with {_range_of(block)}."


def _range_of(columns: list[Column]) -> str:
    values = [value for column in columns for value in column.numbers]
    return f"values from {min(values):g} to {max(values):g}" if values else "such words"
