id: nhs_talking_therapies
name: NHS Talking Therapies
source: NHS England's measure definitions for NHS Talking Therapies (formerly IAPT)
# A course is finished by a discharge after two treatment appointments or more.
finished: {min_sessions: 2, lapsed: false}
measures:
  depression: {scale: phq9.total, cutoff: 10, reliable_change: 6}
  anxiety:
    - scale: pcl5.total
      # The numbers are SNOMED CT's codes: PTSD, and its chronic, complex, delayed and acute forms.
      problems: [F43.1, PTSD, post-traumatic stress, complex PTSD, C-PTSD, chronic PTSD,
        acute PTSD, complex post-traumatic stress, chronic post-traumatic stress,
        acute post-traumatic stress, delayed onset post-traumatic stress,
        '47505003', '313182004', '443919007', '318784009', '446175003']
      cutoff: 32
      reliable_change: 10
    - {scale: gad7.total, cutoff: 8, reliable_change: 4}
# Agoraphobia, social phobia, panic, OCD, health anxiety, body dysmorphic disorder and the
# somatoform disorders have measures of their own.
not_covered: [F40.0, F40.1, F41.0, F42, F45, agoraphobia, social phobia, social anxiety, panic,
  OCD, obsessive, health anxiety, hypochondria, body dysmorphi, BDD, somatoform, somatisation,
  somatization, medically unexplained]
indicators:
  recovery:
    benchmark: {rate: 0.505, low: 0.48, high: 0.53, source: &england 'NHS England, 2024-25'}
  reliable_recovery:
    benchmark: {rate: 0.475, low: 0.45, high: 0.49, source: *england}
  improvement:
    benchmark: {rate: 0.675, low: 0.64, high: 0.69, source: *england}
  # England counts waits over finished courses, in the period of their discharge.
  waited_six_weeks:
    {name: Began treatment within 6 weeks, waited_days: 42, finished_only: true, target: 0.75}
  waited_eighteen_weeks:
    {name: Began treatment within 18 weeks, waited_days: 126, finished_only: true, target: 0.95}
