"""Which columns hold answers and totals, and the settings that say so."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby, permutations

from outcomes.guessing import names, waves
from outcomes.guessing.columns import Column
from outcomes.guessing.matches import Match, could_hold
from outcomes.guessing.proposals import Asker, Option
from outcomes.guessing.questions import by_key_words, n_topic_words
from outcomes.guessing.risks import lone_risk_items
from outcomes.guessing.scales import named_scales
from outcomes.ingest import Planner
from outcomes.ingest.keys import AnswerKey
from outcomes.ingest.vocabulary import OCCASION, Target
from outcomes.instruments import Instrument
from outcomes.instruments.definition import name_key
from outcomes.settings.editing import Line


def find_answers(columns: list[Column], planner: Planner, asker: Asker) -> list[Match]:
    known = _known(columns, planner)
    matches = _items(columns, known, planner, asker)
    matches = _with_last_item(matches, columns, planner, asker)
    matches += _left(known, matches, is_score=False, planner=planner)
    matches += _totals(columns, matches, known, planner, asker)
    return matches + lone_risk_items(columns, matches, planner, asker)


def _known(columns: list[Column], planner: Planner) -> list[Match]:
    """Matches the columns that the reader knows already, or would if the waves were listed."""
    spans = [waves.split_wave(column.header) for column in columns]
    rests = [
        f"{column.header[: span[0]]} {column.header[span[1] :]}" if span else ""
        for column, span in zip(columns, spans, strict=True)
    ]
    sheet = columns[0].sheet.name if columns else None
    whole = planner.vocabulary.meanings([column.header for column in columns], sheet)
    parted = planner.vocabulary.meanings(rests)
    matches = []
    for column, span, as_is, without in zip(columns, spans, whole, parted, strict=True):
        if as_is.targets:
            at = _place_of(as_is.occasion, column.header) if as_is.occasion else None
            matches.append(Match(column, as_is.targets[0], at))
        elif without.targets and not without.occasion:
            matches.append(Match(column, without.targets[0], span))
    return matches


def _place_of(occasion: str, header: str) -> tuple[int, int] | None:
    spelt = r"[\W_0]*".join(map(re.escape, name_key(occasion).replace("_", "")))
    found = list(re.finditer(spelt, header, re.I))
    at_start = [each for each in found if each.start() == 0 and found[-1].end() < len(header)]
    return [*at_start, *found[-1:]][0].span() if found else None


def _items(
    columns: list[Column], known: list[Match], planner: Planner, asker: Asker
) -> list[Match]:
    """Matches columns to items. Where instruments compete, the one that takes most of them wins."""
    owners = {
        m.column: planner.instruments[m.target.instrument] for m in known if not m.target.is_score
    }
    candidates = []
    for each in planner.instruments.values():
        stems = names.stems_of(each)
        free = [c for c in columns if c not in owners or stems & names.stems_of(owners[c])]
        runs = names.numbered_items(free, each) or by_key_words(free, each)
        place = f"{planner.file} {columns[0].sheet.name or ''}" if columns else ""
        if not runs and names.is_named(place, each):
            runs = names.numbered_items(free, each, is_unnamed=True)
        if runs:
            n_lacking = sum(item.kind == "item" for item in each.items) - len(runs[0])
            is_owner = owners.get(runs[0][0].column) is each
            candidates.append(((-len(runs[0]), n_lacking, not is_owner), runs))
    matches: list[Match] = []
    taken: set[Column] = set()
    for _, runs in sorted(candidates, key=lambda each: each[0]):
        if runs := [run for run in runs if not taken & {match.column for match in run}]:
            matches += _one_for_each_wave(runs, asker)
            taken |= {match.column for run in runs for match in run}
    return matches


def _with_last_item(
    matches: list[Match], columns: list[Column], planner: Planner, asker: Asker
) -> list[Match]:
    """Eight items are a PHQ-9 after all, if the next column is a ninth under an odd header."""
    taken = {match.column for match in matches}
    for short, full in permutations(planner.instruments.values(), 2):
        own = [match for match in matches if match.target.instrument == short.id]
        if not 0 < len(own) == len(full.items) - 1 or short.id in planner.reading.item_columns:
            continue
        after = columns[max(columns.index(match.column) for match in own) + 1 :]
        if not after or after[0] in taken or not names.stems_of(short) & names.stems_of(full):
            continue
        column, item = after[0], full.items[-1]
        is_named = names.beside_name(column.header, full) is not None
        is_numbered = is_named and str(len(full.items)) in map(name_key, column.words)
        is_labelled = any(map(AnswerKey(item).is_label, column.counts))
        is_total = names.FOR_TOTALS & set(column.words)
        if (is_labelled or (is_numbered and not is_total)) and could_hold(column, item):
            wider = [
                replace(m, target=Target(full.id, full.items[short.positions[m.target.name]].name))
                for m in own
            ] + [Match(column, Target(full.id, item.name))]
            options = [Option("Yes", _mapping(wider)), Option(f"No: {short.name}", _mapping(own))]
            question = f"is '{column.header}' the last item of the {full.name}?"
            if asker.ask(question, options, has_best=bool(n_topic_words(column.words, item))) == 0:
                matches = [match for match in matches if match not in own] + wider
    return matches


def _one_for_each_wave(runs: list[list[Match]], asker: Asker) -> list[Match]:
    """Keeps one run of items for each wave. Others are copies, such as the items recoded."""
    waved = [run for run in runs if run[0].wave and waves.place_of(run[0].wave)]
    plain = [run for run in runs if not run[0].wave]
    if len(plain) < 2 and len(waved + plain) >= min(len(runs), 2):
        return [match for run in runs if run in waved + plain for match in run]
    runs = [
        [replace(m, wave_at=None) for m in run]
        for run in sorted(runs, key=lambda r: r not in plain)
    ]
    options = [Option(f"'{run[0].column.header}' and those like it", _mapping(run)) for run in runs]
    question = f"which columns are the answers to {runs[0][0].target.instrument}?"
    return runs[asker.ask(question, options, has_best=len(plain) == 1 or len(runs) == 1)]


def _left(known: list[Match], found: list[Match], is_score: bool, planner: Planner) -> list[Match]:
    """Returns the known columns that are still unmatched. `phq9_1` may yet be a total at wave 1."""
    taken = {match.column for match in found}
    rest = [m for m in known if m.column not in taken and m.target.is_score == is_score]
    if is_score:
        return rest
    kept = []
    for name, group in groupby(sorted(rest, key=lambda m: m.target), lambda m: m.target.instrument):
        each, own = planner.instruments[name], list(group)
        are_totals = all(names.holds_scores(m.column, each, each.main_scale.name) for m in own)
        are_totals &= not all(could_hold(m.column, each.item(m.target.name)) for m in own)
        kept += [] if are_totals and len(own) < len(each.asked) else own
    return sorted(kept, key=lambda match: match.column.place)


def _totals(
    columns: list[Column], items: list[Match], known: list[Match], planner: Planner, asker: Asker
) -> list[Match]:
    with_items = {match.target.instrument for match in items}
    mapped = set(planner.reading.score_columns)
    found = [match for match in known if str(match.target) in mapped and match.target.is_score]
    by_preference = sorted(
        planner.instruments.values(),
        key=lambda each: (each.id not in with_items, not _is_usual(each), -len(each.items)),
    )
    for each in by_preference:
        taken = {match.column for match in (*items, *found)}
        free = [column for column in columns if column not in taken]
        own = names.totals(free, each, _siblings(each, with_items, planner))
        found += [match for match in own if str(match.target) not in mapped]
    # The user's own instruments come last in the list, and have the first claim.
    for each in reversed(list(planner.instruments.values())):
        taken = {match.column for match in (*items, *found, *known)}
        own = named_scales([column for column in columns if column not in taken], each)
        found += [match for match in own if str(match.target) not in mapped]
    taken = {match.column for match in (*items, *found)}
    if len(with_items) == 1 and not found and not any(match.wave for match in items):
        each = planner.instruments[min(with_items)]
        found = [
            Match(column, Target(each.id, each.main_scale.name, is_score=True))
            for column in (columns if each.whole_scale else ())
            if column not in taken and {"total", "score", "sum"} >= set(column.words) != set()
            if column.n_filled and names.holds_scores(column, each, each.main_scale.name)
        ]
    found += _left(known, [*items, *found], is_score=True, planner=planner)
    alike = defaultdict(list)
    for match in found:
        alike[match.target, name_key(match.wave or "")].append(match)
    chosen = []
    for (target, _), same in alike.items():
        options = [Option(f"'{match.column.header}'", _mapping([match])) for match in same]
        agree = all(match.column.cells.equals(same[0].column.cells) for match in same)
        chosen.append(same[0 if agree else asker.ask(f"which column is {target}?", options)])
    return chosen


def _is_usual(instrument: Instrument) -> bool:
    """Whether its family's bare name means this form, as phq means the PHQ-9."""
    return instrument.id.rstrip("0123456789") in instrument.other_names


def _siblings(instrument: Instrument, with_items: set[str], planner: Planner) -> set[str]:
    """Returns the numbers of sibling forms, since `phq9_total` may be a total of eight items."""
    stems = names.stems_of(instrument)
    return {
        re.sub(r"\D", "", other.id)
        for other in planner.instruments.values()
        if instrument.id in with_items and other.id not in with_items
        if stems & names.stems_of(other)
    }


def _mapping(matches: list[Match], reason: str = "") -> list[Line]:
    """Returns the settings that map these columns to one instrument's items, or to one score."""
    first = matches[0].target
    headers: dict[str, str] = {}
    for match in sorted(matches, key=lambda match: match.wave is not None):
        headers.setdefault(match.target.name, match.template)
    if first.is_score:
        return [Line(("score_columns", str(first)), headers[first.name], reason)]
    keys = ("item_columns", first.instrument)
    for pattern in _patterns(headers, first.instrument):
        return [Line(keys, pattern, reason)]
    return [
        Line((*keys, item), header, "" if n else reason)
        for n, (item, header) in enumerate(headers.items())
    ]


def _patterns(headers: dict[str, str], instrument: str) -> Iterator[str]:
    numbers = {item.removeprefix(f"{instrument}_"): header for item, header in headers.items()}
    if list(numbers) != [str(n + 1) for n in range(len(numbers))]:
        return
    for found in re.finditer(r"(?<![0-9])0*1(?![0-9])|0*1(?=0(?![0-9]))", numbers["1"]):
        pattern = numbers["1"][: found.start()] + "{n}" + numbers["1"][found.end() :]
        if all(name_key(pattern.replace("{n}", n)) == name_key(h) for n, h in numbers.items()):
            yield pattern


def answer_lines(matches: list[Match], columns: list[Column], planner: Planner) -> list[Line]:
    """Returns the settings for those matches that `planner` would not read so already."""
    sheet = columns[0].sheet.name
    read = planner.vocabulary.meanings([column.header for column in columns], sheet)
    now = dict(zip(columns, read, strict=True))
    groups = defaultdict(list)
    for match in matches:
        groups[str(match.target) if match.target.is_score else match.target.instrument].append(
            match
        )
    lines = []
    for name, own in groups.items():
        is_read = [
            m.target in now[m.column].targets
            and name_key(m.wave or "") == name_key(now[m.column].occasion or "")
            for m in own
        ]
        rivals = {t for m in own for t in now[m.column].targets if t != m.target}
        is_twice = any(
            own[0].target in each.targets and each.occasion is None
            for c, each in now.items()
            if c not in {m.column for m in own}
        )
        if all(is_read) and not (is_twice and own[0].target.is_score):
            continue
        each = planner.instruments[own[0].target.instrument]
        n_items = len({match.target for match in own})
        what = "a total, as supplied" if "." in name else f"{n_items} items of the {each.name}"
        lines += _mapping(own, what + (f", with {OCCASION} for the wave" if own[-1].wave else ""))
        for rival in sorted(
            {t.instrument for t in rivals} & set(planner.reading.item_columns) - {name}
        ):
            lines.append(Line(("item_columns", rival), {}, f"here these columns are {name}"))
    return lines


def unnamed_forms(columns: list[Column], planner: Planner) -> list[Option]:
    """Offers each instrument whose items and responses fit a run of columns such as Q1 to Q9."""
    columns = [
        column
        for column in columns
        if not any(names.is_named(column.header, each) for each in planner.instruments.values())
    ]
    return [
        Option(f"'{run[0].column.header}' and those like it are the {each.name}", _mapping(run))
        for each in planner.instruments.values()
        for run in names.numbered_items(columns, each, is_unnamed=True)
    ]
