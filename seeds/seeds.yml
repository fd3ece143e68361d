seeds:
  - name: builtin_instruments
    description: >-
      One row for each built-in instrument. Generated from the instruments' YAML files by `make
      seeds`.
    config:
      column_types:
        instrument: varchar
        name: varchar
        higher_is: varchar
        source: varchar
        short_form_of: varchar
  - name: builtin_items
    description: >-
      One row for each built-in item, gate and derived item. Generated from the instruments' YAML
      files by `make seeds`.
    config:
      column_types:
        instrument: varchar
        item: varchar
        position: bigint
        kind: varchar
        response_set: bigint
        is_reversed: boolean
        label: varchar
        loinc: varchar
        risk_from: double
        risk_to: double
  - name: builtin_choices
    description: >-
      One row for each built-in response in a set of responses. Generated from the instruments' YAML
      files by `make seeds`.
    config:
      column_types:
        instrument: varchar
        response_set: bigint
        response: double
        points: double
        label: varchar
        loinc: varchar
  - name: builtin_derivations
    description: >-
      One row for each built-in source of a derived item. Generated from the instruments' YAML files
      by `make seeds`.
    config:
      column_types:
        instrument: varchar
        item: varchar
        source_item: varchar
        at_least: double
  - name: builtin_skips
    description: >-
      One row for each built-in condition and target of a skip. Generated from the instruments' YAML
      files by `make seeds`.
    config:
      column_types:
        instrument: varchar
        skip: bigint
        role: varchar
        item: varchar
        amount: double
  - name: builtin_scales
    description: >-
      One row for each built-in scale. Generated from the instruments' YAML files by `make seeds`.
    config:
      column_types:
        instrument: varchar
        scale: varchar
        position: bigint
        method: varchar
        min_answered: double
        cutoff: double
        reliable_change: double
        model: varchar
        lowest_score: double
        highest_score: double
        is_main: boolean
        reliability: double
        sd: double
        multiplier: double
        unless: varchar
        higher_is: varchar
        note: varchar
        is_whole: boolean
  - name: builtin_scale_members
    description: >-
      One row for each built-in member of a scale. Generated from the instruments' YAML files by
      `make seeds`.
    config:
      column_types:
        instrument: varchar
        scale: varchar
        member: varchar
        criterion: bigint
        at_least: double
        needed: bigint
        position: bigint
        is_optional: boolean
  - name: builtin_bands
    description: >-
      One row for each built-in band of a scale. Generated from the instruments' YAML files by `make
      seeds`.
    config:
      column_types:
        instrument: varchar
        scale: varchar
        band: varchar
        score_from: double
  - name: builtin_lookups
    description: >-
      One row for each built-in raw score of a scale's table. Generated from the instruments' YAML
      files by `make seeds`.
    config:
      column_types:
        instrument: varchar
        scale: varchar
        raw: double
        score: double
  - name: builtin_cutoffs
    description: >-
      One row for each built-in cutoff for a value of an attribute. Generated from the
      instruments' YAML files by `make seeds`.
    config:
      column_types:
        instrument: varchar
        scale: varchar
        attribute: varchar
        value: varchar
        cutoff: double
  - name: builtin_invalid_profiles
    description: >-
      One row for each built-in response that voids an assessment if it fills a scale. Generated
      from the instruments' YAML files by `make seeds`.
    config:
      column_types:
        instrument: varchar
        scale: varchar
        response: double
  - name: finding_criteria
    description: >-
      One row for each statistic that the papers, or common rules of thumb, set a limit for.
    data_tests:
      - grain:
          arguments:
            columns: [subject, statistic]
    config:
      column_types: {low: double, high: double}
  - name: barc10_table
    description: >-
      One row for each item of Table 1 of Vilsaint and colleagues (2017), with a topic of our own.
    config:
      column_types:
        item: varchar
        topic: varchar
        threshold: double
        threshold_se: double
        slope: double
        slope_se: double
  - name: indicator_reasons
    description: One row for each result of an indicator, with the status that follows from it.
    data_tests:
      - grain:
          arguments:
            columns: [reason_code]
  - name: issue_advice
    description: One row for each kind of problem that data_quality reports, with what to do about it.
    data_tests:
      - grain:
          arguments:
            columns: [issue]
