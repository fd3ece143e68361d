"""The keys of an instrument's YAML file."""

from typing import Annotated, Literal

from pydantic import Field

from outcomes.documents import Section

Name = Annotated[str, Field(pattern=r"^[^\W_][\w-]*$", max_length=100)]
Word = Annotated[str, Field(min_length=1, max_length=40)]
Model = Literal["rasch", "2pl", "rsm", "pcm", "gpcm", "grm"]
Responses = dict[float, str | None] | list[float]
MOST_ITEMS = 2000


class OverrideKeys(Section):
    items: list[str]
    responses: Responses | None = None
    recode: dict[float, float] | None = None
    answer_loinc: dict[float, str] | None = None


class SkipKeys(Section):
    when: Annotated[dict[str, float], Field(min_length=1)]
    items: Annotated[list[str], Field(min_length=1)]
    fill: Literal["not_applicable"] | float = Field("not_applicable", alias="as")


class CriterionKeys(Section):
    items: Annotated[list[str], Field(min_length=1)]
    at_least: float = 1
    needed: Annotated[int, Field(ge=1)] = 1


class RiskKeys(Section):
    at_least: float | None = None
    at_most: float | None = None


class ScaleKeys(Section):
    items: Literal["all"] | list[str] = "all"
    optional: list[str] = []
    scales: list[str] = []
    criteria: list[CriterionKeys] = []
    method: Literal["sum", "mean", "percent_of_max", "mean_of_scales", "criteria"] = "sum"
    min_answered: Annotated[float, Field(ge=0, le=1)] = 1
    multiplier: Annotated[float, Field(gt=0)] = 1
    table: dict[float, float] = {}
    unless: str | None = None
    higher_is: Literal["better", "worse"] | None = None
    note: str | None = None
    units: Word | None = None
    well_side: Word | None = None
    other_names: list[str] = []
    bands: dict[str, float] = {}
    cutoff: float | None = None
    cutoff_by: Annotated[dict[str, dict[str, float]], Field(max_length=1)] = {}
    reliable_change: Annotated[float, Field(gt=0)] | None = None
    model: Model | Literal["none"] | None = None
    invalid_if_all: list[float] = []
    range: tuple[float, float] | None = None
    reliability: Annotated[float, Field(gt=0, lt=1)] | None = None
    sd: Annotated[float, Field(gt=0)] | None = None
    loinc: str | None = None


class InstrumentKeys(Section):
    id: Name
    name: str | None = None
    source: str | None = None
    short_form_of: str | None = None
    higher_is: Literal["better", "worse"]
    units: Word | None = None
    well_side: Word | None = None
    other_names: list[str] = []
    responses: Responses | None = None
    other_labels: dict[str, list[str]] = {}
    items: (
        Annotated[int, Field(ge=1, le=MOST_ITEMS)]
        | Annotated[list[str], Field(min_length=1, max_length=MOST_ITEMS)]
        | None
    ) = None
    unscored_questions: Annotated[int, Field(ge=0)] = 0
    gates: list[str] = []
    reverse: list[str] = []
    recode: dict[float, float] | None = None
    overrides: list[OverrideKeys] = []
    derived: dict[str, Annotated[dict[str, float], Field(min_length=1)]] = {}
    skips: list[SkipKeys] = []
    scales: Annotated[dict[Name, ScaleKeys], Field(min_length=1)]
    risk_items: dict[str, RiskKeys] = {}
    labels: dict[str, str] = {}
    key_words: dict[str, list[str]] = {}
    same_as: dict[str, str] = {}
    loinc: dict[str, str] = {}
    answer_loinc: dict[float, str] = {}
