"""Simulated services whose care never changes, but whose records make it seem to.

Each service is one run. Everyone starts in the thirty months up to TODAY.
"""

import numpy as np
import polars as pl
from polars import col

from support.services import TODAY

N_RUNS, N_DAYS = 30, 912
FIRST_DAY = np.datetime64(TODAY) - N_DAYS


def starters(rng, prefix="Run", a_month=30):
    n = N_RUNS * a_month * 30
    day = rng.integers(N_DAYS, size=n)
    return pl.DataFrame(
        {
            "person_id": [f"{prefix}-{k}" for k in range(n)],
            "service": [f"{prefix} {k % N_RUNS}" for k in range(n)],
            "day": day,
            "treatment_start": FIRST_DAY + day,
        }
    )


def after(days):
    return col("treatment_start") + pl.duration(days=days)


def reviewed(rng):
    """Returns forms at the start, at three months and at six.

    Abstinence from opiates stays at 37%, but after a year, those still using are seen less than
    half as often. Abstinence from cocaine truly falls from 50% to 35%, and 90% are seen throughout.
    """
    people = starters(rng, a_month=36)
    n, is_later = len(people), people["day"].to_numpy() > 340
    is_using = rng.random(n) > 0.37
    was_using = is_using == (rng.random(n) < 0.9)
    is_seen = rng.random(n) < np.where(is_using & is_later, 0.42, 0.9)
    cocaine = 10.0 * (rng.random(n) > np.where(is_later, 0.35, 0.5))
    visits = {
        0: (np.full(n, 20.0), np.full(n, 20.0)),
        90: (10.0 * was_using, np.full(n, np.nan)),
        180: (
            np.where(is_seen, 10.0 * is_using, np.nan),
            np.where(rng.random(n) < 0.9, cocaine, np.nan),
        ),
    }
    forms = pl.concat(
        people.select(
            "person_id",
            "service",
            date=after(day),
            days_of_use_opiates=pl.Series(opiates, nan_to_null=True).cast(int),
            days_of_use_cocaine=pl.Series(cocaine, nan_to_null=True).cast(int),
        )
        for day, (opiates, cocaine) in visits.items()
    )
    return forms.filter(col("date") <= TODAY)


def courses(rng, people, completing=0.4):
    """Completers stay four to six months, and the others drop out within three."""
    n = len(people)
    completes = rng.random(n) < completing
    days = np.where(completes, rng.integers(120, 180, n), rng.integers(5, 90, n))
    return people.with_columns(
        end_date=after(pl.Series(days)),
        end_reason=pl.Series(np.where(completes, "completed", "dropped out")),
    )


def exported(episodes, today=TODAY, entered_on=None):
    """Returns the episodes as the records had them on a day."""
    is_shown = (col("end_date") if entered_on is None else entered_on) <= today
    return episodes.filter(col("treatment_start") <= today).select(
        "person_id", "service", "treatment_start", pl.when(is_shown).then(col("^end_.*$"))
    )


def contacts(episodes):
    """Returns a form every four weeks, and one on the last day."""
    days = pl.date_ranges("treatment_start", "end_date", "4w").list.concat("end_date").list.unique()
    forms = episodes.select("person_id", date=days, phq9=12).explode("date")
    return forms.filter(col("date") <= TODAY)
