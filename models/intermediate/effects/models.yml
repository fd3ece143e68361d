models:
  - name: int_measures
    description: >-
      One row for each score or theta that counts for change, of a scale or a link.
  - name: int_waves
    description: >-
      One row for each labelled occasion after baseline of an instrument or link, and whether it is
      the end of treatment.
    data_tests:
      - grain:
          arguments:
            columns: [instrument, occasion]
  - name: int_wave_moments
    description: >-
      The sums that one model of three to twelve waves needs, by measure, service, arm and pattern.
      Bit k of the pattern says that wave k was seen, baseline being 0.
  - name: int_effect_moments
    description: >-
      The sums that a model of two occasions needs, by measure, service, arm, occasion and
      missingness.
  - name: int_changed_meanings
    description: >-
      One row for each scale, later occasion and level at which items have changed their meaning,
      with the effect size that allows for that. It is null if it could not be trusted either.
  - name: int_clinician_sums
    description: >-
      One row for each scale, service, arm and clinician, with the sums of their clients' change.
