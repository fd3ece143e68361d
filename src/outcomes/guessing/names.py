"""Finds items and totals whose headers name their instrument: phq1, T1_PHQ3, DPQ010, sum_phq9."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache

from outcomes.guessing import waves
from outcomes.guessing.columns import Column
from outcomes.guessing.matches import Match, Span, could_hold, is_refusal
from outcomes.ingest.keys import YES_AND_NO
from outcomes.ingest.vocabulary import Target, is_one_of_a_series
from outcomes.instruments import Instrument
from outcomes.instruments.definition import name_key

ITEM_WORDS = {"q", "qn", "item", "question", "no"}
TOTAL_WORDS = {"total", "tot", "sum", "score", "sc", "raw", "overall", "t", "scale", "ii"}
LEAST_SHARE_OF_ITEMS = 0.75
"""A form is recognised from this share of its items. `lacking_items` looks for the rest later."""
LEAST_RUN = 4
"""This many similar columns are taken to be a form, and not a coincidence."""
_MOST_GAPS = 3
_EVERYDAY_WORDS = {"k", "who", "core"}
"""These names count only if the form's number follows, since `who` may be the clinician."""
_JOINED_WORDS = "total|tot|sum|score|item|q|t|pre|post|baseline|bl|fu|w|v|wave|time|week|month|date"
"""These words may be joined to an instrument's name with no separator, as in `pregad1`."""


@dataclass(frozen=True)
class Word:
    text: str
    span: Span
    follows_name: bool = False


@cache
def stems_of(instrument: Instrument) -> frozenset[str]:
    """Returns an instrument's names without their numbers, such as phq for phq9."""
    names = (instrument.id, re.sub(r"\(.*", "", instrument.name), *instrument.other_names)
    stems = {re.sub(r"[0-9_]+$", "", name_key(name)) for name in names}
    return frozenset(stem for stem in stems if stem)


def _version(instrument: Instrument) -> str:
    """Returns the digits that end an instrument's id, such as 9 for phq9, or an empty string."""
    return re.sub(r".*?([0-9]*)$", r"\1", instrument.id)


def is_default_form(instrument: Instrument) -> bool:
    """Returns whether the family's name without a number means this form, as phq means PHQ-9."""
    return instrument.id.rstrip("0123456789") in instrument.other_names


@cache
def _name_pattern(instrument: Instrument, letter: str = "") -> re.Pattern[str]:
    stems = sorted(stems_of(instrument), key=len, reverse=True)
    spelt = "|".join(r"[\W_]?".join(map(re.escape, stem)) for stem in stems) or "(?!)"
    joined = f"(?:{_JOINED_WORDS})"
    return re.compile(rf"(?<![^\W\d_]){joined}?({spelt}){joined}*{letter}(?![^\W\d_])", re.I)


def beside_name(header: str, instrument: Instrument) -> list[Word] | None:
    """Returns a header's words other than the instrument's name, or None if it lacks the name."""
    if not (named := _name_pattern(instrument).search(header[:200])):
        return None
    return _words(header, named.span(1))


def numbers_beside(header: str, instrument: Instrument) -> list[int]:
    """Returns the numbers that could be item numbers, in a header that names the instrument."""
    every = beside_name(header, instrument) or []
    words, item_numbers = (
        _without_item_words(every, instrument),
        [every[word_index] for word_index, _ in _item_numbers(every)],
    )
    return [int(word.text[:6]) for word in words if word.text.isdigit() and word in item_numbers]


def is_spelt_out(text: str, instrument: Instrument) -> bool:
    """Returns whether the text gives this form's full name, such as PHQ-9 and not only PHQ."""
    spelt = "[- ]?".join(map(re.escape, instrument.id))
    after = "(?![0-9])" if _version(instrument) else ""
    return is_named(text, instrument) and bool(re.search(spelt + after, text[:200], re.I))


def forms_named(text: str, instruments: Iterable[Instrument]) -> list[Instrument]:
    """Returns the forms that the text names: the one that it spells out, or else the family."""
    named = [instrument for instrument in instruments if is_named(text, instrument)]
    return [instrument for instrument in named if is_spelt_out(text, instrument)] or named


def is_named(text: str, instrument: Instrument) -> bool:
    """Returns whether the text names the instrument or its family."""
    if not (named := _name_pattern(instrument).search(text[:200])):
        return False
    after = [word.text for word in _words(text, named.span(1)) if word.follows_name]
    return name_key(named[1]) not in _EVERYDAY_WORDS or after[:1] == [_version(instrument)]


def _words(header: str, name: Span = (0, 0)) -> list[Word]:
    """Splits a header into words, leaving out the instrument's name at the span `name`."""
    rest = header[: name[0]] + " " * (name[1] - name[0]) + header[name[1] : 200]
    return [
        Word(
            name_key(found[0]),
            found.span(),
            name[1] <= found.start() and not rest[name[1] : found.start()].strip(" _.-"),
        )
        for found in re.finditer(r"[0-9]+|[A-Z]+(?![a-z])|[A-Z]?[^\W0-9_A-Z]+", rest)
    ]


def _span(words: list[Word]) -> Span | None:
    return (words[0].span[0], words[-1].span[1]) if words else None


def _is_wave(header: str, words: list[Word]) -> bool:
    span = _span(words)
    return bool(span and waves.sort_key(header[slice(*span)]))


def _without_shared(rests: list[tuple[str, list[Word]]]) -> list[list[Word]]:
    """Strips from both ends of each header the words that all share, unless they name a wave."""
    words = [list(rest) for _, rest in rests]
    if all(rest and rest[0].follows_name and rest[0].text.isdigit() for rest in words):
        # A number that follows the name in every header is a version, as in BDI2_pre, BDI2_post.
        is_version = len({rest[0].text for rest in words}) == 1
        words = [rest[1:] for rest in words] if is_version else words
    for end in (0, -1):
        while (
            all(words)
            and len({rest[end].text for rest in words}) == 1
            and not all(_is_wave(h, rest) for (h, _), rest in zip(rests, words, strict=True))
        ):
            for rest in words:
                rest.pop(end)
    return words


def numbered_items(
    columns: list[Column], instrument: Instrument, is_unnamed: bool = False
) -> list[list[Match]]:
    """Finds each run of columns that are numbered like the instrument's items.

    A run belongs to one wave, or to none. With `is_unnamed`, the headers need not name the
    instrument.
    """
    runs = _runs(columns, None if is_unnamed else instrument)
    found = [run for candidate in runs if (run := _as_items(candidate, instrument, is_unnamed))]
    # Seven items on seven occasions form runs by item and by occasion. The narrowest runs are
    # preferred, since a form's items stand side by side.
    found.sort(key=lambda run: max(c.index for _, c, _ in run) - min(c.index for _, c, _ in run))
    taken: set[Column] = set()
    kept = []
    for run in found:
        if not taken & {column for _, column, _ in run}:
            taken |= {column for _, column, _ in run}
            kept.append(run)
    kept.sort(key=lambda run: run[0][1].index)
    result: list[list[Match]] = [[] for _ in kept]
    for entries in zip(*kept, strict=False):
        rests = [(c.header, _without_item_words(rest, instrument)) for _, c, rest in entries]
        spans = _waves_among(rests)
        for matches, (item, column, _), span in zip(result, entries, spans, strict=True):
            matches.append(Match(column, Target(instrument.id, item), span))
    return result


def blocks(columns: list[Column]) -> list[list[Column]]:
    """Finds the runs of two or more columns whose headers are numbered from 1 without a gap."""
    return [[c for c, _ in run.values()] for run in _runs(columns) if 1 < len(run) == max(run)]


def _runs(
    columns: list[Column], instrument: Instrument | None = None
) -> list[dict[int, tuple[Column, list[Word]]]]:
    """Groups into runs the columns whose headers differ only in one number or letter.

    A run maps each number to its column and the other words of its header. If an instrument is
    given, the headers must name it, and may also differ in which of its scales they name.
    """
    runs: dict[tuple[str, ...], dict[int, tuple[Column, list[Word]]]] = defaultdict(dict)
    for column in columns:
        words, item_numbers = _words_and_item_numbers(column.header, instrument)
        for word_index, number in item_numbers:
            rest = [word for n, word in enumerate(words) if n != word_index]
            shape = (
                str(word_index),
                str(words[word_index].text.isdigit()),
                *(word.text for word in rest),
            )
            runs[shape].setdefault(number, (column, rest))
    return list(runs.values())


def _words_and_item_numbers(
    header: str, instrument: Instrument | None
) -> tuple[list[Word], list[tuple[int, int]]]:
    """Returns a header's words without the instrument's name, and its possible item numbers."""
    if instrument is None:
        return _words(header), list(_item_numbers(_words(header)))
    words = beside_name(header, instrument)
    if words is None and (named := _name_pattern(instrument, "[a-z]").search(header[:200])):
        # A letter may be joined to the name, as in WEMWBSa. Only that letter can number the item.
        words = _words(header, named.span(1))
        return words, [
            (word_index, n)
            for word_index, n in _item_numbers(words)
            if words[word_index].span[1] == named.end()
        ]
    parts = {name_key(scale.name) for scale in instrument.scales if scale.name != "total"}
    words = [word for word in words or [] if word.text not in parts]
    return words, list(_item_numbers(words))


def _item_numbers(words: list[Word]) -> Iterator[tuple[int, int]]:
    """Yields the index of each word that could number an item, with that number."""
    for word_index, word in enumerate(words):
        before = words[word_index - 1] if word_index else None
        is_touching = before and before.span[1] + 1 >= word.span[0] and not word.follows_name
        if word.text.isdigit():
            if not (
                is_touching
                and before
                and re.fullmatch(f"{waves.COUNTERS}|{waves.UNITS}", before.text)
            ):
                yield word_index, int(word.text[:6])
        elif len(word.text) == 1 and "a" <= word.text <= "z":
            yield word_index, ord(word.text) - ord("a") + 1


def _as_items(
    run: dict[int, tuple[Column, list[Word]]], instrument: Instrument, is_unnamed: bool
) -> list[tuple[str, Column, list[Word]]]:
    """Pairs a run of numbered columns with the instrument's items, or returns [] if it cannot."""
    items = instrument.numbered
    if len(run) < 2 or not all(item.name.endswith(str(n)) for n, item in enumerate(items, 1)):
        return []
    # Items may be numbered from 0, or in tens as in DPQ010 to DPQ090.
    step = 10 if all(number % 10 == 0 for number in run) else 1
    first = 0 if 0 in run and max(run) // step < len(items) else 1
    numbered = {number // step + 1 - first: entry for number, entry in run.items()}
    # One extra column may be a question that is not scored. `unexplained_columns` checks it later.
    highest_allowed = len(items) if is_unnamed else len(items) + 1
    if max(numbered) > highest_allowed:
        n_gaps, n_more = max(numbered) - len(run), len(run) - len(items)
        has_gaps = 0 < n_gaps <= min(_MOST_GAPS, len(items) - 3) and list(run) == sorted(run)
        if is_unnamed or not has_gaps or not 0 <= n_more <= instrument.unscored_questions:
            return []
        # Qualtrics never reuses a number, so it leaves gaps: PHQ_1 to PHQ_7, PHQ_10 and PHQ_11.
        numbered = dict(enumerate(run.values(), 1))
    found = [
        (item.name, *numbered[n])
        for n, item in enumerate(items, 1)
        if n in numbered and (numbered[n][0].n_filled or len(numbered[n][0].cells) < 10)
    ]
    needed = len(items) * (1 if is_unnamed else LEAST_SHARE_OF_ITEMS)
    is_sound = all(could_hold(column, instrument.item(name)) for name, column, _ in found)
    return found if len(found) >= needed and is_sound else []


def _without_item_words(words: list[Word], instrument: Instrument) -> list[Word]:
    """Drops the words that only mark an item, such as "question", and the form's own number."""
    return [
        word
        for word in words
        if word.text not in ITEM_WORDS
        and not (word.follows_name and word.text == _version(instrument))
    ]


def differing_parts(headers: list[str]) -> list[Span | None]:
    """Finds in each header the words that set it apart from the others."""
    return [_span(words) for words in _without_shared([(h, _words(h)) for h in headers])]


def _waves_among(rests: list[tuple[str, list[Word]]]) -> list[Span | None]:
    """Finds the span of the wave in each header, given the header's remaining words.

    If there is only one header, a bare number is not taken for a wave.
    """
    if len(rests) == 1:
        header, words = rests[0]
        span = _span(words)
        return [span if span and waves.is_named_wave(header[slice(*span)]) else None]
    return [_span(words) for words in _without_shared(rests)]


def totals(columns: list[Column], instrument: Instrument, versions: set[str]) -> list[Match]:
    """Finds an instrument's totals. `versions` are other numbers that may follow its name."""
    found: dict[str, list[tuple[Column, list[Word]]]] = defaultdict(list)
    own_versions = {_version(instrument), *versions}
    present = {name_key(header) for column in columns[:1] for header in column.sheet.headers}
    for column in _without_item_columns(columns, instrument):
        words = beside_name(column.header, instrument)
        if words is None or is_one_of_a_series(name_key(column.header), instrument.id, present):
            continue
        if not is_named(column.header, instrument):
            continue
        if column.says_total:
            words = _without_full_name(words, instrument, column.header)
        words = [word for word in words if not (word.follows_name and word.text in own_versions)]
        scale, words = _scale_named(words, instrument)
        following = [*words[1:], None]
        words = [
            word
            for word, after in zip(words, following, strict=False)
            if word.text not in TOTAL_WORDS or (word.text == "t" and after and after.text.isdigit())
        ]
        if scale and holds_scores(column, instrument, scale):
            found[scale].append((column, words))
    matches = []
    for scale, candidates in found.items():
        target = Target(instrument.id, scale, is_score=True)
        with_wave = [
            (c, words) for c, words in candidates if words and _could_be_wave(c, words, instrument)
        ]
        # phq_1 and phq_2 are items, unless their values say otherwise.
        numbered = [
            c
            for c, words in with_wave
            if instrument.items and words[0].text.isdigit() and len(words) == 1
        ]
        if all(could_hold(column, instrument.items[0]) for column in numbered):
            with_wave = [(column, words) for column, words in with_wave if column not in numbered]
        spans = _waves_among([(c.header, words) for c, words in with_wave]) if with_wave else []
        without_wave = [Match(c, target) for c, words in candidates if not words]
        for (column, words), span in zip(with_wave, spans, strict=True):
            # A lone number is a wave in bdi_2 beside bdi. Otherwise it is a version, as in BDI2.
            if not span and len(words) == 1:
                span = _span(words) if without_wave else None
                if not without_wave and _version(instrument):
                    continue
            if not span or waves.sort_key(column.header[slice(*span)]):
                matches.append(Match(column, target, span))
        matches += without_wave
    return sorted(matches, key=lambda match: match.column.index)


def _without_full_name(words: list[Word], instrument: Instrument, header: str) -> list[Word]:
    """Drops the words that only name the form again, as LOINC's names for totals do.

    One such name is "Patient Health Questionnaire 9 item (PHQ-9) total score [Reported]".
    """
    version = _version(instrument)
    name_patterns = [rf"{version}[ -]items?\b", r"\[reported[^\]]*\]"]
    name_patterns += [rf"\b{re.escape(stem)}[ -]?{version}\b" for stem in stems_of(instrument)]
    for word in re.findall(r"[^\W\d_]{4,}", instrument.name):
        name_patterns.append(rf"\b{word.replace('ise', 'i[sz]e')}\b")
    spans = [
        found.span()
        for pattern in name_patterns
        for found in re.finditer(pattern, header[:200], re.I)
    ]
    scales = {name_key(scale.name) for scale in instrument.scales}
    return [
        word
        for word in words
        if word.text in scales or not any(start <= word.span[0] < end for start, end in spans)
    ]


def _without_item_columns(columns: list[Column], instrument: Instrument) -> list[Column]:
    """Drops the columns that look like a form's items, so that they are not taken for totals.

    These are several columns that name the form, do not say "total", and never exceed its highest
    response by more than one.
    """
    if len(instrument.numbered) < LEAST_RUN:
        return columns
    top = instrument.numbered[0].choices[-1].response
    low = [
        column
        for column in columns
        if is_named(column.header, instrument) and not column.says_total
        if column.numbers and max(column.numbers) <= top + 1
    ]
    return [column for column in columns if column not in low or len(low) < LEAST_RUN]


def _could_be_wave(column: Column, words: list[Word], instrument: Instrument) -> bool:
    if not _version(instrument):
        return any(_is_wave(column.header, words[start:]) for start in (0, 1))
    # In `phq2_total` and `phq2_pre`, the 2 names another form and is not a wave.
    after = column.header[words[0].span[1] :].strip()
    is_other_form = words[0].follows_name and words[0].text.isdigit() and after
    is_counted = re.fullmatch(f"[ _]?({waves.UNITS})", after, re.I)
    return _is_wave(column.header, words) and bool(is_counted or not is_other_form)


def _scale_named(words: list[Word], instrument: Instrument) -> tuple[str, list[Word]]:
    """Returns the scale that the words name, or else the total, and the words that remain."""
    for scale in instrument.scales:
        for start in range(len(words)):
            for end in range(start + 1, min(start + 4, len(words)) + 1):
                spelt = "".join(word.text for word in words[start:end])
                if spelt == name_key(scale.name) and scale is not instrument.whole_scale:
                    return scale.name, words[:start] + words[end:]
    main = instrument.whole_scale.name if instrument.whole_scale else ""
    return main, [word for word in words if word.text != name_key(main)]


def holds_scores(column: Column, instrument: Instrument, scale: str) -> bool:
    """Returns whether at least 80% of the values, refusal codes aside, are in the scale's range."""
    low, high = instrument.score_range(instrument.scale(scale))
    n_good = sum(n for value, n in column.numbers.items() if low <= value <= high)
    if (low, high) == (0, 1):
        n_good += sum(n for value, n in column.counts.items() if value.casefold() in YES_AND_NO)
    n_coded = sum(
        n
        for value, n in column.numbers.items()
        if not low <= value <= high and is_refusal(value, high)
    )
    return n_good >= 0.8 * (sum(column.counts.values()) - n_coded) and bool(n_good or not n_coded)
