"""The codes must fit: no common one is thrown away."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from outcomes.guessing.answers import mapping
from outcomes.guessing.checks.account import Account, shown
from outcomes.guessing.codes import says_no_answer
from outcomes.guessing.matches import Match
from outcomes.guessing.proposals import Doubt, Option
from outcomes.ingest.cells import number
from outcomes.ingest.keys import NO_ANSWER
from outcomes.ingest.validity import are_too_many
from outcomes.instruments.definition import plain
from outcomes.settings.editing import Line

_LEAST_COMMON, _LEAST_COMMON_SHARE = 3, 0.01


def lost_values(account: Account) -> Iterator[Doubt]:
    """Asks about a common value that would be invalid, or that was only guessed to be no answer."""
    groups: dict[tuple[str, int], list[Match]] = defaultdict(list)
    for match in account.matches:
        target = match.target
        if not target.is_score and not account.key(match).codes:
            groups[target.instrument, len(account.key(match).responses)].append(match)
        elif target.is_score and str(target) not in account.users_own:
            groups[str(target), 0].append(match)
    for (name, n_responses), matches in groups.items():
        tallies = [_tally(account, match) for match in matches]
        kept, invalid, dropped = (sum(each, Counter[str]()) for each in zip(*tallies, strict=True))
        n_given = kept.total() + invalid.total() + dropped.total()
        least = max(_LEAST_COMMON, _LEAST_COMMON_SHARE * n_given)
        is_refused = are_too_many(invalid.total(), n_given)
        if not n_responses:
            has_items = any(f.items for f in account.forms if matches[0] in f.scores.values())
            if invalid.total() >= least and not is_refused and not has_items:
                yield _scores_out_of_range(account, matches, invalid)
            continue
        # Where each response has its code already, 7, 8 or 9 can only be a refusal.
        is_full = len(kept) >= n_responses
        doubted = invalid + Counter({c: n for c, n in dropped.items() if not is_full or c == "6"})
        common = [cell for cell, n in doubted.most_common() if n >= least]
        lists = _code_lists(account, matches, common, tallies)
        is_refusal = common == ["9"] and account.key(matches[0]).written[0] in kept and not lists
        # The reader's own refusal names more remedies than there are to offer here.
        if common and (lists or is_refusal or not is_refused):
            options = []
            if lists:
                options.append(Option("They stand for the answers, lowest first", lists))
            options += [_no_answers(account, name, matches, common)]
            columns = [match.column for match in matches]
            options += [account.leaving_out(columns, "It is another form", f"not {name}")]
            yield Doubt(
                f"{shown(columns)} hold '{common[0][:40]}' {doubted[common[0]]:,} times, which is "
                f"not {account.key(matches[0]).allowed} for {name}. What do the codes mean?",
                options,
                is_refusal,
            )


Tally = tuple[Counter[str], Counter[str], Counter[str]]


def _tally(account: Account, match: Match) -> Tally:
    """Counts the cells that are kept, those that are invalid, and low codes guessed to be blank."""
    column, cells = match.column, list(match.column.counts)
    key, users = account.planner.key(match.target), account.users_planner.key(match.target)
    tally: Tally = Counter(), Counter(), Counter()
    for cell, answer, before in zip(
        cells, key.read(cells, column.labels), users.read(cells, column.labels), strict=True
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
    account: Account, matches: list[Match], common: list[str], tallies: list[Tally]
) -> list[Line]:
    """Lists the file's codes if they are as many as the responses: for the form, or by item."""
    by_item: dict[str, set[str]] = defaultdict(set)
    for match, (kept, invalid, dropped) in zip(matches, tallies, strict=True):
        by_item[match.target.name] |= {*kept, *(set(common) & {*invalid, *dropped})}
    whole = {matches[0].target.instrument: set().union(*by_item.values())}
    losing = {item: cells for item, cells in by_item.items() if cells & set(common)}
    for groups in (whole, losing):
        lists = {name: _in_order(account, matches[0], cells) for name, cells in groups.items()}
        if all(lists.values()):
            return [Line(("codes", name), each, "lowest first") for name, each in lists.items()]
    return []


def _in_order(account: Account, match: Match, cells: set[str]) -> list[object]:
    """Orders numbers by size, and labels by their responses if no more than one is unknown."""
    key = account.key(match)
    numbers = [code for code in map(number, cells) if code is not None]
    if len(cells) != len(key.responses):
        return []
    if len(numbers) == len(cells):
        return [plain(code) for code in sorted(numbers)]
    known = {key.read([cell], {})[0].response: cell for cell in cells if key.is_label(cell)}
    unknown = list(cells - set(known.values()))
    return [known.get(each, unknown[0]) for each in key.responses] if len(unknown) == 1 else []


def _no_answers(account: Account, name: str, matches: list[Match], cells: list[str]) -> Option:
    """One list of missing codes serves every instrument, so it cannot hold another's answer."""
    items = [match for match in account.matches if not match.target.is_score]
    if any(set(cells) & set(_tally(account, match)[0]) for match in items):
        line = Line(("codes", name), list(account.key(matches[0]).written), "others are invalid")
    else:
        codes = [*account.users_planner.reading.missing_codes, *cells]
        line = Line(
            ("missing_codes",), [int(x) if x.isdecimal() else x for x in codes], "no answer"
        )
    return Option(f"{' and '.join(cell[:40] for cell in cells[:4])}: no answer", [line])


def _scores_out_of_range(account: Account, matches: list[Match], invalid: Counter[str]) -> Doubt:
    target, columns = matches[0].target, [match.column for match in matches]
    return Doubt(
        f"{invalid.total():,} values of {shown(columns)}, such as '{next(iter(invalid))[:40]}', "
        f"are not {account.planner.key(target).allowed}. Is it {target}, on its usual scoring?",
        [
            Option("Yes: those are mistakes", mapping(matches, "a total, as supplied")),
            account.leaving_out(columns, "No: leave it out", f"not on the range of {target}"),
        ],
    )
