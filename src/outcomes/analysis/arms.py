"""The arms of a model of change, and what each of its terms may claim."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import polars as pl

from outcomes.analysis.records import NO_SERVICE, OK, Row, status
from outcomes.psychometrics.arrays import Flags, Floats, Integers
from outcomes.psychometrics.mixed import LEAST_SERVICES
from outcomes.psychometrics.results import Estimate

NO_ARM = "(no arm)"
"""People who were given no arm count towards the change, and are compared with nobody."""
MOST_ARMS = 50
POOLED, OVERALL, SERVICE = "pooled", "overall", "service"


def ordered_arms(arms: pl.Series, reference: str | None) -> list[str]:
    names = sorted(set(arms.drop_nulls()))
    if arms.null_count():
        names.append(NO_ARM)
    wanted = [name for name in names if reference and name.casefold() == reference.casefold()]
    first = wanted[0] if wanted else reference or names[0]
    return [first, *(name for name in names if name != first)]


def ordered_services(services: pl.Series) -> list[str]:
    return sorted(set(services.fill_null(NO_SERVICE)))


def places_of(rows: pl.DataFrame, services: list[str], arms: list[str]) -> list[Integers]:
    """Each row's service and arm, as numbers."""
    return [
        rows[column].fill_null(blank).replace_strict(names, range(len(names))).to_numpy()
        for column, blank, names in (("service", NO_SERVICE, services), ("arm", NO_ARM, arms))
    ]


def status_of(*notes: str | None) -> str:
    return "; ".join(filter(None, notes)) or OK


def status_of_effect(limit: str | None, why_pairwise: str | None, note: str | None) -> Row:
    """Returns the status of an effect that could be estimated, from what there is to say of it."""
    code = "pairwise" if why_pairwise else "has_note" if limit or note else OK
    return status(code, status_of(limit, why_pairwise, note))


@dataclass(frozen=True)
class Arms:
    """The arms of one model, the reference first. An arm needs people on both occasions."""

    names: Sequence[str]
    counts: Floats
    """(before and after, services, arms): the people scored."""

    @cached_property
    def totals(self) -> Floats:
        return self.counts.sum(axis=1)

    @cached_property
    def usable(self) -> Flags:
        return self.totals.min(axis=0) > 0

    def n_least(self, place: int) -> int:
        """The fewest people on either occasion behind a term."""
        counts = self.totals[:, self.usable]
        return int((counts[:, [0, place]] if place else counts.sum(axis=1)).min())

    def terms(self) -> Iterator[tuple[Row, int | None]]:
        """Each term, and its place among the model's estimates if it has one."""
        yield {"term": "change"}, 0
        places, present = np.cumsum(self.usable) - 1, self.totals.sum(axis=0) > 0
        for at, name in enumerate(self.names[1:], 1):
            if present[at] and present.sum() > 1 and name != NO_ARM:
                keys = {"term": "arm_difference", "arm": name, "reference_arm": self.names[0]}
                yield keys, int(places[at]) if self.usable[at] and self.usable[0] else None

    @property
    def note(self) -> str | None:
        lacking = np.flatnonzero(self.totals.any(axis=0) & ~self.usable)
        names = [self.names[at] for at in lacking.tolist()]
        if names == [NO_ARM]:
            return "without those who have no arm, as they lack an occasion"
        return f"without arm {', '.join(names)}, which lacks an occasion" if names else None

    @property
    def why_no_difference(self) -> str:
        return f"this arm or the reference arm, {self.names[0]}, lacks an occasion"

    def claim(self, effect: Estimate, place: int, level: str) -> tuple[Estimate, str | None]:
        """Where arms are whole services, the service is the unit: the effect so, and a note."""
        followed = self.counts[1][:, self.usable]
        if not place or not _are_services(followed[:, [0, place]]):
            return effect, None
        n_services = np.count_nonzero(followed.any(axis=1))
        df = n_services - followed.shape[1]
        if n_services < LEAST_SERVICES or df < 1:
            return Estimate(effect.value), "arms are whole services, and too few to compare"
        if level == POOLED:
            return Estimate(effect.value), "arms are whole services: see the overall level"
        return Estimate.wald(effect.value, effect.se, np.fmin(effect.df, df)), None


def _are_services(counts: Floats) -> bool:
    """Whether most of the contrast between two arms lies between services, not within them."""
    counts = counts[counts.any(axis=1)]
    within = (counts.prod(axis=1) / counts.sum(axis=1)).sum()
    return bool(within < 0.5 * counts.sum(axis=0).prod() / counts.sum())


def boundary_note(is_on_boundary: bool) -> str:
    """Returns the note for a model in which a variance was estimated as zero, or else nothing."""
    return "boundary" if is_on_boundary else ""
