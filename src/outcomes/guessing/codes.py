"""Finds codes that differ from the form's, because they start elsewhere or mean no answer."""

import re
from collections import Counter, defaultdict

from outcomes.guessing.columns import n_combinations
from outcomes.guessing.matches import Match, is_refusal
from outcomes.guessing.proposals import Asker, Option
from outcomes.ingest import Planner
from outcomes.ingest.cells import number
from outcomes.ingest.keys import NO_ANSWER, AnswerKey
from outcomes.ingest.validity import first_choice_number
from outcomes.instruments.definition import plain
from outcomes.settings.editing import Line

_LEAST_WITHOUT_LOWEST = 50
_LEAST_PATTERNS = 8
_NO_ANSWER = (
    r"(?i)refus|declin|(prefer|rather) not|(don.?t|do not) know|unknown|skipped"
    r"|not (answered|applicable|asked)|no (answer|response)"
)


def code_lines(matches: list[Match], planner: Planner, asker: Asker) -> list[Line]:
    """Returns the settings for codes that are shifted, and for codes that mean no answer."""
    by_item: dict[str, dict[AnswerKey, Counter[float]]] = defaultdict(lambda: defaultdict(Counter))
    refusals: set[object] = set()
    real: set[float] = set()
    for match in matches:
        key, column = planner.key(match.target), match.column
        values = list(column.counts)
        highest = key.responses[-1] if isinstance(key, AnswerKey) else key.highest
        codes: Counter[float] = Counter()
        bare = key.bare_codes(values, column.labels) if isinstance(key, AnswerKey) else {}
        for value, answer in zip(values, key.read(values, column.labels), strict=True):
            code = bare.get(value, number(value))
            if answer == NO_ANSWER:
                continue
            is_coded = code is not None and is_refusal(code, highest)
            if not key.is_valid(answer) and (is_coded or says_no_answer(value, column.labels)):
                refusals.add(value if code is None or number(value) is None else plain(code))
            elif code is not None and isinstance(key, AnswerKey):
                real.add(code)
                if value in bare:
                    codes[code] += column.counts[value]
        if isinstance(key, AnswerKey) and not key.has_own_codes and key.item.kind == "item":
            by_item[match.target.instrument][key].update(codes)
    # One program wrote the whole file, so where one form counts from 1, another likely does.
    ends = [_counts_at_ends(keys) for keys in by_item.values()]
    is_shifted = any(over and not at_low for _, at_low, _, over in ends)
    lines = []
    for name, keys in by_item.items():
        items = [m.column for m in matches if m.target.instrument == name and not m.target.is_score]
        n_patterns = n_combinations([c for c in items if c.rows.equals(items[0].rows)])
        lines += _first_code_lines(name, keys, is_shifted, n_patterns, asker)
    # `missing_codes` applies to every instrument, so it cannot list a real answer to any.
    if found := sorted(refusals - real, key=str):
        missing_codes = [*planner.reading.missing_codes, *found]
        lines.append(Line(("missing_codes",), missing_codes, "no answer, such as a refusal"))
    return lines


def says_no_answer(value: str, labels: dict[str, str]) -> bool:
    """Returns whether a cell, or its label, says something like "Prefer not to say"."""
    return bool(re.search(_NO_ANSWER, labels.get(value, value))) and len(value) < 40


def _counts_at_ends(keys: dict[AnswerKey, Counter[float]]) -> list[int]:
    """Counts the codes at and just beyond each end of the items' range.

    The four counts are for one below the lowest response, the lowest, the highest, and one above
    the highest.
    """
    # Where responses go up in twos, a code in between says nothing of a shift.
    even = {
        k: n for k, n in keys.items() if len(k.responses) - 1 == k.responses[-1] - k.responses[0]
    }
    return [
        sum(codes[key.responses[end] + shift] for key, codes in even.items())
        for end, shift in ((0, -1), (0, 0), (-1, 0), (-1, 1))
    ]


def _first_code_lines(
    name: str,
    keys: dict[AnswerKey, Counter[float]],
    is_another_shifted: bool,
    n_patterns: int,
    asker: Asker,
) -> list[Line]:
    """Returns the settings that say where an instrument's codes start, asking if it is unclear.

    `n_patterns` counts the distinct response patterns that the file has for the instrument.
    """
    under, at_low, at_high, over = _counts_at_ends(keys)
    lowest = plain(min(key.responses[0] for key in keys))
    n_answers = sum(codes.total() for codes in keys.values())

    def shifted(first: float, reason: str) -> Option:
        return Option(f"They start at {first}", [Line(("codes_start_at", name), first, reason)])

    as_they_are = shifted(lowest, "as on the form")
    question = f"where do the codes of {name} start?"
    if over and not at_low and all(key.responses == [0, 1] for key in keys):
        orders = {"1 is no, and 2 is yes": [1, 2], "1 is yes, and 2 is no": [2, 1]}
        options = [
            Option(meaning, [Line(("codes", name), order, meaning)])
            for meaning, order in orders.items()
        ]
        return asker.lines(f"what do 1 and 2 mean in {name}?", options)
    if over and not at_low:
        option = shifted(lowest + 1, f"no {lowest} anywhere, and codes past the form's highest")
        return asker.lines(question, [option, as_they_are], has_best=True)
    if under and not at_high:
        option = shifted(lowest - 1, "codes under the form's lowest, and none at its highest")
        return asker.lines(question, [option, as_they_are], has_best=True)
    lacks_zero = n_answers and not at_low and not under and lowest == 0
    if lacks_zero and is_another_shifted:
        option = shifted(1, "no 0 anywhere, and another form in the file starts at 1")
        return asker.lines(question, [option, as_they_are], has_best=True)
    if lacks_zero and n_answers >= _LEAST_WITHOUT_LOWEST:
        options = [as_they_are, shifted(1, "no 0 anywhere")]
        # If many people choose 1, some should choose 0. So the form's own codes are the clear
        # choice only if the answers vary little, or if few of them are 1.
        is_clear = (
            n_patterns < _LEAST_PATTERNS
            or sum(counts[1] for counts in keys.values()) < n_answers / 10
        )
        if asker.ask(f"{question} Nobody has a 0.", options, is_clear):
            return options[1].lines
    codes_by_responses: dict[tuple[float, ...], set[float]] = defaultdict(set)
    for key, codes in keys.items():
        codes_by_responses[tuple(key.responses)] |= set(codes)
    return [
        Line(("codes_start_at", key.item.name), first, "each answer's position, not its points")
        for key in keys
        if (first := first_choice_number(key.responses, codes_by_responses[tuple(key.responses)]))
        is not None
    ]
