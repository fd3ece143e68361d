"""The results of a guess: lines for the settings, or a question if several readings fit."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from outcomes.errors import UserError
from outcomes.settings.editing import Line, as_yaml


@dataclass(frozen=True)
class Option:
    """Holds one possible answer to a question, and the settings that it would add."""

    meaning: str
    lines: list[Line]


@dataclass(frozen=True)
class Doubt:
    """Holds a question for the user. If `has_best`, the first option is clearly the likeliest."""

    question: str
    options: list[Option]
    has_best: bool = False


Choose = Callable[[Doubt], int]
"""Such a function answers a question, by returning the index of the option to take."""


def take_best(doubt: Doubt) -> int:
    """Takes a clear best option when nobody is there to ask, and otherwise refuses."""
    if doubt.has_best:
        return 0
    choices = [f"# {option.meaning}\n{as_yaml(option.lines)}" for option in doubt.options]
    advice = "Put one of these in outcomes.yml and run this again, or run it at a terminal."
    raise UserError("\n\n".join([f"{doubt.question} {advice}", *choices]))


@dataclass(frozen=True)
class Asker:
    """Asks the user about one file, and remembers the answers so that no question is repeated."""

    file: str
    choose: Choose
    has_other_files: bool = False
    """This is true if other files are loaded, for which the settings may have been meant."""
    answers: dict[str, int] = field(default_factory=dict)

    def ask(self, question: str, options: list[Option], has_best: bool = False) -> int:
        """Returns the index of the chosen option. The settings are shown under the file's name."""
        file_options = [
            Option(option.meaning, for_file(option.lines, self.file)) for option in options
        ]
        doubt = Doubt(f"{self.file}: {question}", file_options, has_best)
        if (key := repr(doubt)) not in self.answers:
            self.answers[key] = self.choose(doubt)
        return self.answers[key]

    def lines(self, question: str, options: list[Option], has_best: bool = False) -> list[Line]:
        """Asks a question, and returns the settings of the chosen option."""
        return options[self.ask(question, options, has_best)].lines


def for_file(lines: Sequence[Line], file: str) -> list[Line]:
    """Puts the settings under the file's name, except `occasions`, which applies to all files."""
    return [
        line if line.keys == ("occasions",) else line.for_files(pattern_for(file)) for line in lines
    ]


def pattern_for(file: str) -> str:
    """Returns a glob pattern that matches only this file name."""
    return "".join(f"[{letter}]" if letter in "*?[" else letter for letter in file)
