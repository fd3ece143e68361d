"""The keys of `outcomes.yml`."""

import re
from datetime import date
from fnmatch import fnmatchcase
from typing import Annotated, Literal

from pydantic import BeforeValidator, Field, model_validator

from outcomes.documents import Section
from outcomes.instruments.schema import Model, Name


def _as_list(value: object) -> list[object]:
    values = value if isinstance(value, list) else [value]
    return [str(each).lower() if isinstance(each, bool) else each for each in values]


def _as_day(value: object) -> date:
    """Reads a date. Pydantic alone would take 20251231 for a count of seconds."""
    try:
        return date.fromisoformat(str(value))
    except ValueError:
        raise ValueError("write a date as 2025-12-31") from None


Texts = Annotated[list[str], BeforeValidator(_as_list)]
"""A setting of this type takes one text or a list of them."""

SOURCE = "source:"
"""The name of a load from a source is this prefix, followed by the source's name."""
FIELDS = ("person_id", "occasion", "date", "episode", "service", "arm", "item", "response")
EPISODE_DATES = ("referral_date", "treatment_start", "end_date")
EPISODE_FIELDS = (*EPISODE_DATES, "end_reason", "sessions", "problem", "clinician")
GROUPING_FIELDS = ("service", "arm", "clinician", "problem", "end_reason")
"""The setting `compare_by` may name these fields, as well as any attribute."""
_STAFF = re.compile(
    "(.*(clinician|therapist|practitioner|(key|case|support|social|recovery)worker|counsell?or"
    "|psychologist|psychiatrist|prescriber|nurse|doctor|casemanager|coordinator|staff(member)?)"
    "|worker)(id|code|no|number|name|initials)?"
)
Headers = Annotated[Texts, BeforeValidator(lambda value: [] if value is None else value)]
"""These are a field's headers. If the list is empty, a column of its usual name is not read."""
Days = Annotated[int, Field(ge=1, le=36_500, strict=True)]
Share = Annotated[float, Field(ge=0, le=1)]
Limits = Annotated[
    list[Annotated[float, Field(allow_inf_nan=False)]],
    Field(min_length=1),
    BeforeValidator(lambda value: value if isinstance(value, list) else [value]),
]
Ending = Literal["completed", "dropped_out", "transferred", "died", "other"]


class Reading(Section):
    """How files are read. Each key may be set for all files, or for a pattern under `files`."""

    columns: dict[str, Headers] = {}
    item_columns: dict[str, str | dict[str, str]] = {}
    score_columns: dict[str, str | None] = {}
    person_ids: Literal["per_service", "shared"] | None = None
    one_row_per_person: bool = False
    values: dict[Literal["occasion", "episode", "service", "arm"], str] = {}
    missing_codes: Texts = []
    date_order: Literal["day_first", "month_first"] | None = None
    already_reversed: Texts = []
    codes_start_at: dict[str, float] = {}
    codes: dict[str, Texts] = {}
    ignore_columns: Texts = []
    sheets: Texts = []
    encoding: str | None = None


class Files(Reading):
    snapshot: bool | None = None
    """Each such file is the whole truth, and replaces the earlier ones of its pattern."""


class Source(Reading):
    """A database or a REDCap project. Secrets are named here, and read from the environment."""

    url: str | None = None
    query: str | None = None
    password_env: str | None = None
    redcap: str | None = None
    token_env: str | None = None
    timeout_seconds: Annotated[float, Field(gt=0, le=86_400)] = 30


class Calibration(Section):
    sample: Literal["one_per_person", "baseline"] = "one_per_person"
    min_persons: Annotated[int, Field(ge=1)] = 200
    max_persons: Annotated[int, Field(ge=100)] = 50_000
    parameters: dict[str, str] = {}


class Effects(Section):
    estimator: Literal["reml", "ml"] = "reml"
    reference_arm: str | None = None
    waves: Literal["all", "pairwise"] = "all"
    randomised: bool = False
    headline: str | None = None
    """This is the occasion that ends treatment, or `last` for each person's own last."""
    reference_sd: dict[str, Annotated[float, Field(gt=0, allow_inf_nan=False)]] = {}
    """This is each scale's SD among people not chosen by their score. It gives a second d."""


class Episodes(Section):
    gap_days: Days | None = None
    lapse_days: Days | None = None
    entry_days: Annotated[int, Field(ge=0, le=36_500, strict=True)] | None = None
    """An ending can take this long to be recorded."""
    as_of: Annotated[date, BeforeValidator(_as_day)] | None = None
    credit: Literal["first", "last"] | None = None
    """If this is unset, the first service is credited, with a warning if many people move."""


class Periods(Section):
    year_starts: Annotated[
        Literal["january", "april", "july", "october"], BeforeValidator(lambda x: str(x).lower())
    ] = "january"
    """A year is four quarters of the calendar, so it starts with one of them."""

    @property
    def first_month(self) -> int:
        return {"january": 1, "april": 4, "july": 7, "october": 10}[self.year_starts]


class Review(Section):
    """A review is a window of days, with both ends included. `after` says which day is day 0."""

    first_day: Annotated[int, Field(ge=0, le=36_500, strict=True, alias="from")]
    last_day: Days = Field(alias="to")
    take: Literal["nearest", "last"] = "nearest"
    after: Literal["start", "first_case", "end"] = "start"

    @model_validator(mode="after")
    def _is_in_order(self) -> "Review":
        if self.last_day < self.first_day:
            raise ValueError("`to` is before `from`. Swap them")
        return self


class Benchmark(Section):
    """Other providers have this rate. `low` and `high` are their quartiles."""

    rate: Share
    low: Share | None = None
    high: Share | None = None
    source: str | None = None

    @model_validator(mode="after")
    def _is_in_order(self) -> "Benchmark":
        if self.low is not None and self.high is not None and self.high < self.low:
            raise ValueError("`high` is under `low`. Swap them")
        return self


class Growth(Section):
    time: Literal["session", "weeks", "occasion"] | None = None
    """By default this is session where dates give the order, or else weeks, or else occasion."""
    shape: Literal["linear", "sqrt", "log"] = "log"


class Caseload(Section):
    overdue_days: Days | None = None
    """By default this is twice the service's usual gap between assessments, and at least 21."""


class Restart(Section):
    start: Annotated[date, BeforeValidator(_as_day)] = Field(alias="from")
    service: str | None = None
    """If this is unset, the limits restart for every service, and for all services together."""


class Trends(Section):
    restarts: list[Restart] = []
    run_in: bool = True
    """This keeps a chart's first months, which miss some courses, out of its control limits."""


class Initiative(Section):
    start: Annotated[date, BeforeValidator(_as_day)] = Field(alias="from")
    services: Texts = []
    """If none is listed, the initiative began at every service."""


class Link(Section):
    scales: Annotated[list[str], Field(min_length=2)] = []
    """Without these, the other keys are added to the built-in link of the same name."""
    model: Model = "grm"
    paired: bool = False
    anchors: Texts = []
    cutoff: Annotated[dict[str, float], Field(max_length=1)] = {}
    """This is a score on one of its scales, in place of any cutoff that those have."""


class Services(Section):
    case_mix: Texts = []
    # Under 3, a hidden count could only be 1.
    min_cell: Annotated[int, Field(ge=3)] = 5
    joint: dict[Name, Annotated[list[str], Field(min_length=2)]] = {}


class Criterion(Section):
    attribute: str
    positive: Texts


class Validation(Section):
    factors: Annotated[int, Field(ge=1)] | None = None
    groups: Texts = []
    retest: tuple[str, str] | None = None
    criterion: Criterion | None = None
    split_half: bool = False
    """This runs the EFA on one random half of the people, and the CFA on the other."""


class Report(Section):
    on_refresh: bool = False
    title: str = "Outcomes report"
    site: bool = False
    """This makes each refresh write the pages for staff."""
    lead: str | None = None
    """This is the scale or indicator that every page opens with, such as phq9.total."""


class Export(Section):
    format: Literal["parquet", "csv", "excel", "postgres"]
    to: str
    public: bool = False
    marts: Texts = []
    service: str | None = None
    pseudonymise: bool = False
    postgres_schema: str = Field("outcomes", alias="schema")

    @property
    def is_for_sharing(self) -> bool:
        """Says whether the export is meant for someone who may not see everything."""
        return self.service is not None or self.pseudonymise


class Duckdb(Section):
    memory_limit: Annotated[str, Field(pattern=r"^[0-9]+ ?[MG]B$")] = "1GB"


class Spark(Section):
    master: str = "local[*]"
    output: str = "marts"
    config: dict[str, str | bool] = {}

    @property
    def is_local(self) -> bool:
        """Whether the output is a folder on this machine."""
        return "://" not in self.output


class Settings(Reading):
    files: dict[str, Files] = {}
    sources: dict[Name, Source] = {}
    occasions: Texts = []
    attributes: Texts = []
    attribute_bands: dict[str, Limits] = {}
    """Each number is the lowest of a band, so [30] gives "under 30" and "30 and over"."""
    calibration: Calibration = Calibration()
    effects: Effects = Effects()
    episodes: Episodes = Episodes()
    growth: Growth = Growth()
    caseload: Caseload = Caseload()
    trends: Trends = Trends()
    compare_by: Texts = []
    initiatives: dict[Name, Initiative] = {}
    endings: dict[Literal[Ending, "not_ended"], Texts] = {}
    """Under `not_ended` are the words that stand in for a reason while an episode is open."""
    periods: Periods = Periods()
    reviews: dict[Name, Review] = {}
    standards: Texts = []
    standard_services: dict[str, Annotated[Texts, Field(min_length=1)]] = {}
    """A standard that is named here counts only these services."""
    targets: dict[str, Share] = {}
    benchmarks: dict[str, Benchmark] = {}
    links: dict[Name, Link] = {}
    services: Services = Services()
    validation: dict[str, Annotated[Validation, BeforeValidator(lambda keys: keys or {})]] = {}
    report: Report = Report()
    exports: list[Export] = []
    private: bool = True
    duckdb: Duckdb = Duckdb()
    spark: Spark = Spark()

    @property
    def stored_attributes(self) -> list[str]:
        """Returns the attributes that are listed, and those that another setting needs."""
        names = [*self.attributes, *self.services.case_mix, *self.attribute_bands]
        names += [name for name in self.compare_by if name not in (*GROUPING_FIELDS, *self.banded)]
        for each in self.validation.values():
            names += [*each.groups, *([each.criterion.attribute] if each.criterion else [])]
        return list(dict.fromkeys(names))

    @property
    def banded(self) -> dict[str, str]:
        """Returns the name of each column of bands, with the attribute that it is made from."""
        return {f"{name}_band": name for name in self.attribute_bands}

    @property
    def staff_attributes(self) -> list[str]:
        """Returns the attributes that are named like a clinician, or read from that column."""
        readings = (self, *self.files.values(), *self.sources.values())

        def headers(name: str) -> set[str]:
            given = [header for each in readings for header in each.columns.get(name, [])]
            return {re.sub("[^a-z0-9]", "", header.lower()) for header in (name, *given)}

        return [
            name
            for name in self.stored_attributes
            if headers(name) & headers("clinician") or any(map(_STAFF.fullmatch, headers(name)))
        ]

    def reading_for(self, file_name: str) -> Reading:
        """Returns how to read a file: the general settings, overlaid by each matching pattern."""
        keys = {name: getattr(self, name) for name in Reading.model_fields}
        for reading in self._sections_for(file_name).values():
            for name in reading.model_fields_set & keys.keys():
                value = getattr(reading, name)
                keys[name] = keys[name] | value if isinstance(value, dict) else value
        return Reading(**keys)

    def series_of(self, file_name: str) -> str | None:
        """Returns the pattern or source that this file is a snapshot of, if it is one."""
        series = file_name if file_name.startswith(SOURCE) else None
        for pattern, reading in self._sections_for(file_name).items():
            if isinstance(reading, Files) and reading.snapshot is not None:
                series = pattern if reading.snapshot else None
        return series

    def _sections_for(self, file_name: str) -> dict[str, Reading]:
        if file_name.startswith(SOURCE):
            return {name: each for name, each in self.sources.items() if SOURCE + name == file_name}
        names = (file_name.casefold(), file_name.casefold().rpartition("/")[2])
        return {
            pattern: reading
            for pattern, reading in self.files.items()
            if any(fnmatchcase(name, pattern.casefold().removeprefix("inbox/")) for name in names)
        }


def reason_key(reason: str) -> str:
    """Returns a reason for ending without its case and spacing, as the macro of this name does."""
    return re.sub(r"[ _-]", "", reason.lower())
