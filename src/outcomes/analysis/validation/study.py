"""What the analyses of one instrument work from."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import polars as pl

from outcomes.analysis.catalogue import Instruments
from outcomes.analysis.records import Row, estimated, schema_of
from outcomes.analysis.sample import Answered, Sample
from outcomes.analysis.targets import Part
from outcomes.analysis.versions import Version
from outcomes.instruments import Instrument, Scale
from outcomes.instruments.definition import plain
from outcomes.psychometrics import NotEstimable
from outcomes.psychometrics.arrays import Floats, Integers
from outcomes.psychometrics.results import Estimate

LEAST_IN_GROUP = 10
LEAST_FOR_A_MODEL = 30
MOST_GROUPS = 10
PLAN = schema_of(
    text="instrument criterion", whole="factors", flag="split_half", texts="groups retest positive"
)


@dataclass(frozen=True)
class Outside:
    """The sampled episodes' scores and attributes."""

    scores: pl.DataFrame
    attributes: pl.DataFrame

    @cached_property
    def numbers(self) -> dict[str, pl.DataFrame]:
        """`episode_id` and `value` at baseline, for each scale and each numeric attribute."""
        is_numeric = pl.col("number").is_not_null().mean().over("attribute") >= 0.95
        name = pl.col("instrument") + "." + pl.col("scale")
        every = pl.concat(
            [
                self.scores.filter(occasion_number=1).select(
                    "episode_id", name=name, value="score"
                ),
                self.attributes.filter(is_numeric).select(
                    "episode_id", name="attribute", value="number"
                ),
            ]
        )
        groups = every.drop_nulls().sort("name", "episode_id").partition_by("name", as_dict=True)
        return {str(key[0]): part.drop("name") for key, part in groups.items()}

    def aligned(self, name: str, episodes: pl.DataFrame) -> Floats:
        """NaN where an episode has no value."""
        if name not in self.numbers:
            return np.full(len(episodes), np.nan)
        joined = episodes.select("episode_id").join(
            self.numbers[name], "episode_id", "left", maintain_order="left"
        )
        return joined["value"].to_numpy()


@dataclass(frozen=True)
class Study:
    instrument: Instrument
    assessments: Answered
    outside: Outside
    instruments: Instruments
    versions: dict[str, Version]
    plan: Row
    """Its row of `inputs.validations`, or nothing."""

    @cached_property
    def baseline(self) -> Answered:
        return self.assessments.where(self.assessments.is_baseline)

    @cached_property
    def parts(self) -> list[Part]:
        return [
            Part(self.instrument, scale) for scale in self.instrument.scales if scale.adds_items
        ]

    @cached_property
    def modelled(self) -> list[Part]:
        """The scales with a model; all of them if none has one."""
        return [part for part in self.parts if part.scale.model] or self.parts

    @cached_property
    def whole(self) -> Part:
        """The items of the modelled scales, together."""
        names = {name for part in self.modelled for name in part.scale.members}
        return self.part_of([item.name for item in self.instrument.items if item.name in names])

    @cached_property
    def subscales(self) -> list[Part]:
        """Scales that share no item, the narrowest first in line."""
        free, chosen = set(self.whole.scale.members), []
        for part in sorted(self.parts, key=lambda part: len(part.items)):
            if len(part.items) > 1 and set(part.scale.members) <= free:
                free -= set(part.scale.members)
                chosen.append(part)
        return [part for part in self.parts if part in chosen] if len(chosen) > 1 else []

    def part_of(self, items: list[str]) -> Part:
        return Part(self.instrument, Scale("", "sum", tuple(items)))

    def scores(self, scale: Scale) -> Floats:
        """For each baseline assessment."""
        return self.outside.aligned(f"{self.instrument.id}.{scale.name}", self.baseline.rows)

    def attribute(self, name: str) -> pl.DataFrame:
        """`value` and `number` for each baseline assessment."""
        own = self.outside.attributes.filter(attribute=name)
        return self.baseline.rows.select("episode_id").join(
            own, "episode_id", "left", maintain_order="left"
        )

    def groups(self, name: str) -> tuple[Integers, list[str]]:
        """Each baseline's group or -1, the largest first. Many numbers split at the median."""
        known = self.attribute(name)
        labels = known["value"]
        if known["number"].n_unique() > MOST_GROUPS + 1:
            median = plain(float(np.nanmedian(known["number"].to_numpy())))
            labels = (known["number"] > median).replace_strict(
                {True: f"over {median}", False: f"up to {median}"}, default=None
            )
        sizes = (
            labels.alias("label")
            .drop_nulls()
            .value_counts()
            .sort("count", "label", descending=[True, False])
        )
        names = sizes.filter(pl.col("count") >= LEAST_IN_GROUP)["label"].head(MOST_GROUPS).to_list()
        if len(names) < 2:
            raise NotEstimable(f"needs two groups of {name} with {LEAST_IN_GROUP} people each")
        return labels.replace_strict(names, range(len(names)), default=-1).fill_null(
            -1
        ).to_numpy(), names


def studies_of(
    instruments: Instruments,
    versions: dict[str, Version],
    plans: pl.DataFrame,
    sample: Sample,
    outside: Outside,
) -> Iterator[Study]:
    """Yields a study of each instrument in the sample. `plans` is `inputs.validations`."""
    requested = {plan["instrument"]: plan for plan in plans.to_dicts()}
    for name, instrument in instruments.items():
        if name in sample:
            plan = requested.get(name, {})
            yield Study(instrument, sample.of(instrument), outside, instruments, versions, plan)


def require_persons(n: int) -> None:
    if n < LEAST_FOR_A_MODEL:
        raise NotEstimable(f"too few people: needs {LEAST_FOR_A_MODEL}")


def statistic(
    scale: Scale,
    name: str,
    value: Estimate | float | None = None,
    n: int | None = None,
    item: str | None = None,
) -> Row:
    """A row of `scale_statistics`, or with an item of `item_statistics`."""
    row = {"scale": scale.name, "item": item, "statistic": name, "n_persons": n}
    row["table"] = "item_statistics" if item else "scale_statistics"
    return row if value is None else row | estimated(value)
