"""Finds a risk item that comes without its form, as `PHQ-9 Item 9` does beside a total."""

from collections import defaultdict

from outcomes.guessing import names, waves
from outcomes.guessing.columns import Column
from outcomes.guessing.matches import Match, could_hold
from outcomes.guessing.proposals import Asker, Option
from outcomes.guessing.questions import n_key_words
from outcomes.ingest import Planner
from outcomes.ingest.vocabulary import Target
from outcomes.instruments import Instrument, Item
from outcomes.settings.editing import Line


def lone_risk_items(
    columns: list[Column], found: list[Match], planner: Planner, asker: Asker
) -> list[Match]:
    """Finds the risk items, such as PHQ-9 item 9, that come without the rest of their forms."""
    if not found:
        return []
    taken, matches = {match.column for match in found}, []
    with_items = [planner.instruments[m.target.instrument] for m in found if not m.target.is_score]
    has_waves = any(match.wave for match in found)
    for instrument in planner.instruments.values():
        is_read = any(names.stems_of(instrument) & names.stems_of(other) for other in with_items)
        if is_read or planner.reading.item_columns.get(instrument.id) == {}:
            continue
        for item in (
            candidate for candidate in instrument.items if candidate.risk_from is not None
        ):
            by_wave = defaultdict(list)
            for column in (candidate for candidate in columns if candidate not in taken):
                wave_span = waves.split_wave(column.header) if has_waves else None
                match = Match(column, Target(instrument.id, item.name), wave_span)
                if _names_item(match, instrument, item):
                    by_wave[match.wave_key].append(match)
            matches += [_choose_column(rivals, asker) for rivals in by_wave.values()]
    return matches


def _names_item(match: Match, instrument: Instrument, item: Item) -> bool:
    """Returns whether the header gives the instrument's name and the item's number or topic.

    The column must also hold values that could be the item's responses.
    """
    column = match.column
    if not names.is_named(column.header, instrument):
        return False
    is_numbered = names.numbers_beside(match.template, instrument) == [
        instrument.items.index(item) + 1
    ]
    is_item = is_numbered or n_key_words(column.words, item)
    return bool(is_item and column.n_filled and could_hold(column, item))


def _choose_column(rivals: list[Match], asker: Asker) -> Match:
    """Returns the only candidate for an item, or asks the user to choose among several."""
    target = rivals[0].target
    keys = ("item_columns", target.instrument, target.name)
    options = [Option(f"'{rival.column.header}'", [Line(keys, rival.template)]) for rival in rivals]
    return rivals[asker.ask(f"which column is {target}?", options) if rivals[1:] else 0]
