# The truth behind the demo. Effects are in SDs of severity within a service; less is better.
seed: 1
first_day: 2024-01-08
enrolment_days: 520
missing_answers: 0.002

# `effect` is added to the arm's at every occasion after treatment.
services:
  Alder: {people: 150, baseline: 0.0, effect: -0.12}
  Birch: {people: 120, baseline: 0.1, effect: 0.08}
  Cedar: {people: 180, baseline: -0.1, effect: 0.0}
  Elm: {people: 100, baseline: 0.0, effect: -0.1}
  Hazel: {people: 140, baseline: 0.6, effect: 0.0}      # sicker clients, the usual effect
  Juniper: {people: 90, baseline: -0.1, effect: 0.1}
  Larch: {people: 160, baseline: 0.0, effect: 0.75}     # the weak one
  Maple: {people: 200, baseline: 0.1, effect: -0.08}
  Oak: {people: 110, baseline: -0.2, effect: 0.05}
  Pine: {people: 130, baseline: 0.0, effect: -0.05}
  Rowan: {people: 80, baseline: 0.0, effect: 0.1}
  Willow: {people: 30, baseline: 0.0, effect: 0.0}      # too small to compare
arms: {usual: -0.65, enhanced: -0.95}

# `kept` is the share still answering, and `stability` the correlation with baseline.
occasions:
  pre: {day: 0, kept: 1.0, stability: 1.0, treated: 0.0}
  week_1: {day: 7, kept: 0.15, stability: 0.97, treated: 0.0}
  post: {day: 84, kept: 0.72, stability: 0.7, treated: 1.0}
  month_6: {day: 182, kept: 0.5, stability: 0.6, treated: 1.0}

files:
  recovery.csv: {instruments: [barc10, arc, hrqolda, sure], occasions: [pre, week_1, post, month_6]}
  trauma.csv: {instruments: [caps4, mpss, ipf, bipf], occasions: [pre, post, month_6]}
  mood.csv: {instruments: [phq9, gad7], occasions: [pre, post, month_6]}

# Instruments with the same `trait` measure the same thing. Without `published` or `locations`,
# the items' parameters are drawn at random.
instruments:
  barc10:
    trait: capital
    mean: 0.1
    sd: 0.75
    slopes: [1.0]
    # Table 1 of Vilsaint and colleagues (2017), with item 9's minus sign restored.
    locations: &barc [-2.01, 0.18, -0.49, -0.48, -0.63, -0.30, -0.65, -1.64, -1.53, -1.32]
    step_range: 0.8
    harder_for_women: {barc10_5: 0.4}
  arc:
    trait: capital
    mean: -0.5
    slopes: [1.47, 1.98, 1.82, 1.35, 1.36, 2.00, 1.44, 1.31, 1.31, 1.95]
    locations: *barc
    scatter: 0.5
  hrqolda: {trait: health, mean: 0.27, sd: 0.62, published: hrqolda.total, unrelated: [hrqolda_15]}
  sure: {trait: recovery, mean: -0.2, slopes: [2.8], step_range: 0.6, own_to_each_scale: 0.72}
  caps4: {trait: trauma, published: ptsd}
  mpss: {trait: trauma, published: ptsd}
  ipf: {trait: function, mean: -0.3, slopes: [1.3], step_range: 2.2, own_to_each_scale: 0.5, closed_gates: 0.35}
  bipf: {trait: function, mean: -0.3, slopes: [1.8], step_range: 1.8}
  phq9: {trait: depression, mean: 0.15, slopes: [2.0], scatter: 0.3,
    locations: [-0.3, -0.3, -0.3, -0.3, -0.2, -0.2, 0, 0, 2.2]}
  gad7: {trait: anxiety, mean: 0.15, slopes: [2.2]}

# Likelier than not from this total up.
criterion: {attribute: abstinent, instrument: barc10, cutoff: 47, softness: 2}

# The twelve services' episodes and days of use. `stayed` are those who answered at `post`.
cohorts:
  exported_on: 2025-12-31
  newcomers: 160
  days_in_treatment: {stayed: [84, 175], left_early: [8, 80]}
  endings:
    stayed: {Planned exit: 0.7, Dropped out: 0.18, Transferred: 0.11, Died: 0.01}
    left_early: {Dropped out: 0.75, Left against advice: 0.13, Transferred: 0.12}
  using: {opiate: 0.55, cocaine: 0.3, alcohol: 0.45}
  log_odds_of_stopping: {stayed: -1.1, left_early: -2.6}
  reviews:
    - {days: [72, 98], seen: {stayed: 0.9, left_early: 0.25}}
    - {days: [165, 225], seen: {stayed: 0.75, left_early: 0.3}}

# A talking-therapy team, with referrals and totals at each appointment.
appointments:
  exported_on: 2025-12-31
  services:
    Ash: {people: 560, opened: 2024-01-08}
  instruments: [phq9, gad7]
  items: [phq9_9]                               # kept beside the totals, for its alert
  clinicians: 4
  days_to_close: 42                             # after someone drops out
  problems: [F32, F41.1]
  endings: {completed: 0.68, dropped out: 0.24, never came: 0.08}
  sessions: [6, 12]
  returning: 0.15
  baseline: 0.3
  stability: 0.65
  effect: -0.95
  noise: 0.3
