"""Tells services that each number their own clients from services that pass clients on."""

from dataclasses import dataclass

import polars as pl

LEAST_SHARED = 3
_MOST_OVERLAP_OF_IDS = 0.6
_MOST_SHARE_NOT_MOVING_ON = 0.2
_LEAST_HANDED_ON = 20
_SOON = pl.duration(days=90)


@dataclass(frozen=True)
class Clash:
    """Records that two services seem to use the same identifiers for different people."""

    one: str
    other: str
    n_shared: int
    is_certain: bool
    """This is true if most of the shared people would have to be at both services at once."""

    def __str__(self) -> str:
        return f"{self.n_shared:,} identifiers are in use at both {self.one} and {self.other}"


def _handed_on(start: str, end: str, next_start: str) -> pl.Expr:
    """Counts the people who start at the next service soon after they end at the first.

    The count is 0 unless both services were open at the same time, that is, unless the next one's
    earliest start comes before the first one's median start.
    """
    is_soon = pl.col(next_start).is_between(pl.col(end), pl.col(end) + _SOON)
    is_later = pl.col(next_start) > pl.col(start)
    were_both_open = pl.min(next_start) < pl.median(start).cast(pl.Date)
    return pl.when(were_both_open).then((is_soon & is_later).sum()).otherwise(0)


def clash_among(visits: pl.DataFrame) -> Clash | None:
    """Finds two services that seem to use the same identifiers for different people.

    `visits` has the columns person_id, episode, service, occasion, date and is_new. Only services
    that share an identifier with a new visit are compared.

    Two services clash if most of the smaller one's identifiers are the other's too, and either
    their runs of numbers are alike or the people do not simply move from the one to the other.
    A triage team that hands nearly all of them on is no clash.
    """
    person = ["person_id", "episode"]
    visits = visits.drop_nulls("service").with_columns(pl.col("episode").fill_null("1"))
    if visits["service"].n_unique() < 2:
        return None
    # Usually nobody is at two services, and comparing hashes is a cheap way to find that out.
    pairs = visits.select(who=pl.col("person_id").hash(), where=pl.col("service").hash())
    if pairs["who"].n_unique() == (pairs["who"] ^ pairs["where"] // 3).n_unique():
        return None
    stays = visits.group_by(*person, "service").agg(
        start=pl.min("date"), end=pl.max("date"), labels="occasion", is_new=pl.col("is_new").any()
    )
    # Shorter identifiers are ranked first, so that 9 comes before 10.
    order = pl.struct(pl.col("person_id").str.len_chars().alias("length"), "person_id")
    stays = stays.with_columns(pl.col("labels").list.drop_nulls(), id_rank=order.rank("dense"))
    shared = (
        stays.join(stays, person, suffix="_2")
        .filter(pl.col("service") < pl.col("service_2"))
        .group_by("service", "service_2")
        .agg(
            n=pl.len(),
            is_new=(pl.col("is_new") | pl.col("is_new_2")).any(),
            onward=(pl.col("end") < pl.col("start_2")).sum(),
            back=(pl.col("end_2") < pl.col("start")).sum(),
            handed_on=pl.max_horizontal(
                _handed_on("start", "end", "start_2"), _handed_on("start_2", "end_2", "start")
            ),
            at_once=(
                ((pl.col("start") < pl.col("end_2")) & (pl.col("start_2") < pl.col("end")))
                | ((pl.col("start") == pl.col("start_2")) & (pl.col("end") == pl.col("end_2")))
                | (pl.col("labels").list.set_intersection("labels_2").list.len() > 0)
                | pl.all_horizontal(pl.col("start").is_null(), pl.col("labels").list.len() == 0)
            ).sum(),
        )
        .filter("is_new", pl.col("n") >= LEAST_SHARED)
        .sort("n", "service", "service_2", descending=[True, False, False])
    )
    id_ranks = dict(stays.group_by("service").agg("id_rank").iter_rows())
    for one, other, n_shared, _, onward, back, handed_on, at_once in shared.iter_rows():
        if (handed_on or 0) >= max(_LEAST_HANDED_ON, (1 - _MOST_SHARE_NOT_MOVING_ON) * n_shared):
            continue
        if 2 * n_shared < min(len(id_ranks[one]), len(id_ranks[other])):
            continue
        low = max(min(id_ranks[one]), min(id_ranks[other]))
        high = min(max(id_ranks[one]), max(id_ranks[other]))
        n_in_common_range = sum(
            low <= rank <= high for name in (one, other) for rank in id_ranks[name]
        )
        if (
            n_shared > _MOST_OVERLAP_OF_IDS * (n_in_common_range - n_shared)
            or at_once + min(onward, back) > _MOST_SHARE_NOT_MOVING_ON * n_shared
        ):
            return Clash(one, other, n_shared, is_certain=2 * at_once > n_shared)
    return None
