"""The keys of a standard's YAML file."""

from typing import Annotated, Literal

from pydantic import BeforeValidator, Discriminator, Field, Tag, model_validator

from outcomes.documents import Section
from outcomes.instruments.schema import Name
from outcomes.settings.schema import Benchmark, Days, Ending, Review, Share, Texts

OF_MEASURES = {
    "recovery": "Recovered",
    "reliable_recovery": "Recovered reliably",
    "improvement": "Improved reliably",
}
"""A standard's `measures` give these indicators, under these names."""
END = "end"
_RULES = ("scale", "stayed_days", "ended_as", "waited_days", "no_return_days")


class Goal(Section):
    """This says what counts as recovery. Reaching `score` or improving by `percent` will do."""

    score: float | None = None
    percent: Annotated[float, Field(ge=1, le=1000)] | None = None


class Choice(Section):
    """This is a scale that may serve as a measure. Its thresholds default to the scale's own."""

    scale: str
    problems: Texts = []
    cutoff: float | None = None
    reliable_change: Annotated[float, Field(gt=0)] | None = None
    goal: Goal = Goal()


Choices = Annotated[
    list[Choice],
    Field(min_length=1),
    BeforeValidator(lambda value: value if isinstance(value, list) else [value]),
]


class Finished(Section):
    min_sessions: Annotated[int, Field(ge=0)] = 0
    lapsed: bool = True
    unpaired: bool = True


class Range(Section):
    at_least: float | None = None
    at_most: float | None = None


Group = Annotated[
    Annotated[Texts, Field(min_length=1), Tag("values")] | Annotated[Range, Tag("range")],
    Discriminator(lambda given: "range" if isinstance(given, dict | Range) else "values"),
]
"""An indicator can be kept to some values of an attribute, or to a range of its numbers."""


class Met(Range):
    """A score must pass every test that is given."""

    improved_by: Annotated[float, Field(gt=0)] | None = None
    improved_percent: Annotated[float, Field(ge=1, le=1000)] | None = None
    reliably_improved: bool = False
    seen: bool = False


class Indicator(Section):
    """This defines one rate. It has one of `_RULES`, unless the standard's measures give it."""

    name: str | None = None
    scale: str | None = None
    at: str | None = None
    among: Range = Range()
    met: Annotated[Met, BeforeValidator(lambda x: {x: True} if isinstance(x, str) else x)] = Met()
    stayed_days: Days | None = None
    or_completed: bool = True
    """Someone who completed treatment before `stayed_days` had passed meets the indicator."""
    ended_as: Ending | None = None
    waited_days: Annotated[int, Field(ge=0, le=36_500, strict=True)] | None = None
    no_return_days: Days | None = None
    where: dict[str, Group] = {}
    missing: Literal["left_out", "not_met"] = "left_out"
    leave_out: Annotated[
        list[Ending], BeforeValidator(lambda x: x if isinstance(x, list) else [x])
    ] = []
    finished_only: bool = False
    """Only the courses that the standard takes for finished count, in the period of their end."""
    target: Share | None = None
    benchmark: Benchmark | None = None

    @property
    def rule(self) -> str | None:
        return next((key for key in _RULES if getattr(self, key) is not None), None)

    @model_validator(mode="after")
    def _is_of_one_kind(self) -> "Indicator":
        rules = [key for key in _RULES if getattr(self, key) is not None]
        if len(rules) > 1:
            raise ValueError(
                f"give `{rules[0]}` or `{rules[1]}`, and make the other a new indicator"
            )
        if self.scale and (self.at is None or self.met == Met()):
            raise ValueError("a `scale` needs `at` and `met`, as in at: end, met: {at_most: 0}")
        if not self.scale and (extra := sorted(self.model_fields_set & {"at", "among", "met"})):
            raise ValueError(f"`{extra[0]}` needs a `scale`. Add one")
        if self.stayed_days is None and "or_completed" in self.model_fields_set:
            raise ValueError("`or_completed` needs `stayed_days`. Add that, or remove it")
        return self


class Standard(Section):
    id: Name
    name: str | None = None
    source: str | None = None
    note: str | None = None
    """The report shows this under the indicators."""
    finished: Finished = Finished()
    measures: dict[Name, Choices] = {}
    not_covered: Texts = []
    """These are the problems for which the rule book has a measure that this file lacks."""
    reviews: dict[Name, Review] = {}
    indicators: dict[Name, Indicator] = {}

    @model_validator(mode="after")
    def _counts_something(self) -> "Standard":
        if not self.measures and not self.indicators:
            raise ValueError("give it `measures` or `indicators`")
        return self
