models:
  - name: dose_response
    description: >-
      One row for each service, scale and number of sessions attended, over finished episodes.
      People choose when to stop, so this does not show what more sessions would do. Exact counts.
      It holds totals beside their parts: filter on level before you sum.
    config:
      meta:
        topic: outcomes
        privacy: exact
        question: How did people do who came to so many sessions?
    data_tests:
      - grain:
          arguments:
            columns: [level, service, instrument, scale, n_sessions]
    columns:
      - name: level
        data_type: varchar
        description: "{{ doc('level') }}"
      - name: service
        data_type: varchar
        description: "{{ doc('service_or_all') }}"
      - name: instrument
        data_type: varchar
        description: "{{ doc('instrument') }}"
      - name: scale
        data_type: varchar
        description: "{{ doc('scale') }}"
      - name: n_sessions
        data_type: bigint
        description: The sessions attended, as in episodes.
      - name: n_episodes
        data_type: bigint
        description: The finished episodes with a score and this many sessions.
      - name: n_paired
        data_type: bigint
        description: "{{ doc('n_paired') }}"
      - name: n_cases
        data_type: bigint
        description: The paired who began on the clinical side of the cutoff.
      - name: n_improved
        data_type: bigint
        description: The paired who improved reliably.
      - name: n_recovered
        data_type: bigint
        description: "{{ doc('n_recovered') }}"
      - name: improvement_rate
        data_type: double
        description: "{{ doc('improvement_rate') }}"
      - name: improvement_rate_low
        data_type: double
        description: "{{ doc('interval_low') }}"
      - name: improvement_rate_high
        data_type: double
        description: "{{ doc('interval_high') }}"
      - name: recovery_rate
        data_type: double
        description: "{{ doc('recovery_rate') }}"
      - name: recovery_rate_low
        data_type: double
        description: "{{ doc('interval_low') }}"
      - name: recovery_rate_high
        data_type: double
        description: "{{ doc('interval_high') }}"
      - name: mean_baseline
        data_type: double
        description: The mean first score of the paired.
      - name: mean_change
        data_type: double
        description: Their mean last score less their first.
      - name: mean_change_low
        data_type: double
        description: "{{ doc('interval_low') }}"
      - name: mean_change_high
        data_type: double
        description: "{{ doc('interval_high') }}"
      - name: status
        data_type: varchar
        description: ok, or why there is no change, or that the files give no count of sessions.
