"""The addiction and trauma services' episodes, and their dated reviews of days of use."""

from datetime import date, timedelta
from typing import Any

import numpy as np
import polars as pl
from scipy.special import expit

Row = dict[str, Any]
_DAYS_RECALLED = 28


def simulate_cohorts(
    design: dict[str, Any], people: list[Row], rng: np.random.Generator
) -> dict[str, pl.DataFrame]:
    """Simulates episodes.csv and reviews.csv from the `cohorts` part of design.yml.

    Each of `people` has a start and an effect, and says whether they answered at `post` and after.
    """
    today = date.fromisoformat(design["exported_on"])
    people = people + _newcomers(design, people, rng)
    episodes, reviews = [], []
    for person in people:
        start = person["started_on"]
        kind = "stayed" if person["has_stayed"] else "left_early"
        shares = design["endings"][kind]
        reason = str(rng.choice(list(shares), p=list(shares.values())))
        # Whoever answered the study at six months was alive then.
        reason = "Dropped out" if reason == "Died" and person["is_followed_up"] else reason
        end = start + timedelta(int(rng.integers(*design["days_in_treatment"][kind])))
        episodes.append(
            {
                "person_id": person["person_id"],
                "service": person["service"],
                "referral_date": start - timedelta(int(rng.gamma(2, 6))),
                "treatment_start": start,
                "end_date": end if end <= today else None,
                "end_reason": reason if end <= today else None,
            }
        )
        last_day = min(today, end) if reason == "Died" else today
        reviews += [each for each in _reviews(design, person, rng) if each["date"] <= last_day]
    return {
        "episodes.csv": pl.DataFrame(episodes, infer_schema_length=None).sort("referral_date"),
        "reviews.csv": pl.DataFrame(reviews).sort("date", "person_id"),
    }


def _newcomers(design: dict[str, Any], people: list[Row], rng: np.random.Generator) -> list[Row]:
    """Simulates people who started after the questionnaire study closed, but are like the rest."""
    first, last = max(x["started_on"] for x in people), date.fromisoformat(design["exported_on"])
    return [
        people[rng.integers(len(people))]
        | {"person_id": f"N{number + 1:04}"}
        | {"started_on": first + timedelta(int(rng.integers((last - first).days)))}
        for number in range(design["newcomers"])
    ]


def _reviews(design: dict[str, Any], person: Row, rng: np.random.Generator) -> list[Row]:
    """Simulates one person's days of use, at the start and at each review.

    Those who left early are less often seen, and more often still use. At each review, a few
    relapse or stop.
    """
    kind = "stayed" if person["has_stayed"] else "left_early"
    at_start = {}
    for name, share in design["using"].items():
        days_if_using = 1 + rng.binomial(_DAYS_RECALLED - 1, rng.beta(2, 1))
        at_start[name] = days_if_using if rng.random() < share else 0
    chance = expit(design["log_odds_of_stopping"][kind] - 1.5 * person["effect"])
    goes_on = {name: rng.random() > chance for name in at_start}
    forms = [(0, at_start)]
    for review in design["reviews"]:
        if rng.random() < review["seen"][kind]:
            days = {}
            for name, n in at_start.items():
                days_if_using = rng.binomial(n, rng.beta(3, 2))
                has_switched = rng.random() < 0.15
                is_using = not goes_on[name] if has_switched else goes_on[name]
                days[name] = days_if_using if is_using else 0
            forms.append((int(rng.integers(*review["days"])), days))
    return [
        {"person_id": person["person_id"], "date": person["started_on"] + timedelta(day)}
        | {f"{name}_days": int(n) for name, n in days.items()}
        for day, days in forms
    ]
