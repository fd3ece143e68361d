models:
  - name: outcome_results
    description: >-
      One row for each episode and outcome that applies to it. For one outcome, avg(value) is the
      figure and count(value) its number of people, however it is filtered or grouped. Each stored
      attribute is a further column. Person-level.
    config:
      # Its last columns are the workspace's own attributes, which no contract can list.
      contract: {enforced: false}
      meta:
        topic: outcomes
        privacy: personal
        question: How did any group of clients do on any outcome, between any dates?
        is_main: true
    data_tests:
      - grain:
          arguments:
            columns: [outcome, person_id, episode]
    columns:
      - name: outcome
        data_type: varchar
        description: >-
          standard.indicator, or instrument.scale for the change on a scale. A scale may also have
          .theta, .improved, .deteriorated, .recovered and .reliably_recovered.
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
        description: "{{ doc('episode_id_if_assessed') }}"
      - name: person_id
        data_type: varchar
        description: "{{ doc('person_id') }}"
      - name: episode
        data_type: varchar
        description: "{{ doc('episode') }}"
      - name: service
        data_type: varchar
        description: "{{ doc('service') }}"
      - name: arm
        data_type: varchar
        description: "{{ doc('arm') }}"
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
        description: "{{ doc('known_on') }}"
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
        description: >-
          The change from first score to last, or 1 for met and 0 for not. It is null unless
          counted, except that an indicator with `missing: not_met` gives the missing 0.
      - name: cautious_value
        data_type: double
        description: >-
          The same, with 0 for the missing: not met, or no change.
      - name: estimated_value
        data_type: double
        description: >-
          The same, but someone missing at a review counts as the share met among the seen who were
          like them.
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
