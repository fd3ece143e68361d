"""What a guess gives: lines for the settings, or a question where two readings are possible."""

from collections.abc import Callable
from dataclasses import dataclass

from outcomes.errors import UserError
from outcomes.settings.editing import Line, as_yaml


@dataclass(frozen=True)
class Option:
    meaning: str
    lines: list[Line]


@dataclass(frozen=True)
class Doubt:
    """A question has several answers. With `has_best`, the first is clearly the likeliest."""

    question: str
    options: list[Option]
    has_best: bool = False


Choose = Callable[[Doubt], int]
"""Gives the place of the option to take."""


def take_best(doubt: Doubt) -> int:
    """Takes a clear best option when nobody is there to ask, and otherwise refuses."""
    if doubt.has_best:
        return 0
    choices = [f"# {each.meaning}\n{as_yaml(each.lines)}" for each in doubt.options]
    advice = "Put one of these in outcomes.yml and run this again, or run it at a terminal."
    raise UserError("\n\n".join([f"{doubt.question} {advice}", *choices]))


@dataclass(frozen=True)
class Asker:
    """Asks about one file. The lines that it offers are for that file alone."""

    file: str
    choose: Choose

    def ask(self, question: str, options: list[Option], has_best: bool = False) -> int:
        own = [
            Option(each.meaning, [line.for_files(pattern_for(self.file)) for line in each.lines])
            for each in options
        ]
        return self.choose(Doubt(f"{self.file}: {question}", own, has_best))

    def lines(self, question: str, options: list[Option], has_best: bool = False) -> list[Line]:
        return options[self.ask(question, options, has_best)].lines


def pattern_for(file: str) -> str:
    """Returns a pattern that matches this name alone."""
    return "".join(f"[{letter}]" if letter in "*?[" else letter for letter in file)
