models:
  - name: calibration_fits
    description: >-
      One row for each version of a calibration, frozen or new, with its parameters as a list; and
      one for each that cannot be estimated, with the reason.
    data_tests:
      - grain:
          arguments:
            columns: [name, version]
  - name: norm_versions
    description: >-
      One row for each version of a scale's SD and alpha, which reliable change rests on.
    data_tests:
      - grain:
          arguments:
            columns: [name, version]
  - name: theta_limits
    description: >-
      One row for each score at which a band or a cutoff starts, with the theta whose expected score
      that is.
    data_tests:
      - grain:
          arguments:
            columns: [instrument, scale, score]
  - name: trait_estimates
    description: >-
      One row for each calibrated scale of a pending assessment, with its EAP theta.
    data_tests:
      - grain:
          arguments:
            columns: [assessment_id, scale_position]
  - name: linked_estimates
    description: >-
      One row for each link, pending sitting and source of theta.
    data_tests:
      - grain:
          arguments:
            columns: [name, source, assessment_id]
  - name: pre_post_fits
    description: >-
      One row for each term of a mixed model of change, on scores or on theta.
    data_tests:
      - grain:
          arguments:
            columns: [level, service, instrument, scale, metric, occasion, term, arm]
  - name: shift_tests
    description: >-
      One row for each item of a calibration and each end of treatment, with the test of whether it
      works alike there and at baseline.
    data_tests:
      - grain:
          arguments:
            columns: [name, item, contrast]
  - name: latent_fits
    description: >-
      One row for each term of a model of change in the trait itself.
    data_tests:
      - grain:
          arguments:
            columns: [level, service, instrument, scale, metric, occasion, term, arm]
  - name: dif_tests
    description: >-
      One row for each test of whether an item works differently in some group.
    data_tests:
      - grain:
          arguments:
            columns: [name, attribute, item, method, contrast]
  - name: person_measures
    description: >-
      One row for each baseline and scale in a Rasch analysis, with its measure and fit.
    data_tests:
      - grain:
          arguments:
            columns: [assessment_id, scale]
  - name: service_estimates
    description: >-
      One row for each scale, period and service, with its adjusted change and its place in the
      funnel.
    data_tests:
      - grain:
          arguments:
            columns: [instrument, scale, period, service]
  - name: progress_versions
    description: >-
      One row for each version of a model of expected progress, and for each that cannot be made.
  - name: validation_fits
    description: >-
      One row for each instrument in use, with a list of rows for each model that reads it.
    data_tests:
      - grain:
          arguments:
            columns: [instrument]
