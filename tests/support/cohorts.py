"""Workspaces that count from the start of treatment: one made up by hand, and one simulated."""

from datetime import date, timedelta

import numpy as np
import polars as pl

AS_OF = date(2025, 12, 31)
SETTINGS = """\
attributes: [sex]
episodes: {as_of: 2025-12-31}
endings: {completed: [Planned Exit, "80"], dropped_out: [did not attend]}
periods: {year_starts: april}
reviews:
  month_3: {from: 70, to: 112}
  month_6: {from: 150, to: 240}
standards: [funder, depression_remission, nhs_talking_therapies]
standard_services: {nhs_talking_therapies: [talking]}
targets: {funder.retained: 0.8}
"""
FUNDER = """\
id: funder
indicators:
  abstinent: {scale: days_of_use.opiates, among: {at_least: 1}, at: month_6, met: {at_most: 0}}
  women: {stayed_days: 84, where: {sex: [Female]}, leave_out: [died]}
  at_exit: {scale: days_of_use.opiates, at: end, met: {improved_by: 10}}
  reliable: {scale: days_of_use.opiates, at: month_6, met: reliably_improved}
  retained: {stayed_days: 84}
  completed: {ended_as: completed}
  prompt: {waited_days: 21}
  away: {no_return_days: 182}
"""
EPISODES = """\
person_id,service,referral_date,treatment_start,end_date,end_reason,sex,problem,sessions
back,North,2024-01-01,2024-01-22,2024-03-01,PLANNED exit,female,,
back,North,2024-08-20,2024-08-30,2024-09-10,Dropped-Out,female,,
lost,North,2024-04-01,2024-04-23,2024-07-16,did not attend,male,,
late,North,2024-04-01,2024-04-01,2024-06-23,moved away,female,,
dead,North,2024-04-01,2024-04-01,2024-05-01,Died,female,,
unseen,North,2024-04-01,2024-04-01,2024-08-01,80,female,,
waiting,North,2025-11-01,,,,male,,
due,North,2025-07-01,2025-07-01,2025-08-01,,male,,
new,North,2025-12-01,2025-12-01,,,male,,
upside,North,2024-01-01,2024-03-01,2024-02-01,completed,male,,
admitted,Rehab,,2024-04-10,2024-05-10,completed,male,,
chronic,Talking,2024-01-01,2024-02-13,2024-05-01,completed,,Chronic post-traumatic stress disorder,6
coded,Talking,2024-01-01,2024-02-12,2024-05-01,completed,,47505003,6
bdd,Talking,2024-01-01,2024-06-01,2024-06-02,completed,,Body dysmorphic disorder,2
brief,Talking,2024-01-01,2024-01-02,2024-01-03,completed,,F45.0,1
"""
FORMS = """\
person_id,date,days_of_use_opiates,top_housing_problem,phq9,pcl5
back,2024-01-05,28,Yes,8,
back,2024-02-20,10,no,12,
back,2024-07-25,20,,,
back,2024-08-14,0,,,
back,2024-08-30,25,,4,
lost,2024-04-23,20,,,
lost,2024-06-01,15,,,
late,2024-05-02,28,,15,
late,2024-10-01,0,,,
waiting,2025-11-02,28,,,
due,2025-07-01,28,,,
new,2025-12-01,0,,,
admitted,2024-04-05,14,,,
admitted,2024-12-06,3,,,
chronic,2024-02-13,,,5,50
chronic,2024-05-01,,,5,20
coded,2024-02-12,,,5,50
coded,2024-05-01,,,5,45
"""


def build_cohort(site):
    site.ok("init")
    site.write("outcomes.yml", SETTINGS)
    site.write("standards/funder.yml", FUNDER)
    site.write("inbox/episodes.csv", EPISODES)
    site.write("inbox/forms.csv", FORMS)
    site.ok("refresh")


def simulated_rehab(n=900, seed=3):
    """Unequal services, with an export's own headers. Those who drop out are seen less."""
    rng, episodes, forms = np.random.default_rng(seed), [], []
    reasons = ["Planned exit", "Unplanned exit", "Transferred - in custody", "Deceased"]
    for number in range(n):
        start = date(2024, 1, 1) + timedelta(int(rng.integers(730)))
        reason = str(rng.choice(reasons, p=[0.5, 0.4, 0.07, 0.03]))
        is_planned = reason == reasons[0]
        end = start + timedelta(int(rng.integers(60, 130) if is_planned else rng.integers(100)))
        person = {"Client ID": f"C{number}"}
        episodes.append(
            person
            | {"Site": str(rng.choice(["North", "South", "Tiny"], p=[0.7, 0.29, 0.01]))}
            | {"Admission Date": start, "Exit Date": end if end <= AS_OF else None}
            | {"Exit Reason": reason if end <= AS_OF else None}
        )
        used = [int(rng.integers(5, 29)) * (rng.random() < share) for share in (0.8, 0.3)]
        days = [start, *[end] * is_planned]
        if reason != "Deceased" and rng.random() < (0.8 if is_planned else 0.4):
            days.append(start + timedelta(int(rng.integers(140, 250))))
        for day in (day for day in days if day <= AS_OF):
            now = [x * (day == start or rng.random() < (0.5 if is_planned else 0.8)) for x in used]
            forms.append(person | {"Review Date": day, "Heroin days": now[0], "Crack days": now[1]})
    return pl.DataFrame(episodes, infer_schema_length=None), pl.DataFrame(forms)


def build_rehab(site):
    site.ok("init")
    episodes, forms = simulated_rehab()
    site.ok("start", site.write("exits.csv", episodes), site.write("forms.csv", forms))
