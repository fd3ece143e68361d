models:
  - name: calibrations
    description: >-
      One row for each version of a calibration, and for each that could not be estimated.
    config:
      meta:
        topic: measurement
        privacy: exact
        question: Which calibration is in use, and if none, why?
    data_tests:
      - grain:
          arguments:
            columns: [name, calibration_id]
    columns:
      - name: calibration_id
        data_type: varchar
        description: The name and version, as in phq9.total:1. Null if it could not be estimated.
      - name: name
        data_type: varchar
        description: "{{ doc('calibration_name') }}"
      - name: version
        data_type: bigint
        description: "{{ doc('version') }}"
      - name: model
        data_type: varchar
        description: "{{ doc('model') }}"
      - name: source
        data_type: varchar
        description: estimated, anchored (some items fixed), published or file.
        data_tests:
          - accepted_values:
              arguments:
                values: [estimated, anchored, published, file]
      - name: sample
        data_type: varchar
        description: >-
          Which assessments it was fitted to: one_per_person, or baseline.
      - name: is_active
        data_type: boolean
        description: "{{ doc('is_active') }}"
      - name: is_current
        data_type: boolean
        description: >-
          True for the version chosen, even if a changed key keeps it out of use, or for the row
          that says why there is none.
      - name: created_at
        data_type: timestamp
        description: "{{ doc('created_at') }}"
      - name: n_persons
        data_type: bigint
        description: The people in its sample. Null if all its parameters were given.
      - name: n_parameters
        data_type: bigint
        description: How many parameters were estimated.
      - name: log_likelihood
        data_type: double
        description: >-
          How well the model fits the answers, as a marginal log-likelihood. Higher is better.
      - name: aic
        data_type: double
        description: >-
          Akaike's information criterion. Of two models of the same answers, the lower fits
          better.
      - name: bic
        data_type: double
        description: The Bayesian information criterion. Like aic, but harder on extra parameters.
      - name: converged
        data_type: boolean
        description: Whether the optimiser met its tolerance.
      - name: iterations
        data_type: bigint
        description: How many steps the estimation took.
      - name: prior_sd
        data_type: double
        description: The SD of the prior for EAP.
      - name: twin_model
        data_type: varchar
        description: >-
          For the Rasch family, the same model with free slopes. For 2pl and gpcm, the same with
          equal ones.
      - name: twin_statistic
        data_type: double
        description: The likelihood-ratio chi-square against the twin.
      - name: twin_df
        data_type: double
        description: The degrees of freedom of the test of equal slopes against free ones.
      - name: twin_p
        data_type: double
        description: Its p value. A small one favours free slopes.
      - name: theta_shift_mean
        data_type: double
        description: The mean move of the sample's thetas from the version before.
      - name: theta_shift_max
        data_type: double
        description: The most that anyone's theta moved from the version before.
      - name: theta_correlation
        data_type: double
        description: The correlation of old and new thetas.
      - name: scoring_key
        data_type: varchar
        description: "{{ doc('scoring_key') }}"
      - name: notes
        data_type: varchar
        description: Empty categories, runaway or negative slopes and the like, and what was done.
      - name: status
        data_type: varchar
        description: "{{ doc('status') }}"
      - name: status_code
        data_type: varchar
        description: >-
          The status as a code, for programs to test. It is ok, not_estimable, key_changed,
          model_changed, source_changed, or one of the doubts calibration_no_longer_fits,
          anchors_in_doubt, link_needs_calibrating and theta_understates_change.
      - name: has_warning_note
        data_type: boolean
        description: >-
          Whether a note says that a key or the anchors may be wrong, because a slope is negative or
          most symptoms differ by occasion.
