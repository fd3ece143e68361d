"""Services that take a questionnaire at each appointment, and their referrals."""

from datetime import date, timedelta
from typing import Any

import numpy as np
import polars as pl

from outcomes.demo.answers import Form

Row = dict[str, Any]


def simulate_appointments(
    design: dict[str, Any], forms: dict[str, Form], rng: np.random.Generator
) -> dict[str, pl.DataFrame]:
    """Simulates referrals.csv and appointments.csv from the `appointments` part of design.yml."""
    today = date.fromisoformat(design["exported_on"])
    courses: list[tuple[Row, list[Row]]] = []
    for service, keys in design["services"].items():
        opened = date.fromisoformat(keys["opened"])
        for _ in range(keys["people"]):
            person = {
                "person_id": f"T{len(courses) + 1:04}",
                "service": service,
                "sex": rng.choice(["female", "male"]),
                "age": int(np.clip(rng.normal(40, 11), 18, 80)),
            }
            day = opened + timedelta(int(rng.integers((today - opened).days)))
            courses.append(_course(design, person, day, rng))
            again = courses[-1][0]["end_date"] + timedelta(int(rng.integers(120, 400)))
            if rng.random() < design["returning"] and again < today:
                courses.append(_course(design, person, again, rng))
    referrals = []
    for number, (referral, visits) in enumerate(courses, 1):
        so_far = {"episode": f"R{number:04}", "sessions": sum(v["date"] <= today for v in visits)}
        wait = timedelta(design["days_to_close"] if referral["end_reason"] == "dropped out" else 0)
        is_open = referral["end_date"] + wait > today
        still_open = {"end_date": None, "end_reason": None} if is_open else {}
        clinician = {"clinician": f"{referral['service']} {number % design['clinicians'] + 1}"}
        referrals.append(referral | so_far | clinician | still_open)
    rows = pl.DataFrame([v for _, visits in courses for v in visits if v["date"] <= today])
    for name in design["instruments"]:
        severity = rows["severity"].to_numpy() + design["noise"] * rng.normal(size=len(rows))
        answers = forms[name].fill(lambda _, x=severity: x, np.zeros(len(rows), bool), True, 0.0)  # type: ignore[misc]
        rows = rows.with_columns(answers.sum_horizontal().alias(f"{name}_total"))
        rows = rows.hstack(
            answers.select(each for each in answers.columns if each in design["items"])
        )
    return {
        "referrals.csv": pl.DataFrame(referrals, infer_schema_length=None).sort("referral_date"),
        "appointments.csv": rows.drop("severity").sort("date", "person_id"),
    }


def _course(
    design: dict[str, Any], person: Row, referred: date, rng: np.random.Generator
) -> tuple[Row, list[Row]]:
    """Simulates a whole course of treatment, even the part that is after the export's date.

    Those who leave early gain less.
    """
    reason = rng.choice(list(design["endings"]), p=list(design["endings"].values()))
    planned = int(rng.integers(design["sessions"][0], design["sessions"][1] + 1))
    n = {"completed": planned, "dropped out": int(rng.integers(1, planned)), "never came": 0}[
        reason
    ]
    first, stability = rng.normal(design["baseline"]), design["stability"]
    last = stability * first + np.sqrt(1 - stability**2) * rng.normal() + design["effect"]
    day, visits = referred + timedelta(int(rng.gamma(3, 8))), []
    for session in range(n):
        severity = first + (last - first) * np.sqrt(session / (planned - 1))
        visits.append({"person_id": person["person_id"], "date": day, "severity": severity})
        day += timedelta(int(rng.choice([7, 7, 14])))
    referral = {
        "referral_date": referred,
        "end_date": day,
        "end_reason": str(reason),
        "problem": str(rng.choice(design["problems"])),
    }
    return person | referral, visits
