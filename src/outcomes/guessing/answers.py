"""Guesses which columns hold answers and totals, and writes the settings that say so."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby

from outcomes.guessing import names, waves
from outcomes.guessing.columns import Column
from outcomes.guessing.matches import Match, could_hold
from outcomes.guessing.proposals import Asker, Option
from outcomes.guessing.questions import by_key_words
from outcomes.guessing.risks import lone_risk_items
from outcomes.guessing.scales import named_scales
from outcomes.ingest import Planner
from outcomes.ingest.vocabulary import OCCASION, Target
from outcomes.instruments import Instrument
from outcomes.instruments.definition import name_key
from outcomes.settings.editing import Line

_MOST_CODES = 6


def find_answers(columns: list[Column], planner: Planner, asker: Asker) -> list[Match]:
    """Matches columns to items and totals. Those that the settings name are not guessed again."""
    known, user_mapped = _known(columns, planner), set_by_user(columns, planner, asker)
    columns = [column for column in columns if not planner.vocabulary.ignores(column.header)]
    known = [match for match in known if match.column in columns]
    settled = [match for match in known if _setting_of(match) in user_mapped]
    columns = [column for column in columns if column not in {m.column for m in settled}]
    known = [match for match in known if match not in settled]
    matches = [match for match in settled if not match.target.is_score]
    matches += _items(columns, known, user_mapped, planner)
    matches += _still_unmatched(known, matches, is_score=False, planner=planner)
    matches += [match for match in settled if match.target.is_score]
    matches += _totals(columns, matches, known, user_mapped, planner, asker)
    return matches + lone_risk_items(columns, matches, planner, asker)


def _setting_of(match: Match) -> str:
    """Returns a match's key under `item_columns` or `score_columns`."""
    return str(match.target) if match.target.is_score else match.target.instrument


def set_by_user(columns: list[Column], planner: Planner, asker: Asker) -> set[str]:
    """Returns the keys under `item_columns` and `score_columns` that apply to these columns."""
    reading, found = planner.reading, defaultdict(set)
    sheet = columns[0].sheet.name if columns else None
    for meaning in planner.vocabulary.meanings([column.header for column in columns], sheet):
        if not planner.vocabulary.is_mapped(meaning):
            continue
        for target in meaning.targets:
            found[str(target) if target.is_score else target.instrument].add(target.name)
    keys = {name for name, header in reading.score_columns.items() if not header or name in found}
    for name, headers in reading.item_columns.items():
        n_named = len(headers if isinstance(headers, dict) else planner.instruments[name].numbered)
        # A setting that fits only some of the items may have been written for another file.
        if len(found[name]) >= n_named or (found[name] and not asker.has_other_files):
            keys.add(name)
    return keys


def as_read(columns: list[Column], planner: Planner) -> list[Match]:
    """Matches the columns to items and scores as a load would, without guessing."""
    sheet = columns[0].sheet.name if columns else None
    meanings = planner.vocabulary.meanings([column.header for column in columns], sheet)
    return [
        Match(column, target, span_of_occasion(occasion, column.header) if occasion else None)
        for column, (_, occasion, targets) in zip(columns, meanings, strict=True)
        for target in targets[:1]
    ]


def _known(columns: list[Column], planner: Planner) -> list[Match]:
    """Matches the columns that a load would recognise, now or once their waves are listed."""
    spans = [waves.split_wave(column.header) for column in columns]
    rests = [
        f"{column.header[: span[0]]} {column.header[span[1] :]}" if span else ""
        for column, span in zip(columns, spans, strict=True)
    ]
    found = {match.column: match for match in as_read(columns, planner)}
    for column, span, rest in zip(columns, spans, planner.vocabulary.meanings(rests), strict=True):
        if rest.targets and not rest.occasion:
            target = rest.targets[0]
            instrument = planner.instruments[target.instrument]
            if not target.is_score or names.holds_scores(column, instrument, target.name):
                found.setdefault(column, Match(column, target, span))
    return [found[column] for column in columns if column in found]


def span_of_occasion(occasion: str, header: str) -> tuple[int, int] | None:
    """Returns the span of the header that names an occasion, or None if it does not name it."""
    spelt = r"[\W_0]*".join(map(re.escape, name_key(occasion).replace("_", "")))
    found = list(re.finditer(spelt, header, re.I))
    at_start = [
        mention for mention in found if mention.start() == 0 and found[-1].end() < len(header)
    ]
    if at_start:
        return at_start[0].span()
    return found[-1].span() if found else None


def _items(
    columns: list[Column], known: list[Match], user_mapped: set[str], planner: Planner
) -> list[Match]:
    """Matches columns to items. If instruments compete, the one that fits most columns wins."""
    instruments = planner.instruments
    owners = {m.column: instruments[m.target.instrument] for m in known if not m.target.is_score}
    file_and_sheet = f"{planner.file} {columns[0].sheet.name or ''}" if columns else ""
    named_by_file = names.forms_named(file_and_sheet, instruments.values())
    set_aside = {name for name in user_mapped if planner.reading.item_columns.get(name) == {}}
    settled = {
        q
        for name in user_mapped & set(instruments) - set_aside
        for q in instruments[name].questions
    }
    candidates = []
    for instrument in instruments.values():
        if instrument.id in user_mapped or settled & set(instrument.questions):
            continue
        stems = names.stems_of(instrument)
        free = [c for c in columns if c not in owners or stems & names.stems_of(owners[c])]
        runs = [
            run
            for run in names.numbered_items(free, instrument)
            if _names_no_other_form(run, instrument, planner)
        ]
        runs = [_by_questions(run, instrument) for run in runs] or by_key_words(free, instrument)
        if (
            not runs
            and instrument in named_by_file
            and (len(named_by_file) == 1 or names.is_default_form(instrument))
        ):
            runs = names.numbered_items(free, instrument, is_unnamed=True)
        if runs:
            is_owner = owners.get(runs[0][0].column) is instrument
            n_lacking = len(instrument.numbered) - len(runs[0])
            candidates.append(
                (
                    (-len(runs[0]), n_lacking, not is_owner, not names.is_default_form(instrument)),
                    runs,
                )
            )
    matches: list[Match] = []
    taken: set[Column] = set()
    for _, runs in sorted(candidates, key=lambda candidate: candidate[0]):
        if runs := [run for run in runs if not taken & {match.column for match in run}]:
            matches += _one_for_each_wave(runs, planner)
            taken |= {match.column for run in runs for match in run}
    return matches


def _names_no_other_form(run: list[Match], instrument: Instrument, planner: Planner) -> bool:
    """Returns whether a run may be this instrument's, because its headers spell out no other.

    Columns called PHQ4_1 and PHQ4_2 are not a PHQ-2. PHQ9_1 and PHQ9_2 are, since the PHQ-9 starts
    with the same questions.
    """
    n_items = len(instrument.questions)
    return not any(
        all(names.is_spelt_out(match.column.header, other) for match in run)
        for other in planner.instruments.values()
        if len(other.questions) >= len(run) and other.questions[:n_items] != instrument.questions
    )


def _by_questions(run: list[Match], instrument: Instrument) -> list[Match]:
    """Reassigns a run's items by the text of their questions, if every column's is recognised.

    The text outranks the numbers, since a file may ask the questions in another order.
    """
    asked = by_key_words([match.column for match in run], instrument)
    if not asked or len(asked[0]) < len(run):
        return run
    match_of = {match.column: match for match in run}
    return [replace(match_of[match.column], target=match.target) for match in asked[0]]


def _one_for_each_wave(runs: list[list[Match]], planner: Planner) -> list[Match]:
    """Keeps the runs of items whose wave is recognised, and one run that names no wave.

    If there are none to keep, it takes the first run as having no wave. `unexplained_columns` asks
    about the others later.
    """

    def is_readable(match: Match) -> bool:
        key, cells = planner.key(match.target), list(match.column.counts)
        return bool(match.column.numbers) or all(map(key.is_valid, key.read(cells, {})))

    runs = [run for run in runs if all(map(is_readable, run))] + [
        run for run in runs if not all(map(is_readable, run))
    ]
    listed = set(map(name_key, planner.occasions))
    with_wave = [
        r for r in runs if r[0].wave and (waves.sort_key(r[0].wave) or r[0].wave_key in listed)
    ]
    without_wave = [run for run in runs if not run[0].wave][:1]
    if not with_wave and (not without_wave or not all(map(is_readable, without_wave[0]))):
        return [replace(match, wave_span=None) for match in runs[0]]
    return sorted(
        (m for run in without_wave + with_wave for m in run), key=lambda m: m.column.index
    )


def _still_unmatched(
    known: list[Match], found: list[Match], is_score: bool, planner: Planner
) -> list[Match]:
    """Returns the recognised columns that are still unmatched.

    Columns whose values look like totals are not kept as items: `phq9_1` may be a total at wave 1.
    """
    taken = {match.column for match in found}
    rest = [m for m in known if m.column not in taken and m.target.is_score == is_score]
    if is_score:
        return rest
    kept = []
    for name, group in groupby(sorted(rest, key=lambda m: m.target), lambda m: m.target.instrument):
        instrument, matches = planner.instruments[name], list(group)
        are_totals = all(
            names.holds_scores(m.column, instrument, instrument.main_scale.name) for m in matches
        )
        are_totals &= not all(could_hold(m.column, instrument.item(m.target.name)) for m in matches)
        if not are_totals or len(matches) >= len(instrument.asked):
            kept += matches
    return sorted(kept, key=lambda match: match.column.index)


def _totals(
    columns: list[Column],
    items: list[Match],
    known: list[Match],
    user_mapped: set[str],
    planner: Planner,
    asker: Asker,
) -> list[Match]:
    """Matches columns to supplied scores, and asks if several columns differ about one score."""
    with_items = {match.target.instrument for match in items if not match.target.is_score}
    # Beside PHQ9_9_pre, PHQ9_10_pre is a tenth question, and not a total on a wave called 10_pre.
    shapes = {m.column.shape for m in items if not m.target.is_score}
    columns = [c for c in columns if c.shape not in shapes or c.n_distinct > _MOST_CODES]
    known = [match for match in known if match.column in columns]
    found: list[Match] = []
    by_preference = sorted(
        planner.instruments.values(),
        key=lambda instrument: (
            instrument.id not in with_items,
            not names.is_default_form(instrument),
            -len(instrument.items),
        ),
    )
    for rank, instrument in enumerate(by_preference):
        taken = {match.column for match in (*items, *found)}
        free = [column for column in columns if column not in taken]
        # A name such as PHQ, with no number, means the form whose items are in this sheet, or else
        # the family's default form.
        if not names.is_default_form(instrument) and instrument.id not in with_items:
            before = [
                preferred
                for preferred in by_preference[:rank]
                if names.is_default_form(preferred) or preferred.id in with_items
            ]
            free = [
                column
                for column in free
                if names.is_spelt_out(column.header, instrument)
                or not names.forms_named(column.header, before)
            ]
        matches = names.totals(free, instrument, _sibling_versions(instrument, with_items, planner))
        found += [match for match in matches if str(match.target) not in user_mapped]
    # The user's own instruments come last in the list, so it is reversed to try them first.
    for instrument in reversed(list(planner.instruments.values())):
        taken = {match.column for match in (*items, *found, *known)}
        matches = named_scales([column for column in columns if column not in taken], instrument)
        found += [match for match in matches if str(match.target) not in user_mapped]
    taken = {match.column for match in (*items, *found)}
    if len(with_items) == 1 and not found and not any(m.wave or m.target.is_score for m in items):
        instrument = planner.instruments[min(with_items)]
        found = [
            Match(column, Target(instrument.id, instrument.main_scale.name, is_score=True))
            for column in (columns if instrument.whole_scale else ())
            if column not in taken and {"total", "score", "sum"} >= set(column.words) != set()
            if column.n_filled
            and names.holds_scores(column, instrument, instrument.main_scale.name)
            if f"{instrument.id}.{instrument.main_scale.name}" not in user_mapped
        ]
    found += _still_unmatched(known, [*items, *found], is_score=True, planner=planner)
    alike = defaultdict(list)
    for match in found:
        alike[match.target, match.wave_key].append(match)
    chosen = []
    for (target, _), same in alike.items():
        options = [Option(f"'{match.column.header}'", mapping([match])) for match in same]
        agree = all(match.column.cells.equals(same[0].column.cells) for match in same)
        chosen.append(same[0 if agree else asker.ask(f"which column is {target}?", options)])
    return chosen


def _sibling_versions(instrument: Instrument, with_items: set[str], planner: Planner) -> set[str]:
    """Returns the numbers of the family's other forms, since `phq9_total` may total a PHQ-8."""
    stems = names.stems_of(instrument)
    return {
        re.sub(r"\D", "", other.id)
        for other in planner.instruments.values()
        if instrument.id in with_items and other.id not in with_items
        if stems & names.stems_of(other)
    }


def mapping(matches: list[Match], reason: str = "", spelt_out: bool = False) -> list[Line]:
    """Returns the settings that map these columns to one instrument's items, or to one score.

    With `spelt_out`, each item gets a line of its own even if one pattern would match them all.
    """
    first = matches[0].target
    headers: dict[str, str] = {}
    for match in sorted(matches, key=lambda match: match.wave is not None):
        headers.setdefault(match.target.name, match.template)
    if first.is_score:
        return [Line(("score_columns", str(first)), headers[first.name], reason)]
    keys = ("item_columns", first.instrument)
    if not spelt_out and (pattern := next(_patterns(headers, first.instrument), None)):
        return [Line(keys, pattern, reason)]
    return [
        Line((*keys, item), header, "" if n else reason)
        for n, (item, header) in enumerate(headers.items())
    ]


def _patterns(headers: dict[str, str], instrument: str) -> Iterator[str]:
    """Yields each pattern, such as `PHQ{n}`, that gives the headers of all the items."""
    numbers = {item.removeprefix(f"{instrument}_"): header for item, header in headers.items()}
    if set(numbers) != {str(n + 1) for n in range(len(numbers))}:
        return
    for found in re.finditer(r"(?<![0-9])0*1(?![0-9])|0*1(?=0(?![0-9]))", numbers["1"]):
        pattern = numbers["1"][: found.start()] + "{n}" + numbers["1"][found.end() :]
        if all(name_key(pattern.replace("{n}", n)) == name_key(h) for n, h in numbers.items()):
            yield pattern


def answer_lines(matches: list[Match], columns: list[Column], planner: Planner) -> list[Line]:
    """Returns the settings for the matches that `planner` would not already read that way."""
    sheet = columns[0].sheet.name
    read = planner.vocabulary.meanings([column.header for column in columns], sheet)
    current_meanings = dict(zip(columns, read, strict=True))
    groups = defaultdict(list)
    for match in matches:
        groups[_setting_of(match)].append(match)
    lines = []
    for name, group in groups.items():
        is_read = [
            m.target in current_meanings[m.column].targets
            and m.wave_key == name_key(current_meanings[m.column].occasion or "")
            for m in group
        ]
        rivals = {t for m in group for t in current_meanings[m.column].targets if t != m.target}
        is_twice = any(
            group[0].target in meaning.targets and meaning.occasion is None
            for c, meaning in current_meanings.items()
            if c not in {m.column for m in group}
        )
        if all(is_read) and not (is_twice and group[0].target.is_score):
            continue
        instrument = planner.instruments[group[0].target.instrument]
        n_items = len({match.target for match in group})
        what = (
            "a total, as supplied" if "." in name else f"{n_items} items of the {instrument.name}"
        )
        lines += mapping(
            group, what + (f", with {OCCASION} for the wave" if group[-1].wave else "")
        )
        for rival in sorted(
            {t.instrument for t in rivals} & set(planner.reading.item_columns) - {name}
        ):
            lines.append(Line(("item_columns", rival), {}, f"here these columns are {name}"))
    return lines
