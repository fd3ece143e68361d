models:
  - name: returns
    description: >-
      One row for each figure of a saved return, as it was sent and as it stands today, with the
      episodes that explain a difference. Exact counts. Totals stand beside their parts: do not
      sum it.
    config:
      meta:
        topic: standards
        privacy: exact
        question: Which figures that we sent have moved since, and why?
    data_tests:
      - grain:
          arguments:
            columns: [name, standard, indicator, level, service, period]
    columns:
      - name: name
        data_type: varchar
        description: The name that the return was saved under.
      - name: saved_at
        data_type: timestamp
        description: When it was saved, in UTC.
      - name: standard
        data_type: varchar
        description: "{{ doc('standard') }}"
      - name: indicator
        data_type: varchar
        description: The indicator, by its id.
      - name: level
        data_type: varchar
        description: "{{ doc('level') }}"
      - name: service
        data_type: varchar
        description: "{{ doc('service_or_all') }}"
      - name: period
        data_type: varchar
        description: all, a year, or a quarter such as 2025-Q3.
      - name: saved_n
        data_type: bigint
        description: The episodes that the rate was out of when it was sent.
      - name: saved_rate
        data_type: double
        description: The rate that was sent.
      - name: n
        data_type: bigint
        description: The episodes that it is out of today.
      - name: rate
        data_type: double
        description: The rate as it stands today.
      - name: saved_n_met
        data_type: bigint
        description: The episodes that met it when it was sent.
      - name: n_met
        data_type: bigint
        description: The episodes that meet it today.
      - name: has_moved
        data_type: boolean
        description: True if n or n_met is not what was sent.
      - name: n_late_discharges
        data_type: bigint
        description: >-
          The episodes that count otherwise because an earlier end has since been recorded.
      - name: n_late_records
        data_type: bigint
        description: The episodes of that time that were not in the records at all.
      - name: n_corrected_scores
        data_type: bigint
        description: >-
          The episodes that count otherwise because a score was corrected, added or taken out.
      - name: n_other_corrections
        data_type: bigint
        description: >-
          The episodes that count otherwise for another reason, such as a corrected date, ending
          or service.
      - name: n_new_since
        data_type: bigint
        description: The episodes that began, ended or became due after the return was saved.
      - name: n_removed
        data_type: bigint
        description: >-
          The episodes that were counted, and have since been forgotten or left the records.
      - name: status
        data_type: varchar
        description: ok, or how the settings have changed since.
      - name: status_code
        data_type: varchar
        description: >-
          The status as a code, for programs to test. It is ok, not_chosen, redefined, other_years
          or other_settings.
      - name: period_type
        data_type: varchar
        description: all, year or quarter, or days for a return saved with --from and --to.
      - name: period_start
        data_type: date
        description: The first day of the period. Null for all.
      - name: n_changed_settings
        data_type: bigint
        description: >-
          The episodes that count otherwise because the settings have changed, while their own
          records have not.
      - name: changed_settings
        data_type: varchar
        description: >-
          Each setting that the return rested on and that has changed since, in words. Null if none
          is known to have.
      - name: has_its_settings
        data_type: boolean
        description: >-
          False if version 0.3 saved it. A change of settings, or a later version's corrected rules,
          then shows as a change in the records.
