"""Lists the occasions of all the files together, and puts them in order."""

import re
from itertools import combinations
from pathlib import PurePosixPath

from outcomes.errors import UserError
from outcomes.guessing import waves
from outcomes.guessing.proposals import Choose, Doubt, Option
from outcomes.guessing.sheets import Guess
from outcomes.ingest.cells import number
from outcomes.ingest.labels import listed_as
from outcomes.instruments.definition import name_key
from outcomes.settings.editing import Line

_AMBIGUOUS_IN_FILE_NAMES = re.compile(
    "(?i)v.?[0-9]+|assessment|base|end|entry|final|first|last|review|start"
    "|current|latest|(most.)?recent"
)
"""These words can name a wave, but in a file's name they more often mean something else."""


def name_occasions_by_file(guesses: list[Guess]) -> None:
    """Gives each file that has no dates or occasions the wave in its name, if there is one."""
    for guess in guesses:
        stem = f"file {PurePosixPath(guess.file).stem} file"
        words = list(re.finditer(r"[0-9]+|[^\W0-9_]+", stem))
        parts = [
            stem[a.start() : b.end()]
            for n in (2, 1, 0)
            for a, b in zip(words, words[n:], strict=False)
        ]
        label = next(
            (
                p
                for p in parts
                if waves.is_named_wave(p) and not _AMBIGUOUS_IN_FILE_NAMES.fullmatch(p)
            ),
            None,
        )
        if label and not guess.has_time:
            guess.lines.append(Line(("values", "occasion"), label, "from the file's name"))
            guess.labels, guess.has_time = [label], True


def occasion_lines(
    guesses: list[Guess], listed: list[str], stored: list[str], choose: Choose
) -> list[Line]:
    """Returns the setting that lists the files' new occasions in order, if one is needed.

    `listed` holds the occasions in the settings. If there are none, the `stored` labels of earlier
    loads are listed too.
    """
    labels = [label for guess in guesses for label in (*guess.order, *guess.labels)]
    labels = [label for label in labels if listed_as(label, listed) not in listed]
    if not labels:
        return []
    spellings: dict[str, str] = {}
    for label in (*([] if listed else stored), *labels):
        spellings.setdefault(name_key(label), label)
    labels = list(spellings.values())
    if any(guess.order == labels for guess in guesses):
        return [Line(("occasions",), labels, "in order, baseline first")]
    is_by_file = any(line.keys == ("values", "occasion") for g in guesses for line in g.lines)
    are_numbers = all(number(label) is not None for label in labels)
    is_needed = listed or is_by_file or any(guess.must_list for guess in guesses)
    if not is_needed and (are_numbers or len(labels) < 2 or not waves.in_order(labels)):
        return []
    ordered = waves.in_order([*listed, *labels])
    ordered = ordered or (
        sorted(labels, key=lambda label: number(label) or 0) if are_numbers and not listed else None
    )
    if ordered and ordered[: len(listed)] == listed:
        return [Line(("occasions",), ordered[len(listed) :], "in order, baseline first")]
    shown = ", ".join(labels[:12])
    if listed:
        raise UserError(
            f"{guesses[0].file}: the occasions {shown} are not among those in outcomes.yml. Add "
            "them to `occasions` in their places, and run this again."
        )
    line = Line(("occasions",), labels, "in the order of the file, baseline first")
    options = [
        Option("As in the file", [line]),
        Option("The reverse", [Line(line.keys, labels[::-1])]),
    ]
    # The file's own order is trusted if it starts with a baseline, and if the names of no two
    # labels contradict it.
    is_contradicted = any(waves.in_order([a, b]) == [b, a] for a, b in combinations(labels[:50], 2))
    is_clear = len(labels) < 2 or (waves.is_baseline(labels[0]) and not is_contradicted)
    if is_contradicted:
        likely = sorted(labels, key=lambda label: waves.sort_key(label) or (99, 0, ""))
        options.insert(0, Option("As their names suggest", [Line(line.keys, likely)]))
    question = f"{guesses[0].file}: in what order are the occasions {shown}? Any other will do too."
    return options[choose(Doubt(question, options, is_clear))].lines
