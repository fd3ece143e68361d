"""Recognises items by key words, where headers or descriptions give the questions' text."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from statistics import median

from outcomes.guessing.columns import Column, words_of
from outcomes.guessing.matches import Match, Span, could_hold
from outcomes.guessing.names import LEAST_SHARE_OF_ITEMS, beside_name
from outcomes.guessing.waves import split_wave
from outcomes.ingest.vocabulary import Target
from outcomes.instruments import Instrument, Item


@cache
def _key_word_sets(key_words: tuple[str, ...]) -> list[list[str]]:
    return [words_of(phrase) for phrase in key_words]


def n_key_words(words: list[str], item: Item) -> int:
    """Returns the size of the item's largest set of key words that are all among `words`.

    A key word may be a stem, which matches any word that starts with it.
    """
    text = " " + " ".join(words)
    found = [
        len(keys)
        for keys in _key_word_sets(item.key_words)
        if all(f" {key}" in text for key in keys)
    ]
    return max(found, default=0)


def n_topic_words(words: list[str], item: Item) -> int:
    """Counts the longer words of the item's key words and label that are among `words`.

    One of them is enough to identify the item, if the header names the instrument too.
    """
    topics = {key for phrase in (*item.key_words, item.label or "") for key in words_of(phrase)}
    return sum(any(word.startswith(key) for word in words) for key in topics if len(key) > 3)


def by_key_words(columns: list[Column], instrument: Instrument) -> list[list[Match]]:
    """Finds each set of columns that asks the instrument's questions, one set for each wave."""
    items = [item for item in instrument.items if item.key_words]
    if not items:
        return []
    asked = []
    for column in columns:
        words = column.all_words
        strengths = {item: n for item in items if (n := n_key_words(words, item))}
        if not strengths and len(words) < 6 and beside_name(column.header, instrument) is not None:
            strengths = {item: n for item in items if (n := n_topic_words(words, item))}
        best = [item for item, n in strengths.items() if n == max(strengths.values())]
        is_used = column.n_filled or len(column.cells) < 10
        if len(best) == 1 and is_used and could_hold(column, best[0]):
            asked.append((column, best[0]))
    needed = len(items) * LEAST_SHARE_OF_ITEMS
    # A question may begin or end with a word such as "after". That counts as a wave only if
    # enough questions share it to make a form.
    for spans in ([split_wave(column.header) for column, _ in asked], [None] * len(asked)):
        sets = [_one_column_per_item(matches, instrument) for matches in _by_wave(asked, spans)]
        whole = [matches for matches in sets if len(matches) >= needed]
        if whole:
            return whole
    return []


def _by_wave(asked: list[tuple[Column, Item]], spans: Sequence[Span | None]) -> list[list[Match]]:
    found = defaultdict(list)
    for (column, item), span in zip(asked, spans, strict=True):
        match = Match(column, Target("", item.name), span)
        found[match.wave_key].append(match)
    return list(found.values())


def _one_column_per_item(matches: list[Match], instrument: Instrument) -> list[Match]:
    """Picks one column for each item.

    If two columns fit an item, such as two about sleep, it takes the one nearer to the other items.
    """
    by_item = defaultdict(list)
    for match in matches:
        by_item[match.target.name].append(match)
    sure = [rivals[0].column.index for rivals in by_item.values() if len(rivals) == 1]
    if not sure:
        return []
    middle = median(sure)
    nearest = (
        min(by_item[item.name], key=lambda match: abs(match.column.index - middle))
        for item in instrument.items
        if item.name in by_item
    )
    return [Match(m.column, Target(instrument.id, m.target.name), m.wave_span) for m in nearest]
