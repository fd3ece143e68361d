"""Checks that the reading throws away no value that is common in the file."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from outcomes.guessing.answers import mapping
from outcomes.guessing.checks.draft import DraftReading, describe_columns
from outcomes.guessing.codes import says_no_answer
from outcomes.guessing.matches import Match
from outcomes.guessing.proposals import Doubt, Option
from outcomes.ingest.cells import number
from outcomes.ingest.keys import NO_ANSWER
from outcomes.ingest.validity import are_too_many
from outcomes.instruments.definition import plain
from outcomes.settings.editing import Line

# A value is common if it reaches both this count and this share of the answers.
_LEAST_COMMON = 3
_LEAST_COMMON_SHARE = 0.01


def lost_values(draft: DraftReading) -> Iterator[Doubt]:
    """Asks about a common value that would be invalid, or that was only guessed to be no answer."""
    groups: dict[tuple[str, int], list[Match]] = defaultdict(list)
    for match in draft.matches:
        target = match.target
        if not target.is_score and not draft.key(match).codes:
            groups[target.instrument, len(draft.key(match).responses)].append(match)
        elif target.is_score and str(target) not in draft.mapped_by_user:
            groups[str(target), 0].append(match)
    for (name, n_responses), matches in groups.items():
        tallies = [_tally(draft, match) for match in matches]
        kept, invalid, dropped = (
            sum(counters, Counter[str]()) for counters in zip(*tallies, strict=True)
        )
        n_given = kept.total() + invalid.total() + dropped.total()
        least = max(_LEAST_COMMON, _LEAST_COMMON_SHARE * n_given)
        is_refused = are_too_many(invalid.total(), n_given)
        if not n_responses:
            has_items = any(f.items for f in draft.forms if matches[0] in f.scores.values())
            if invalid.total() >= least and not is_refused and not has_items:
                yield _scores_out_of_range(draft, matches, invalid)
            continue
        # If every response already has a code, a further 7, 8 or 9 can only be a refusal.
        is_full = len(kept) >= n_responses
        doubted = invalid + Counter({c: n for c, n in dropped.items() if not is_full or c == "6"})
        common = [cell for cell, n in doubted.most_common() if n >= least]
        lists = _code_lists(draft, matches, common, tallies)
        is_refusal = common == ["9"] and draft.key(matches[0]).written[0] in kept and not lists
        # If there is no good option and loading would refuse the file anyway, nothing is asked.
        # The error from loading names more remedies than a question could offer.
        if common and (lists or is_refusal or not is_refused):
            options = []
            if lists:
                options.append(Option("They stand for the answers, lowest first", lists))
            options += [_no_answer_option(draft, name, matches, common)]
            columns = [match.column for match in matches]
            options += [draft.leaving_out(columns, "It is another form", f"not {name}")]
            yield Doubt(
                f"{describe_columns(columns)} hold '{common[0][:40]}' {doubted[common[0]]:,} "
                f"times, which is not {draft.key(matches[0]).allowed} for {name}. "
                "What do the codes mean?",
                options,
                is_refusal,
            )


Tally = tuple[Counter[str], Counter[str], Counter[str]]


def _tally(draft: DraftReading, match: Match) -> Tally:
    """Counts a column's cells in three groups: valid, invalid, and guessed to be blank.

    The last group holds only one-character codes that the user's own settings do not make blank.
    """
    column, cells = match.column, list(match.column.counts)
    key, user_key = draft.planner.key(match.target), draft.user_planner.key(match.target)
    tally: Tally = Counter(), Counter(), Counter()
    for cell, answer, before in zip(
        cells, key.read(cells, column.labels), user_key.read(cells, column.labels), strict=True
    ):
        kept, invalid, dropped = tally
        if key.is_valid(answer):
            kept[cell] += column.counts[cell]
        elif answer != NO_ANSWER:
            invalid[cell] += column.counts[cell]
        elif before != NO_ANSWER and len(cell) == 1 and not says_no_answer(cell, column.labels):
            dropped[cell] += column.counts[cell]
    return tally


def _code_lists(
    draft: DraftReading, matches: list[Match], common: list[str], tallies: list[Tally]
) -> list[Line]:
    """Returns settings that list the file's codes, if there are as many as there are responses.

    It tries one list for the whole form, and then a list for each item that would lose a value.
    """
    by_item: dict[str, set[str]] = defaultdict(set)
    for match, (kept, invalid, dropped) in zip(matches, tallies, strict=True):
        by_item[match.target.name] |= {*kept, *(set(common) & {*invalid, *dropped})}
    whole = {matches[0].target.instrument: set().union(*by_item.values())}
    losing = {item: cells for item, cells in by_item.items() if cells & set(common)}
    for groups in (whole, losing):
        lists = {name: _in_order(draft, matches[0], cells) for name, cells in groups.items()}
        if all(lists.values()):
            return [Line(("codes", name), codes, "lowest first") for name, codes in lists.items()]
    return []


def _in_order(draft: DraftReading, match: Match, cells: set[str]) -> list[object]:
    """Puts an item's codes in the order of its responses, or returns [] if it cannot.

    Numbers are ordered by size. Labels are ordered by their responses, if exactly one is unknown.
    """
    key = draft.key(match)
    numbers = [code for code in map(number, cells) if code is not None]
    if len(cells) != len(key.responses):
        return []
    if len(numbers) == len(cells):
        return [plain(code) for code in sorted(numbers)]
    known = {key.read([cell], {})[0].response: cell for cell in cells if key.is_label(cell)}
    unknown = list(cells - set(known.values()))
    return (
        [known.get(response, unknown[0]) for response in key.responses] if len(unknown) == 1 else []
    )


def _no_answer_option(
    draft: DraftReading, name: str, matches: list[Match], cells: list[str]
) -> Option:
    """Returns the option that these cells mean no answer.

    `missing_codes` applies to every instrument, so it cannot list a valid answer to any item. In
    that case the option lists this instrument's valid codes instead.
    """
    items = [match for match in draft.matches if not match.target.is_score]
    if any(set(cells) & set(_tally(draft, match)[0]) for match in items):
        line = Line(("codes", name), list(draft.key(matches[0]).written), "others are invalid")
    else:
        codes = [*draft.user_planner.reading.missing_codes, *cells]
        line = Line(
            ("missing_codes",),
            [int(code) if code.isdecimal() else code for code in codes],
            "no answer",
        )
    return Option(f"{' and '.join(cell[:40] for cell in cells[:4])}: no answer", [line])


def _scores_out_of_range(draft: DraftReading, matches: list[Match], invalid: Counter[str]) -> Doubt:
    target, columns = matches[0].target, [match.column for match in matches]
    return Doubt(
        f"{invalid.total():,} values of {describe_columns(columns)}, such as "
        f"'{next(iter(invalid))[:40]}', are not {draft.planner.key(target).allowed}. "
        f"Is it {target}, on its usual scoring?",
        [
            Option("Yes: those are mistakes", mapping(matches, "a total, as supplied")),
            draft.leaving_out(columns, "No: leave it out", f"not on the range of {target}"),
        ],
    )
