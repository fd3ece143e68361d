"""A made-up workspace whose every client has something odd in their records."""

SETTINGS = """\
standards: [substance_use]
episodes: {lapse_days: 45, as_of: 2025-06-30}
caseload: {overdue_days: 21}
endings: {not_ended: [With us]}
initiatives: {groups: {from: 2025-01-01, services: [ΝΙΚΟΣ, İzmir]}}
"""
EPISODES = """\
person_id,episode,service,clinician,referral_date,treatment_start,end_date,end_reason
unassessed,1,North,,2024-02-01,2024-02-12,,
waiting,1,North,,2024-02-01,,,
fresh,1,North,,2025-02-20,2025-06-26,,
quiet,1,North,,2024-03-01,2024-04-02,,
undated_death,1,North,,2025-01-06,2025-01-06,,Died
undated_exit,1,North,,2024-01-08,2024-01-08,,moved away
undated_exit,2,North,,2024-09-02,2024-09-02,2025-01-20,completed
placeholder,1,North,,2025-06-02,2025-06-02,,Not yet discharged
own_word,1,North,,2025-06-02,2025-06-02,,with us
same_day,1,North,,2024-01-08,2024-01-08,2024-04-08,completed
same_day,2,North,,2024-04-08,2024-04-08,2024-05-06,dropped out
overlap,1,North,,2024-01-08,2024-01-08,2024-04-08,completed
overlap,2,North,,2024-04-03,2024-04-05,2024-06-03,dropped out
beside,1,North,,2024-01-08,2024-01-08,2024-10-07,completed
beside,2,North,,2024-03-04,2024-03-04,2024-04-01,dropped out
twice,A,North,,2024-01-08,2024-01-15,2024-08-05,completed
twice,B,North,,2024-01-08,2024-01-15,2024-08-05,completed
left_open,A,North,,2024-01-08,2024-01-15,,
left_open,B,North,,2024-01-10,2024-01-15,2024-08-05,completed
phases,A,North,,2024-01-08,2024-01-15,2024-03-04,transferred
phases,B,North,,2024-01-08,2024-03-11,2024-08-05,completed
dead,1,North,Ann,2025-01-06,2025-01-06,2025-06-16,died
dead,2,South,Bo,2025-06-02,2025-06-02,,
ghost,1,North,,2024-01-08,2024-01-08,2024-03-04,died
mistaken,1,North,,2024-01-08,2024-01-08,2024-03-04,died
mistaken,2,North,,2025-06-16,2025-06-16,,
outlived,1,North,,2024-01-08,2024-01-08,2024-02-05,died
outlived,2,South,,2024-01-15,2024-01-15,2024-09-02,completed
late_news,1,North,,2024-01-08,2024-01-08,,died
late_news,2,South,,2024-03-04,2024-03-04,2024-04-08,completed
side_lapse,1,North,,2024-01-08,2024-01-08,2024-10-07,completed
side_lapse,2,North,,2024-03-04,2024-03-04,,
relapsed,1,North,Ann,2025-01-06,2025-01-06,2025-03-03,completed
all_alerts,1,North,Ann,2025-05-05,2025-05-05,,
izmir,1,İzmir,İpek,2025-06-02,2025-06-02,,
nikos,1,ΝΙΚΟΣ,ΟΔΟΣ,2025-01-06,2025-01-06,2025-06-09,dropped out
lower,1,Leeds,ann,2025-06-02,2025-06-02,,
upper,1,LEEDS,ANN,2025-06-02,2025-06-02,,
"""
FORMS = """\
person_id,date,phq9,phq9_9,days_of_use_opiates
fresh,2025-03-03,18,,
quiet,2024-03-04,18,,
undated_death,2025-06-02,18,2,
undated_exit,2024-01-08,18,,
undated_exit,2024-02-05,16,,
undated_exit,2024-09-02,20,,
undated_exit,2025-01-20,5,,
twice,2024-01-15,19,,
twice,2024-08-05,6,,
left_open,2024-01-15,19,,
left_open,2024-07-29,9,,
dead,2025-01-06,20,3,20
ghost,2024-01-08,,,20
ghost,2024-07-08,,,0
mistaken,2025-06-16,14,1,
relapsed,2025-01-06,18,0,
relapsed,2025-03-03,2,0,
relapsed,2025-05-19,25,2,
all_alerts,2025-05-05,10,0,
all_alerts,2025-05-26,24,3,
izmir,2025-06-23,12,2,
nikos,2025-06-02,12,2,
lower,2025-06-23,12,1,
upper,2025-06-23,12,1,
"""


def build_odd(site):
    site.ok("init")
    site.write("outcomes.yml", SETTINGS)
    site.write("inbox/episodes.csv", EPISODES)
    site.write("inbox/forms.csv", FORMS)
    site.ok("refresh")
