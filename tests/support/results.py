"""A simulated provider with a little of everything that outcome_results must hold.

North moves from the questionnaire `old` to `new` in mid-treatment, and a study that gave both at
intake links the two. Everyone also has a PHQ-9 total, and those doing badly are seen less.
"""

from datetime import date, timedelta

import numpy as np
import polars as pl

from support.services import TODAY, built

SWITCHED_ON = date(2025, 1, 1)
INSTRUMENT = """\
{{id: {}, higher_is: worse, responses: [0, 1, 2], items: 6,
  scales: {{total: {{cutoff: 6, model: grm}}}}}}
"""
SETTINGS = """\
attributes: [sex, status, code, "it's \\"odd\\" {{ 1 }}"]
attribute_bands: {age: [30, 45]}
episodes: {as_of: 2025-12-31}
compare_by: [age, sex]
links: {both: {scales: [old.total, new.total]}}
services: {joint: {pair: [phq9.total, old.total]}}
standards: [funder, phq9]
"""
FUNDER = """\
id: funder
measures: {trait: {scale: both.combined}}
reviews: {month_3: {from: 60, to: 120}}
indicators:
  well: {scale: phq9.total, among: {at_least: 10}, at: month_3, met: {at_most: 9}}
  strict: {scale: phq9.total, at: month_3, met: {at_most: 9}, missing: not_met}
  on_old: {scale: old.total, at: end, met: {improved_by: 2}}
  on_link: {scale: both.combined, at: month_3, met: reliably_improved}
  recovery: {ended_as: completed}
  stayed: {stayed_days: 50}
"""
NAMED_LIKE_A_SCALE = "{id: phq9, indicators: {total: {stayed_days: 30}}}"
OWN_MODEL = """\
select sex, rate_low(value) as low from {{ ref('outcome_results') }}
where outcome = 'funder.well' group by sex
"""


def simulated(n=900, seed=5):
    rng, episodes, forms = np.random.default_rng(seed), [], []
    for number in range(n):
        service = str(rng.choice(["North", "South", "north"], p=[0.5, 0.47, 0.03]))
        start = date(2024, 7, 1) + timedelta(int(rng.integers(540)))
        if service == "North" and number % 2:
            start = SWITCHED_ON - timedelta(int(rng.integers(5, 70)))
        end, person = start + timedelta(int(rng.integers(20, 130))), {"person_id": f"C{number}"}
        episodes.append(
            person
            | {
                "service": service,
                "treatment_start": start,
                "end_date": end if end <= TODAY else None,
            }
            | {"end_reason": rng.choice(["completed", "dropped out"]) if end <= TODAY else None}
            | {"sex": rng.choice(["female", "male"]), "status": rng.choice(["single", "married"])}
            | {"age": "unknown" if number == 1 else str(rng.integers(18, 70))}
            | {"code": f"{rng.integers(3):03}", 'it\'s "odd" {{ 1 }}': number % 3 / 2}
        )
        trait = rng.normal(0.5)
        for visit, day in enumerate(start + timedelta(x) for x in (0, 40, 80, 110)):
            if day > TODAY or (visit and rng.random() < (0.4 if trait > 0.5 else 0.15)):
                continue
            trait -= rng.normal(0.3, 0.3) if visit else 0
            names = ["new" if service == "North" and day >= SWITCHED_ON else "old"]
            if service == "South" and not visit:
                names = ["old", "new"]
            answers = {
                f"{name}_{item}": int(np.digitize(trait + rng.normal(0, 0.6), [-0.3, 0.7]))
                for name in names
                for item in range(1, 7)
            }
            total = int(np.clip(11 + 5 * trait + rng.normal(0, 2), 0, 27))
            forms.append(person | {"date": day, "phq9": total} | answers)
    return (pl.DataFrame(rows, infer_schema_length=None) for rows in (episodes, forms))


def build_results(site):
    for name in ("old", "new"):
        site.write(f"instruments/{name}.yml", INSTRUMENT.format(name))
    site.write("standards/funder.yml", FUNDER)
    site.write("standards/phq9.yml", NAMED_LIKE_A_SCALE)
    site.write("models/mine.sql", OWN_MODEL)
    episodes, forms = simulated()
    built(site, SETTINGS, episodes=episodes, forms=forms)
