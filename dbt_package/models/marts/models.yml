# Generated from the mart's contract by `make package`.
version: 2
models:
- name: outcomes__caseload
  description: One row for each open episode, with its alert. An alert is a prompt for a conversation,
    is only as fresh as the last refresh, and is no safety system. Person-level.
  config:
    meta:
      privacy: personal
  columns:
  - name: episode_id
    data_type: bigint
    description: The episode, as in episodes. Null until there is an assessment.
  - name: person_id
    data_type: varchar
    description: The person, as the files name them.
  - name: episode
    data_type: varchar
    description: The episode, as in the mart episodes.
  - name: service
    data_type: varchar
    description: The service that is credited with the episode.
  - name: clinician
    data_type: varchar
    description: The clinician, if the files name one.
  - name: n_sessions
    data_type: bigint
    description: The sessions so far.
  - name: first_date
    data_type: date
    description: The day of the first assessment.
  - name: last_date
    data_type: date
    description: The day of the latest assessment. Null for someone who is waiting.
  - name: days_since
    data_type: bigint
    description: The days from last_date to the day that the data stand at.
  - name: alert
    data_type: varchar
    description: The first that holds of risk, not_on_track and overdue, or else none.
  - name: reason
    data_type: varchar
    description: Every alert that holds, in words. Null if there is nothing to say.
  - name: is_at_risk
    data_type: boolean
    description: Whether the person has a standing answer in risk_answers.
  - name: is_not_on_track
    data_type: boolean
    description: Whether the latest score on a main scale is beyond the expected range, or reliably
      worse than the first.
  - name: is_overdue
    data_type: boolean
    description: Whether more than caseload.overdue_days have passed since both the start and the
      latest assessment.
  - name: as_of
    data_type: date
    description: The day that the data stand at.
- name: outcomes__comparisons
  description: One row for each outcome and group, over all time, and one for each outcome and initiative.
    It can name clinicians. Exact counts.
  config:
    meta:
      privacy: exact
  columns:
  - name: outcome
    data_type: varchar
    description: The outcome's key, as in outcome_results. Of a scale's outcomes, its change and its
      θ are here, and `outcomes compare` gives the others.
  - name: grouped_by
    data_type: varchar
    description: The attribute or field that makes the groups, or an initiative's name.
  - name: value
    data_type: varchar
    description: The group, such as a number's band or quartile. For an initiative it is after.
  - name: n
    data_type: bigint
    description: The group's episodes with an outcome.
  - name: mean
    data_type: double
    description: Their mean outcome, with no adjustment.
  - name: difference
    data_type: double
    description: How far the group lies from the mean of all, allowing for baseline, case mix and
      service. For an initiative, after less before, less the same at the other services.
  - name: ci_low
    data_type: double
    description: The lower end of its 95% interval, which allows for chance alone.
  - name: ci_high
    data_type: double
    description: The upper end of its 95% interval.
  - name: signal
    data_type: varchar
    description: better, worse or none. Null where there is no verdict, and status says why.
  - name: status
    data_type: varchar
    description: ok, or why there is no verdict, and what was left out.
  - name: status_code
    data_type: varchar
    description: The status as a code, for programs to test. It is ok, few_pairs, few_events, low_follow_up,
      high_follow_up, needs_setting, measure_switched, suspect_forms, too_soon or not_estimable.
  - name: instrument
    data_type: varchar
    description: The first part of outcome, which is an instrument, a link or a standard.
  - name: scale
    data_type: varchar
    description: The rest of outcome, which is a scale, its θ or an indicator.
  - name: is_indicator
    data_type: boolean
    description: True where the outcome is a share, as every indicator is.
  - name: kind
    data_type: varchar
    description: group, service, staff or initiative.
  - name: n_without_value
    data_type: bigint
    description: The episodes left out because they have no value for grouped_by.
  - name: has_control
    data_type: boolean
    description: For an initiative, whether other services show what would have happened anyway.
  - name: gap
    data_type: double
    description: How far the group lies from all the others together, with the same allowances. With
      two groups it is the gap between them.
  - name: gap_low
    data_type: double
    description: The lower end of its 95% interval.
  - name: gap_high
    data_type: double
    description: The upper end of that interval.
- name: outcomes__data_quality
  description: One row for each kind of problem, by instrument and item where that applies. Person-level,
    through its examples.
  config:
    meta:
      privacy: personal
  columns:
  - name: issue
    data_type: varchar
    description: The kind of problem. advice says what to do about it.
  - name: instrument
    data_type: varchar
    description: The questionnaire, by its id, such as phq9.
  - name: item
    data_type: varchar
    description: The question, by its name, such as phq9_3.
  - name: n
    data_type: bigint
    description: The answers, assessments, rows or pairs affected.
  - name: n_of
    data_type: bigint
    description: Out of how many, for answers.
  - name: example
    data_type: varchar
    description: One place where the problem occurs, to start looking.
  - name: advice
    data_type: varchar
    description: What it may mean, and what to do.
- name: outcomes__effect_sizes
  description: 'One row for each term of a mixed model: how large the change was. Exact counts.'
  config:
    meta:
      privacy: exact
  columns:
  - name: level
    data_type: varchar
    description: 'pooled (all clients together: the figure to quote), overall (a typical service''s
      clients) or service.'
  - name: service
    data_type: varchar
    description: Null unless the level is service.
  - name: instrument
    data_type: varchar
    description: The instrument's id, or a link.
  - name: scale
    data_type: varchar
    description: The scale; for a link, combined, an instrument, or that instrument's _rasch analogue.
  - name: metric
    data_type: varchar
    description: 'What was compared: score (points), theta (the IRT score), or latent (theta without
      measurement error).'
  - name: occasion
    data_type: varchar
    description: The occasion compared with baseline, or last for each episode's own last score.
  - name: occasion_number
    data_type: bigint
    description: The occasion's place in the order, baseline being 1. Null if it is not listed.
  - name: term
    data_type: varchar
    description: change (the average over arms) or arm_difference (this arm's change less the reference
      arm's).
  - name: arm
    data_type: varchar
    description: The arm of an arm_difference.
  - name: reference_arm
    data_type: varchar
    description: The arm that a difference is measured from.
  - name: n_persons
    data_type: bigint
    description: 'The episodes in the model: those scored on any of its occasions.'
  - name: n_least
    data_type: bigint
    description: The fewest people on one occasion behind this term.
  - name: estimate
    data_type: double
    description: The change, or the difference in change, in the metric's units.
  - name: se
    data_type: double
    description: The estimate's standard error.
  - name: df
    data_type: double
    description: Satterthwaite's degrees of freedom; for latent, the services less one. Where arms
      are whole services, at most the services less the arms.
  - name: p
    data_type: double
    description: 'The p value: how often chance alone would give a result this far from no effect.'
  - name: ci_low
    data_type: double
    description: The lower end of the 95% interval.
  - name: ci_high
    data_type: double
    description: The upper end of the 95% interval.
  - name: baseline_sd
    data_type: double
    description: The SD at baseline, over all services.
  - name: d
    data_type: double
    description: The estimate over baseline_sd. Its sign follows the score.
  - name: d_low
    data_type: double
    description: The lower end of d's 95% interval, which allows for baseline_sd being estimated.
  - name: d_high
    data_type: double
    description: The upper end of d's 95% interval.
  - name: direction
    data_type: varchar
    description: Whether the estimate's sign is better or worse on this instrument. Of an arm, only
      under effects.randomised.
  - name: n_levels
    data_type: bigint
    description: 3 if the model allows for services, else 2.
  - name: on_boundary
    data_type: boolean
    description: True if a variance is 0 or a correlation is 1 or -1. The result still holds.
  - name: status
    data_type: varchar
    description: ok, or why a value is null or needs care.
  - name: method
    data_type: varchar
    description: all_waves (one model of every occasion), pairwise (baseline and this occasion alone)
      or first_to_last (each episode's first score and its last).
  - name: is_headline
    data_type: boolean
    description: True at the end of treatment, which is the comparison to quote.
  - name: is_in_doubt
    data_type: boolean
    description: True if the calibration behind it cannot be trusted for change. status says why.
  - name: n_seen
    data_type: bigint
    description: Of n_persons, those scored on the occasion. For change only.
  - name: if_leavers_unchanged
    data_type: double
    description: 'The change if nobody unseen had changed: the sum of the observed changes, over the
      people with a baseline. Not for latent.'
  - name: tipping_delta
    data_type: double
    description: How far the unseen would have to lie from the model's expectation for the change
      to vanish. Null if all were seen.
  - name: baseline_difference
    data_type: double
    description: The arm's mean at baseline less the reference arm's. Not for latent.
  - name: baseline_difference_se
    data_type: double
    description: Its standard error, taking people as independent.
  - name: status_code
    data_type: varchar
    description: The status as a code, for programs to test. It is ok, not_estimable, pairwise, has_note,
      few_clinicians, lacks_totals, items_change_meaning, or the calibration's code if that is in
      doubt.
  - name: n_left_out
    data_type: bigint
    description: The episodes with a score on this scale that the figure does not cover.
  - name: services_left_out
    data_type: varchar
    description: The services with scores on this scale that it does not cover at all.
  - name: baseline_case_share
    data_type: double
    description: The share who began as cases. Near 1, some of the change is a return from a bad moment,
      and d is too large.
  - name: reference_sd
    data_type: double
    description: The SD from effects.reference_sd, or else the scale's own sd. For scores only.
  - name: reference_d
    data_type: double
    description: The estimate over reference_sd, which admission by a cutoff does not shrink.
  - name: reference_d_low
    data_type: double
    description: The lower end of its 95% interval.
  - name: reference_d_high
    data_type: double
    description: The upper end of its 95% interval.
  - name: is_clear
    data_type: boolean
    description: Whether the exact interval of the estimate leaves out 0.
  - name: calibration_se
    data_type: double
    description: The part of se that is due to the calibration's own error. Null for raw scores, for
      given parameters, and for a calibration from before version 0.4.
  - name: better_d
    data_type: double
    description: Where the scale's items have changed their meaning, the latent effect size that allows
      for that. Quote it in place of d. It is given for the change at the pooled and overall levels.
  - name: better_d_low
    data_type: double
    description: The lower end of the 95% interval of better_d.
  - name: better_d_high
    data_type: double
    description: The upper end of the 95% interval of better_d.
  - name: better_from
    data_type: varchar
    description: The link, or the items, that better_d comes from.
- name: outcomes__episodes
  description: 'One row for each course of treatment: its dates, how it ended, and whether it counts.
    Person-level.'
  config:
    meta:
      privacy: personal
  columns:
  - name: episode_id
    data_type: bigint
    description: Joins the person-level marts. Null if the episode has no assessment.
  - name: person_id
    data_type: varchar
    description: The person, as the files name them.
  - name: episode
    data_type: varchar
    description: The episode, as the files name it, or else 1, 2 and so on by date.
  - name: service
    data_type: varchar
    description: 'The service that is credited with it: the first, unless episodes.credit is last.'
  - name: state
    data_type: varchar
    description: ended, lapsed, open, or unknown where nothing says how episodes end.
  - name: is_counted
    data_type: boolean
    description: 'Whether it is in the outcome rates: not open, and its dates not in doubt.'
  - name: n_sessions
    data_type: bigint
    description: sessions if given, or else the days with an assessment.
  - name: first_date
    data_type: date
    description: The date of its first assessment.
  - name: last_date
    data_type: date
    description: The date of its last assessment.
  - name: referral_date
    data_type: date
    description: The day of the referral, as the files give it.
  - name: end_date
    data_type: date
    description: The day that treatment ended, as the files give it.
  - name: end_reason
    data_type: varchar
    description: Why treatment ended, as the files give it.
  - name: sessions
    data_type: bigint
    description: The sessions attended, as the files give them.
  - name: problem
    data_type: varchar
    description: The latest that the files give.
  - name: clinician
    data_type: varchar
    description: The latest that the files give.
  - name: quarter
    data_type: varchar
    description: The quarter of ended_on, or else of its last assessment, or else of its referral.
  - name: days_to_first
    data_type: bigint
    description: Days from the referral to the first assessment.
  - name: first_service
    data_type: varchar
    description: The service where it began.
  - name: last_service
    data_type: varchar
    description: The service where it was last seen.
  - name: is_declared
    data_type: boolean
    description: Whether a file names or records it. If not, it comes from dates alone.
  - name: shortest_gap_days
    data_type: bigint
    description: The fewest days between two assessments.
  - name: longest_gap_days
    data_type: bigint
    description: The most days before an assessment that could have begun another episode.
  - name: status
    data_type: varchar
    description: ok, or what is wrong with its records. data_quality gives the remedy.
  - name: treatment_start
    data_type: date
    description: The start of treatment, as a file gives it.
  - name: started_on
    data_type: date
    description: When treatment started. At a service that never gives a treatment_start, this is
      the date of the first assessment. Null if the episode has not started.
  - name: ended_on
    data_type: date
    description: The end date, or the day of a death that came first. For one that has lapsed, or
      ended on an unknown day, it is last_active_on. Null unless it has ended or lapsed.
  - name: ending
    data_type: varchar
    description: How it ended, which is completed, dropped_out, transferred, died or other. A lapsed
      episode is dropped_out. Null unless it has ended or lapsed.
  - name: has_doubtful_dates
    data_type: boolean
    description: Whether its dates cannot be right. Retention and indicators then leave it out.
  - name: last_active_on
    data_type: date
    description: The later of its start and its last assessment. Silence counts from this day.
  - name: died_on
    data_type: date
    description: The day of the person's death, if any of their episodes records one.
  - name: has_died
    data_type: boolean
    description: Whether any of the person's episodes ended in death, and none has begun since. Leave
      such people off any list of those to contact.
  - name: arm
    data_type: varchar
    description: The arm at baseline.
- name: outcomes__indicator_rates
  description: 'One row for each indicator, level, service and period that has anyone in it. Counts
    are exact. Totals stand beside their parts: do not sum it without choosing one level and one period_type.'
  config:
    meta:
      privacy: exact
  columns:
  - name: standard
    data_type: varchar
    description: The funder's rule book, by its id, such as nhs_talking_therapies.
  - name: indicator
    data_type: varchar
    description: The indicator, by its key in the standard.
  - name: level
    data_type: varchar
    description: overall for all services together, or service for one.
  - name: service
    data_type: varchar
    description: The service's name. Null on a row for all services together.
  - name: period
    data_type: varchar
    description: all, a year or a quarter, by the date in indicator_episodes.
  - name: n_met
    data_type: bigint
    description: Episodes that met the indicator.
  - name: n_not_met
    data_type: bigint
    description: Episodes that did not meet it.
  - name: n_missing
    data_type: bigint
    description: Episodes that lack what is needed to judge them.
  - name: n_pending
    data_type: bigint
    description: Episodes for which it is too soon to tell.
  - name: n_in_rate
    data_type: bigint
    description: What the rate is a share of.
  - name: n_settled
    data_type: bigint
    description: Those that are met, not met or missing.
  - name: rate
    data_type: double
    description: n_met as a share of n_in_rate. Missing episodes are in that only if missing_is_not_met.
  - name: rate_low
    data_type: double
    description: The low end of Wilson's 95% interval.
  - name: rate_high
    data_type: double
    description: The upper end of the rate's 95% interval.
  - name: rate_if_missing_not_met
    data_type: double
    description: n_met as a share of n_settled, which is the least that the true rate can be.
  - name: target
    data_type: double
    description: The rate that the standard or the settings ask for.
  - name: benchmark
    data_type: double
    description: The rate of other providers, if one is given.
  - name: benchmark_low
    data_type: double
    description: The lower quartile of other providers' rates.
  - name: benchmark_high
    data_type: double
    description: The upper quartile of other providers' rates.
  - name: benchmark_source
    data_type: varchar
    description: Where the benchmark comes from.
  - name: name
    data_type: varchar
    description: The indicator, in words.
  - name: standard_name
    data_type: varchar
    description: The standard, in words.
  - name: standard_note
    data_type: varchar
    description: What the standard says to a reader of its indicators.
  - name: position
    data_type: bigint
    description: The order in which the indicators are declared.
  - name: kind
    data_type: varchar
    description: at_review, at_end, stayed_days, ended_as, waited_days or no_return_days. For those
      of a standard's measures, it is recovery, reliable_recovery or improvement.
  - name: judges_scores
    data_type: boolean
    description: Whether its own rule asks what a score was, and not only whether there is one.
  - name: missing_is_not_met
    data_type: boolean
    description: Whether the rate counts missing episodes as not met.
  - name: is_by_start
    data_type: boolean
    description: True where people count in the period of their start, and false where in that of
      their end.
  - name: definition
    data_type: varchar
    description: Who is counted, and what meets the indicator, in words.
  - name: status
    data_type: varchar
    description: ok, or why there is no rate.
  - name: status_code
    data_type: varchar
    description: The same status, as a code for programs to test.
  - name: period_type
    data_type: varchar
    description: all, year or quarter. Choose one before you sum or chart.
  - name: period_start
    data_type: date
    description: The period's first day. Null for all.
  - name: against_target
    data_type: varchar
    description: met, short, or clearly_short if the whole interval is under the target. estimated_rate
      must agree, or it is short. It comes from the exact figures. Null without a target or a rate.
  - name: estimated_rate
    data_type: double
    description: The rate if each person missing at a review did as the seen who were like them. For
      any other indicator it is the rate.
  - name: rule
    data_type: varchar
    description: What meets the indicator, in a few words.
  - name: stands_out
    data_type: boolean
    description: True where it is clearly short of its target, even when all the services and targets
      are allowed for.
- name: outcomes__monthly_outcomes
  description: One row for each service, month of ending and scale, over finished episodes. It has
    no totals and no rates, so for one scale any sum of it is right. Exact counts.
  config:
    meta:
      privacy: exact
  columns:
  - name: service
    data_type: varchar
    description: The service, or (no service). Joins to dim_service.
  - name: month
    data_type: date
    description: The first day of the month of ending. Null for undated episodes. Joins to dim_calendar.
  - name: instrument
    data_type: varchar
    description: The instrument's id, or the name of a set of joint measures.
  - name: scale
    data_type: varchar
    description: Which of the questionnaire's scores, such as total.
  - name: scale_key
    data_type: varchar
    description: The instrument and scale, as in phq9.total. Joins to dim_scale.
  - name: n_episodes
    data_type: bigint
    description: The finished episodes with a score.
  - name: n_paired
    data_type: bigint
    description: Episodes with a first and a last score.
  - name: n_cases
    data_type: bigint
    description: The paired who began on the clinical side of the cutoff. Null without a cutoff.
  - name: n_improved
    data_type: bigint
    description: The paired who improved reliably. Null without a threshold.
  - name: n_deteriorated
    data_type: bigint
    description: The paired who got reliably worse. Null without a threshold.
  - name: n_recovered
    data_type: bigint
    description: The cases who ended on the well side.
  - name: n_reliably_recovered
    data_type: bigint
    description: The cases who recovered and improved reliably.
  - name: n_all_cases
    data_type: bigint
    description: The cases, with those who have only one score.
  - name: sum_change
    data_type: double
    description: The sum, over the paired, of last score less first.
  - name: sum_baseline
    data_type: double
    description: The sum of their first scores.
  - name: n_end_unknown
    data_type: bigint
    description: The episodes with no recorded end, which are taken to have ended at their last score.
  - name: is_stray
    data_type: boolean
    description: Whether the month lies far outside the rest of the data, as after a mistyped year.
      data_quality names such dates.
- name: outcomes__outcome_results
  description: One row for each episode and outcome that applies to it. For one outcome, avg(value)
    is the figure and count(value) its number of people, however it is filtered or grouped. Each stored
    attribute is a further column. Person-level.
  config:
    meta:
      privacy: personal
  columns:
  - name: outcome
    data_type: varchar
    description: standard.indicator, or instrument.scale for the change on a scale. A scale may also
      have .theta, .improved, .deteriorated, .recovered and .reliably_recovered.
  - name: name
    data_type: varchar
    description: The outcome in words.
  - name: unit
    data_type: varchar
    description: share where value is 1 or 0, and else what the scale counts.
  - name: better_is
    data_type: varchar
    description: higher or lower, whichever is the better value.
  - name: episode_id
    data_type: bigint
    description: Joins the person-level marts. Null if the episode has no assessment.
  - name: person_id
    data_type: varchar
    description: The person, as the files name them.
  - name: episode
    data_type: varchar
    description: The episode, as in the mart episodes.
  - name: service
    data_type: varchar
    description: The service that is credited with the episode.
  - name: arm
    data_type: varchar
    description: The arm at baseline.
  - name: clinician
    data_type: varchar
    description: The episode's clinician.
  - name: problem
    data_type: varchar
    description: The problem that the episode was for.
  - name: ending
    data_type: varchar
    description: completed, dropped_out, transferred, died or other. Null until it has ended.
  - name: started_on
    data_type: date
    description: The day on which treatment started.
  - name: ended_on
    data_type: date
    description: The day on which the episode ended, if that is known.
  - name: date
    data_type: date
    description: The day that gives the result its period in the other marts.
  - name: known_on
    data_type: date
    description: 'The day on which the rule settles the result: a window''s close, the end, or the
      last of so many days. Null while nobody can say.'
  - name: status
    data_type: varchar
    description: counted, missing or pending.
  - name: reason
    data_type: varchar
    description: Why it has that status, in words.
  - name: reason_code
    data_type: varchar
    description: The same reason, as a code for programs to test.
  - name: baseline
    data_type: double
    description: The first score, or for .theta the first θ, if the outcome has one.
  - name: value
    data_type: double
    description: 'The change from first score to last, or 1 for met and 0 for not. It is null unless
      counted, except that an indicator with `missing: not_met` gives the missing 0.'
  - name: cautious_value
    data_type: double
    description: 'The same, with 0 for the missing: not met, or no change.'
  - name: estimated_value
    data_type: double
    description: The same, but someone missing at a review counts as the share met among the seen
      who were like them.
  - name: is_followed
    data_type: boolean
    description: True if the later score or record that the outcome needs is there.
  - name: is_provisional
    data_type: boolean
    description: True if value could change, as the person may be in treatment or have left unseen.
  - name: is_switched
    data_type: boolean
    description: True if the episode moved to or from another instrument part way.
  - name: is_suspect
    data_type: boolean
    description: True if it rests on a last form that may not have been really filled in.
- name: outcomes__person_change
  description: 'One row for each episode and scale: first score against last. Person-level.'
  config:
    meta:
      privacy: personal
  columns:
  - name: episode_id
    data_type: bigint
    description: One episode of one person. Joins the person-level marts.
  - name: person_id
    data_type: varchar
    description: The person, as the files name them.
  - name: episode
    data_type: varchar
    description: The episode, as in the mart episodes.
  - name: service
    data_type: varchar
    description: The service that is credited with the episode.
  - name: arm
    data_type: varchar
    description: The arm at baseline.
  - name: instrument
    data_type: varchar
    description: The instrument's id, or the name of a set of joint measures.
  - name: scale
    data_type: varchar
    description: Which of the questionnaire's scores, such as total; or joint, for a set of measures.
  - name: n_scored
    data_type: bigint
    description: The episode's scored assessments.
  - name: baseline_occasion
    data_type: varchar
    description: The first scored occasion.
  - name: last_occasion
    data_type: varchar
    description: The last scored occasion. Null with no follow-up.
  - name: baseline_date
    data_type: date
    description: The date of the first score.
  - name: last_date
    data_type: date
    description: The date of the last score.
  - name: quarter
    data_type: varchar
    description: The quarter in which it ended or lapsed, or else of the latest score.
  - name: baseline_score
    data_type: double
    description: The episode's first score on this scale.
  - name: last_score
    data_type: double
    description: The episode's last score on this scale. Null if it has only one.
  - name: change
    data_type: double
    description: The last score less the first, in points. See scales.higher_is for which way is better.
  - name: reliable_change_index
    data_type: double
    description: change over its standard error from scale_norms.
  - name: reliable_change
    data_type: varchar
    description: improved or deteriorated if the change is more than measurement error, and else unchanged.
  - name: was_case
    data_type: boolean
    description: Whether the first score is on the worse side of the cutoff.
  - name: is_case
    data_type: boolean
    description: Whether the last score is on the worse side of the cutoff.
  - name: recovered
    data_type: boolean
    description: A case at first, and none at last.
  - name: reliably_recovered
    data_type: boolean
    description: Recovered, and improved reliably.
  - name: baseline_band
    data_type: varchar
    description: The band of the first score.
  - name: last_band
    data_type: varchar
    description: The band of the last score.
  - name: band_move
    data_type: varchar
    description: Whether the last score is in a better band than the first, the same, or a worse one.
  - name: baseline_theta
    data_type: double
    description: Theta at the first score.
  - name: last_theta
    data_type: double
    description: Theta at the last score.
  - name: theta_change
    data_type: double
    description: last_theta less baseline_theta.
  - name: theta_change_index
    data_type: double
    description: theta_change over the root sum of squares of the person's two standard errors.
  - name: theta_reliable_change
    data_type: varchar
    description: improved or deteriorated beyond an index of 1.96, else unchanged.
  - name: theta_was_case
    data_type: boolean
    description: Whether the first theta is on the worse side of the cutoff's theta.
  - name: theta_recovered
    data_type: boolean
    description: A case on theta at first, and none at last.
  - name: theta_reliably_recovered
    data_type: boolean
    description: Recovered on theta, and improved reliably on it.
  - name: baseline_theta_band
    data_type: varchar
    description: The band of the first theta.
  - name: last_theta_band
    data_type: varchar
    description: The band of the last theta.
  - name: status
    data_type: varchar
    description: paired, no_follow_up or no_reliable_change_threshold (see scale_norms).
  - name: state
    data_type: varchar
    description: ended, lapsed, open, or unknown where nothing says how episodes end.
  - name: is_counted
    data_type: boolean
    description: 'Whether it is in the outcome rates: not open, and its dates not in doubt.'
  - name: ended_on
    data_type: date
    description: 'The day that gives its month and quarter: the episode''s ended_on, or where it has
      none, the date of the latest score.'
  - name: theta_change_se
    data_type: double
    description: The standard error of theta_change.
- name: outcomes__retention
  description: 'One row for each level, service, period of starting and seventh day up to two years:
    how many are still in treatment, and how the rest left. The six shares add up to 1. Counts are
    exact. Totals stand beside their parts: do not sum it without choosing one level and one period_type.'
  config:
    meta:
      privacy: exact
  columns:
  - name: level
    data_type: varchar
    description: overall for all services together, or service for one.
  - name: service
    data_type: varchar
    description: The service's name. Null on a row for all services together.
  - name: period
    data_type: varchar
    description: When the episodes started, which is all or a year.
  - name: n_started
    data_type: bigint
    description: Episodes that started, other than those whose state is unknown or whose dates are
      in doubt.
  - name: day
    data_type: bigint
    description: Days since the start.
  - name: n_at_risk
    data_type: bigint
    description: Episodes that are known to have lasted this long.
  - name: in_treatment
    data_type: double
    description: The Kaplan-Meier share that lasted longer than this.
  - name: in_treatment_low
    data_type: double
    description: The low end of its 95% interval, by Greenwood's formula on the log-log scale. Null
      at 0 and 1.
  - name: in_treatment_high
    data_type: double
    description: The upper end of its 95% interval.
  - name: completed
    data_type: double
    description: The Aalen-Johansen share whose ending was completed by this day.
  - name: dropped_out
    data_type: double
    description: The Aalen-Johansen share whose ending was dropped_out by this day.
  - name: transferred
    data_type: double
    description: The Aalen-Johansen share whose ending was transferred by this day.
  - name: died
    data_type: double
    description: The Aalen-Johansen share whose ending was died by this day.
  - name: other
    data_type: double
    description: The Aalen-Johansen share whose ending was other by this day.
  - name: period_type
    data_type: varchar
    description: all, year or quarter. Choose one before you sum or chart.
  - name: period_start
    data_type: date
    description: The period's first day. Null for all.
- name: outcomes__risk_answers
  description: One row for each positive answer to a risk item, such as the PHQ-9's ninth, from any
    row that names a person. That includes rows that were set aside, rows with no usable date, and
    people with no open episode. Person-level.
  config:
    meta:
      privacy: personal
  columns:
  - name: person_id
    data_type: varchar
    description: The person, as the files name them.
  - name: service
    data_type: varchar
    description: The service on the answer's row, or else the one that saw the person.
  - name: clinician
    data_type: varchar
    description: The clinician on the answer's row, or else that of the latest episode.
  - name: date
    data_type: date
    description: The day of the answer, as written. Null if the row has no usable date.
  - name: occasion
    data_type: varchar
    description: The label of the occasion, if the row has one.
  - name: instrument
    data_type: varchar
    description: The questionnaire, by its id, such as phq9.
  - name: item
    data_type: varchar
    description: The question, by its name, such as phq9_9.
  - name: response
    data_type: double
    description: The answer, as the form numbers it.
  - name: load_id
    data_type: bigint
    description: The latest load that gave this answer, as in loads.
  - name: file
    data_type: varchar
    description: The name of that load's file.
  - name: sheet
    data_type: varchar
    description: The sheet, if the file is a workbook.
  - name: line
    data_type: bigint
    description: The line of the file. The header is 1.
  - name: is_standing
    data_type: boolean
    description: Whether it still stands. It does until the same item has a valid answer that is certainly
      later, or the same file is loaded again with this answer corrected.
  - name: is_on_caseload
    data_type: boolean
    description: Whether it stands and the person has an open episode, so that the caseload mart shows
      it. The caseload page shows the other standing answers too.
  - name: has_doubtful_date
    data_type: boolean
    description: Whether the date is in the future, or far from all other dates.
  - name: days_since
    data_type: bigint
    description: The days from the answer to as_of. Null if the date is missing or in doubt.
  - name: reason
    data_type: varchar
    description: The answer in words, with anything that was wrong with its row.
  - name: needs_attention
    data_type: boolean
    description: Whether it stands and the person has not died. A death is not believed if a risk
      answer or the beginning of an episode is dated after it, and the reason then says so.
- name: outcomes__scores
  description: 'One row for each scale of an assessment: its score, band and theta. Person-level.'
  config:
    meta:
      privacy: personal
  columns:
  - name: assessment_id
    data_type: bigint
    description: One instrument answered by one person at one time. Joins the person-level marts,
      and changes if the row is loaded again.
  - name: episode_id
    data_type: bigint
    description: One episode of one person. Joins the person-level marts.
  - name: person_id
    data_type: varchar
    description: The person, as the files name them.
  - name: episode
    data_type: varchar
    description: The episode, as in the mart episodes.
  - name: service
    data_type: varchar
    description: The service that is credited with the episode.
  - name: arm
    data_type: varchar
    description: The arm at baseline.
  - name: occasion
    data_type: varchar
    description: The wave's label, or 1, 2, ... by date where the files have no labels.
  - name: occasion_number
    data_type: bigint
    description: The occasion's place in the order, baseline being 1. Null if it is not listed.
  - name: date
    data_type: date
    description: The date of the assessment.
  - name: counts_for_change
    data_type: boolean
    description: False if the occasion is not listed, or has a later assessment.
  - name: is_placed_by_date
    data_type: boolean
    description: True if the order comes from dates, there being no labels.
  - name: instrument
    data_type: varchar
    description: The questionnaire, by its id, such as phq9.
  - name: scale
    data_type: varchar
    description: Which of the questionnaire's scores, such as total.
  - name: score
    data_type: double
    description: The scale's score, unrounded. Null unless status is scored.
  - name: n_answered
    data_type: bigint
    description: Items with points. Null where a file gave a score and no items.
  - name: n_applicable
    data_type: bigint
    description: Items that no skip ruled out.
  - name: status
    data_type: varchar
    description: scored, incomplete, not_applicable or invalid_profile.
  - name: band
    data_type: varchar
    description: The band that the score lies in.
  - name: meets_cutoff
    data_type: boolean
    description: Whether the score is at or above the cutoff.
  - name: theta
    data_type: double
    description: The EAP estimate of the trait, from the answers or from a supplied score. It rises
      with the score.
  - name: theta_se
    data_type: double
    description: 'How unsure theta is: its posterior standard deviation.'
  - name: t_score
    data_type: double
    description: 50 + 10 * theta / the calibration's prior_sd.
  - name: theta_band
    data_type: varchar
    description: The band that theta lies in.
  - name: calibration_id
    data_type: varchar
    description: The calibration's name and version, as in phq9.total:1.
  - name: theta_status
    data_type: varchar
    description: scored, no_model, not_calibrated (see calibrations), no_answers, not_applicable or
      invalid_profile.
  - name: source
    data_type: varchar
    description: items if the score was worked out here, or supplied if a file gave it.
  - name: supplied_score
    data_type: double
    description: The score that a file gave, whether or not it was used.
  - name: supplied_text
    data_type: varchar
    description: What a file gave in place of a score, if that is not a number.
  - name: own_cutoff
    data_type: double
    description: 'The cutoff for this person: the scale''s, or the one for their sex or other attribute.'
  - name: is_follow_up
    data_type: boolean
    description: Whether it is dated after its episode's end.
  - name: is_in_treatment
    data_type: boolean
    description: False for a follow-up, and for an occasion after the one that ends treatment. Such
      a score is never an episode's last.
  - name: is_after_death
    data_type: boolean
    description: Whether it is dated after the person's recorded death. It then counts towards no
      outcome.
- name: outcomes__service_outcomes
  description: 'One row for each service, period and scale: who got better, and whether the service
    differs. Exact counts. Totals stand beside their parts: do not sum it without choosing one level
    and one period_type.'
  config:
    meta:
      privacy: exact
  columns:
  - name: level
    data_type: varchar
    description: overall for all services together, or service for one.
  - name: service
    data_type: varchar
    description: The service's name. Null on a row for all services together.
  - name: period
    data_type: varchar
    description: all, or the year or quarter of ending, as in 2025 or 2025-Q3.
  - name: instrument
    data_type: varchar
    description: The instrument's id, or the name of a set of joint measures.
  - name: scale
    data_type: varchar
    description: Which of the questionnaire's scores, such as total.
  - name: n_started
    data_type: bigint
    description: Episodes with a score, other than the open ones.
  - name: n_paired
    data_type: bigint
    description: Episodes with a first and a last score.
  - name: n_cases
    data_type: bigint
    description: Paired episodes that were on the worse side of the cutoff at first.
  - name: n_improved
    data_type: bigint
    description: Paired episodes that improved reliably.
  - name: n_deteriorated
    data_type: bigint
    description: Paired episodes that deteriorated reliably.
  - name: n_recovered
    data_type: bigint
    description: The cases who ended on the well side.
  - name: n_reliably_recovered
    data_type: bigint
    description: Cases that recovered and improved reliably.
  - name: paired_rate
    data_type: double
    description: The share of episodes with a first and a last score. The other rates rest on these
      alone.
  - name: paired_rate_low
    data_type: double
    description: The lower end of the rate's 95% Wilson interval.
  - name: paired_rate_high
    data_type: double
    description: The upper end of the rate's 95% Wilson interval.
  - name: improvement_rate
    data_type: double
    description: The share of those with two scores who improved reliably.
  - name: improvement_rate_low
    data_type: double
    description: The lower end of the rate's 95% Wilson interval.
  - name: improvement_rate_high
    data_type: double
    description: The upper end of the rate's 95% Wilson interval.
  - name: deterioration_rate
    data_type: double
    description: The share of those with two scores who got reliably worse.
  - name: deterioration_rate_low
    data_type: double
    description: The lower end of the rate's 95% Wilson interval.
  - name: deterioration_rate_high
    data_type: double
    description: The upper end of the rate's 95% Wilson interval.
  - name: recovery_rate
    data_type: double
    description: Of the cases with two scores, the share who ended on the well side of the cutoff.
  - name: recovery_rate_low
    data_type: double
    description: The lower end of the rate's 95% Wilson interval.
  - name: recovery_rate_high
    data_type: double
    description: The upper end of the rate's 95% Wilson interval.
  - name: reliable_recovery_rate
    data_type: double
    description: Of the cases with two scores, the share who both recovered and improved reliably.
  - name: reliable_recovery_rate_low
    data_type: double
    description: The lower end of the rate's 95% Wilson interval.
  - name: reliable_recovery_rate_high
    data_type: double
    description: The upper end of the rate's 95% Wilson interval.
  - name: mean_baseline
    data_type: double
    description: The mean first score of the paired episodes.
  - name: mean_change
    data_type: double
    description: The mean of last score less first, over the paired episodes.
  - name: mean_change_low
    data_type: double
    description: The lower end of mean_change's 95% interval.
  - name: mean_change_high
    data_type: double
    description: The upper end of mean_change's 95% interval.
  - name: adjusted_change
    data_type: double
    description: The overall mean change, plus the service's mean residual after baseline and case
      mix, with slopes from within services.
  - name: shrunken_change
    data_type: double
    description: adjusted_change drawn towards the overall value by a random-intercept model.
  - name: shrunken_change_se
    data_type: double
    description: How unsure shrunken_change is, as a standard deviation.
  - name: funnel_centre
    data_type: double
    description: The adjusted change of the other services, about which this one's limits lie.
  - name: funnel_variance
    data_type: double
    description: How much clients of one service differ in change, as a variance, after adjustment.
  - name: funnel_tau2
    data_type: double
    description: How much ordinary services differ from each other in change, as a variance.
  - name: limit_95_low
    data_type: double
    description: The lower 95% funnel limit for adjusted_change.
  - name: limit_95_high
    data_type: double
    description: Above this, adjusted_change is unusual at the 95% level.
  - name: limit_998_low
    data_type: double
    description: Below this, adjusted_change is unusual at the 99.8% level.
  - name: limit_998_high
    data_type: double
    description: Above this, adjusted_change is unusual at the 99.8% level.
  - name: signal
    data_type: varchar
    description: better or worse if outside the 95% limits, else none. Null where status says that
      it is not compared, or under 30 pairs.
  - name: signal_level
    data_type: double
    description: '95 or 99.8: the widest limits that the service lies outside.'
  - name: status
    data_type: varchar
    description: ok, or why a value is null or needs care.
  - name: n_open
    data_type: bigint
    description: Open episodes with a score, by the period of the latest. They are in no other figure.
  - name: n_all_cases
    data_type: bigint
    description: Episodes that were on the worse side of the cutoff at first, paired or not.
  - name: all_cases_recovery_rate
    data_type: double
    description: n_recovered over n_all_cases, so that the unpaired count as not recovered.
  - name: all_cases_recovery_rate_low
    data_type: double
    description: The lower end of the rate's 95% interval.
  - name: all_cases_recovery_rate_high
    data_type: double
    description: The upper end of the rate's 95% interval.
  - name: period_type
    data_type: varchar
    description: all, year or quarter. Choose one before you sum or chart.
  - name: period_start
    data_type: date
    description: The period's first day. Null for all.
  - name: status_code
    data_type: varchar
    description: The status as a code, for programs to test. It is ok, none_finished, no_follow_up,
      needs_setting, joint, low_follow_up, high_follow_up, measure_switched, suspect_forms, no_threshold,
      few_pairs or not_estimable.
  - name: mean_case_change
    data_type: double
    description: The mean change of those in n_cases, who began on the worse side.
  - name: if_leavers_unchanged
    data_type: double
    description: The mean change if those with only one score had not changed at all.
  - name: is_change_clear
    data_type: boolean
    description: Whether the exact interval of mean_change leaves out 0.
  - name: n_straight_lined
    data_type: bigint
    description: Of those paired, the people whose last form has one answer throughout. A well person's
      may.
  - name: n_repeated
    data_type: bigint
    description: Of the others, those whose last form repeats their previous answers exactly.
  - name: stands_out
    data_type: boolean
    description: True where the signal is beyond the 99.8% limits, and also holds when all the services
      and scales are allowed for. The pages name a service only then.
- name: outcomes__service_outcomes_public
  description: 'service_outcomes with small counts hidden and the rest rounded to 5. Rates are within
    2.5 points, or hidden. Totals stand beside their parts: do not sum it without choosing one level
    and one period_type. Safe to publish.'
  config:
    meta:
      privacy: public
  columns:
  - name: level
    data_type: varchar
    description: overall for all services together, or service for one.
  - name: service
    data_type: varchar
    description: The service's name. Null on a row for all services together.
  - name: period
    data_type: varchar
    description: all, or the year or quarter of ending, as in 2025 or 2025-Q3.
  - name: instrument
    data_type: varchar
    description: The questionnaire, by its id, such as phq9.
  - name: scale
    data_type: varchar
    description: Which of the questionnaire's scores, such as total.
  - name: n_started
    data_type: bigint
    description: Episodes with a score, other than the open ones.
  - name: n_paired
    data_type: bigint
    description: Episodes with a first and a last score.
  - name: n_cases
    data_type: bigint
    description: Paired episodes that were on the worse side of the cutoff at first.
  - name: n_improved
    data_type: bigint
    description: Paired episodes that improved reliably.
  - name: n_deteriorated
    data_type: bigint
    description: Paired episodes that deteriorated reliably.
  - name: n_recovered
    data_type: bigint
    description: The cases who ended on the well side.
  - name: n_reliably_recovered
    data_type: bigint
    description: Cases that recovered and improved reliably.
  - name: paired_rate
    data_type: double
    description: The share of episodes with a first and a last score. The other rates rest on these
      alone.
  - name: paired_rate_low
    data_type: double
    description: The lower end of the rate's 95% interval.
  - name: paired_rate_high
    data_type: double
    description: The upper end of the rate's 95% interval.
  - name: improvement_rate
    data_type: double
    description: The share of those with two scores who improved reliably.
  - name: improvement_rate_low
    data_type: double
    description: The lower end of the rate's 95% interval.
  - name: improvement_rate_high
    data_type: double
    description: The upper end of the rate's 95% interval.
  - name: deterioration_rate
    data_type: double
    description: The share of those with two scores who got reliably worse.
  - name: deterioration_rate_low
    data_type: double
    description: The lower end of the rate's 95% interval.
  - name: deterioration_rate_high
    data_type: double
    description: The upper end of the rate's 95% interval.
  - name: recovery_rate
    data_type: double
    description: Of the cases with two scores, the share who ended on the well side of the cutoff.
  - name: recovery_rate_low
    data_type: double
    description: The lower end of the rate's 95% interval.
  - name: recovery_rate_high
    data_type: double
    description: The upper end of the rate's 95% interval.
  - name: reliable_recovery_rate
    data_type: double
    description: Of the cases with two scores, the share who both recovered and improved reliably.
  - name: reliable_recovery_rate_low
    data_type: double
    description: The lower end of the rate's 95% interval.
  - name: reliable_recovery_rate_high
    data_type: double
    description: The upper end of the rate's 95% interval.
  - name: mean_baseline
    data_type: double
    description: The mean first score of the paired episodes.
  - name: mean_change
    data_type: double
    description: The mean of last score less first, over the paired episodes.
  - name: mean_change_low
    data_type: double
    description: The lower end of mean_change's 95% interval.
  - name: mean_change_high
    data_type: double
    description: The upper end of mean_change's 95% interval.
  - name: adjusted_change
    data_type: double
    description: The overall mean change, plus the service's mean residual after baseline and case
      mix, with slopes from within services.
  - name: shrunken_change
    data_type: double
    description: adjusted_change drawn towards the overall value by a random-intercept model.
  - name: shrunken_change_se
    data_type: double
    description: How unsure shrunken_change is, as a standard deviation.
  - name: funnel_centre
    data_type: double
    description: The adjusted change of the other services, about which this one's limits lie.
  - name: funnel_variance
    data_type: double
    description: How much clients of one service differ in change, as a variance, after adjustment.
  - name: funnel_tau2
    data_type: double
    description: How much ordinary services differ from each other in change, as a variance.
  - name: limit_95_low
    data_type: double
    description: The lower 95% funnel limit for adjusted_change.
  - name: limit_95_high
    data_type: double
    description: Above this, adjusted_change is unusual at the 95% level.
  - name: limit_998_low
    data_type: double
    description: Below this, adjusted_change is unusual at the 99.8% level.
  - name: limit_998_high
    data_type: double
    description: Above this, adjusted_change is unusual at the 99.8% level.
  - name: signal
    data_type: varchar
    description: better or worse if outside the 95% limits, else none. Null where status says that
      it is not compared, or under 30 pairs.
  - name: signal_level
    data_type: double
    description: '95 or 99.8: the widest limits that the service lies outside.'
  - name: status
    data_type: varchar
    description: ok, or why a value is null or needs care.
  - name: n_open
    data_type: bigint
    description: Open episodes with a score, by the period of the latest. They are in no other figure.
  - name: n_all_cases
    data_type: bigint
    description: Episodes that were on the worse side of the cutoff at first, paired or not.
  - name: all_cases_recovery_rate
    data_type: double
    description: n_recovered over n_all_cases, so that the unpaired count as not recovered.
  - name: all_cases_recovery_rate_low
    data_type: double
    description: The lower end of the rate's 95% interval.
  - name: all_cases_recovery_rate_high
    data_type: double
    description: The upper end of the rate's 95% interval.
  - name: period_type
    data_type: varchar
    description: all, year or quarter. Choose one before you sum or chart.
  - name: period_start
    data_type: date
    description: The period's first day. Null for all.
  - name: status_code
    data_type: varchar
    description: The status as a code, for programs to test. It is small_counts_hidden, or as in service_outcomes.
  - name: mean_case_change
    data_type: double
    description: The mean change of those in n_cases, rounded more the fewer they are.
  - name: if_leavers_unchanged
    data_type: double
    description: The mean change if those with only one score had not changed at all.
  - name: is_change_clear
    data_type: boolean
    description: Whether the exact interval of mean_change leaves out 0.
  - name: is_coarse
    data_type: boolean
    description: True where a count is to the nearest ten, or a rate comes from rounded counts of
      under 200, to protect a small count. The intervals allow for that.
  - name: stands_out
    data_type: boolean
    description: True where the signal is beyond the 99.8% limits, and also holds when all the services
      and scales are allowed for. The pages name a service only then.
- name: outcomes__trend_findings
  description: One row for each chart of service_trends, saying whether its figure has moved and stayed
    there. It is not adjusted for case mix. Exact counts.
  config:
    meta:
      privacy: exact
  columns:
  - name: level
    data_type: varchar
    description: overall for all services together, or service for one.
  - name: service
    data_type: varchar
    description: The service's name. Null on a row for all services together.
  - name: instrument
    data_type: varchar
    description: The instrument's id, the name of a link or of joint measures, or a standard's id.
  - name: scale
    data_type: varchar
    description: The scale's name, with .theta for its θ, or joint, or standard, or an indicator's
      id.
  - name: measure
    data_type: varchar
    description: The figure that is charted, as in service_trends.
  - name: direction
    data_type: varchar
    description: better or worse where the figure has moved and stayed there, and else none.
  - name: since
    data_type: date
    description: The first month at the new level, as nearly as the data can tell. Null where nothing
      was found.
  - name: before
    data_type: double
    description: The figure over as many as twelve judged months before that.
  - name: after
    data_type: double
    description: The figure over the judged months since.
  - name: smallest_detectable
    data_type: double
    description: A change of this size, up to a year ago, would be found four times in five. A smaller
      one may have been missed. For a rate, 0.1 is ten points.
  - name: n_before
    data_type: bigint
    description: The people behind the figure in before.
  - name: n_after
    data_type: bigint
    description: The people behind the figure in after.
  - name: months_judged
    data_type: bigint
    description: The judged months of the chart.
  - name: status
    data_type: varchar
    description: ok, or why the chart cannot be judged.
  - name: status_code
    data_type: varchar
    description: The status as a code, for programs to test. It is ok, not_estimable, follow_up_changed,
      estimate_differs or intake_changed. The last three say why a movement is no finding.
  - name: outcome
    data_type: varchar
    description: The outcome's key, as in outcome_results.
  - name: is_repeat
    data_type: boolean
    description: True where a standard's indicator is given a second time, under the scale `standard`.
      Leave these rows out to have each chart once.
  - name: stands_out
    data_type: boolean
    description: True where the finding also holds when all the services and outcomes are allowed
      for.
  - name: follow_up_before
    data_type: double
    description: The share followed up before a movement, where that share changed with it.
  - name: follow_up_after
    data_type: double
    description: The same share since.
