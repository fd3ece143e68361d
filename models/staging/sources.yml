sources:
  - name: store
    description: The loads, as the readers stored them. One folder of Parquet files for each.
    meta:
      # Without union_by_name, DuckDB guesses a table's size from its first file, which may be empty.
      # It then holds the larger side of each join in memory.
      external_location: >-
        read_parquet('{{ env_var('OUTCOMES_WORKSPACE', 'target/sample') }}/store/loads/*/{name}.parquet',
        union_by_name = true)
    tables:
      - name: visits
        description: The usable rows of a file that share a person, episode, occasion and date.
      - name: assessments
        description: One instrument at one visit, with its responses as a list.
      - name: supplied
        description: A score that a file gave for one scale of an assessment.
      - name: episodes
        description: What a row says of its episode, such as its referral, its end or its problem.
      - name: layout
        description: Each item's slot in a load's lists of responses.
      - name: attributes
        description: One attribute at one visit.
      - name: rejected
        description: A row set aside, with the reason.

  - name: inputs
    description: The workspace's settings and state as tables, written before each build.
    meta:
      external_location: >-
        read_parquet('{{ env_var('OUTCOMES_WORKSPACE', 'target/sample') }}/build/inputs/{name}.parquet')
    tables:
      - name: options
        description: One row of the settings that have one value, and the last load already built.
      - name: occasions
        description: Each stored label, with its occasion and that occasion's number.
      - name: calibration_plans
        description: Each scale or link that can be calibrated, with what the settings ask of it.
      - name: given_parameters
        description: Each item parameter that is published, or that a user's file gives.
      - name: validations
        description: Each instrument under `validation` in the settings, with its analyses.
      - name: link_members
        description: Each scale of a link, in order.
      - name: joint_members
        description: Each scale of a set of joint measures.
      - name: standards
        description: Each chosen standard, with what it takes for a finished episode.
      - name: standard_measures
        description: Each scale that may serve as a standard's measure, with its thresholds.
      - name: standard_problems
        description: Each problem that calls for a scale, or with no measure, that is not covered.
      - name: standard_services
        description: Each service that a standard is kept to, where the settings name any.
      - name: endings
        description: Each reason that the settings list under an ending, and each ending's own name.
      - name: reviews
        description: Each review of the settings, or of a chosen standard, with its window.
      - name: indicators
        description: Each indicator of a chosen standard, with its rule, target and benchmark.
      - name: indicator_groups
        description: Each value or range of an attribute, or each problem, that an indicator is kept to.
      - name: last_treatment_ends
        description: In an incremental build, int_treatment_ends as the last build left it.
      - name: trend_restarts
        description: Each date from which control limits start afresh, for one service or for all.
      - name: case_mix
        description: Each attribute that services are adjusted for.
      - name: groupings
        description: Each attribute or field whose groups are compared.
      - name: attribute_columns
        description: Each column that an attribute, or its bands, adds to outcome_results.
      - name: attribute_bands
        description: Each band of an attribute, with its name and its limits.
      - name: staff_attributes
        description: Each attribute whose name or header is that of a member of staff.
      - name: initiatives
        description: Each initiative, with its date and its services in lower case.
      - name: reference_sds
        description: Each scale that the settings give an SD from outside.
      - name: loads
        description: Each file that was loaded, with the load whose rows its own are stored among.
      - name: load_warnings
        description: Each source that is stale, and each load that the settings have outrun.
      - name: seen_open
        description: Each episode that an earlier load showed as open, with the last day that it did.
      - name: last_clock
        description: In an incremental build, int_clock as the last build left it.
      - name: last_record_keepers
        description: In an incremental build, int_record_keepers as the last build left it.
      - name: runs
        description: Each recent run.
      - name: own_marts
        description: Each mart that a model of the workspace makes, with the `meta` of its YAML.
      - name: frozen_calibrations
        description: Each version of a calibration in the store, with its parameters and tests.
      - name: saved_returns
        description: Each saved return, with its last load and how its settings have changed since.
      - name: saved_figures
        description: Each figure of a saved return, as it was sent.
      - name: saved_episodes
        description: How each episode counted in a saved return, unless its person is forgotten.
      - name: frozen_norms
        description: Each version of a scale's norms in the store.
      - name: frozen_progress
        description: Each version of a model of expected progress in the store.
      - name: user_instruments
        description: The workspace's own rows for stg_instruments.
      - name: user_items
        description: The workspace's own rows for stg_items.
      - name: user_choices
        description: The workspace's own rows for stg_choices.
      - name: user_derivations
        description: The workspace's own rows for stg_derivations.
      - name: user_skips
        description: The workspace's own rows for stg_skips.
      - name: user_scales
        description: The workspace's own rows for stg_scales.
      - name: user_scale_members
        description: The workspace's own rows for stg_scale_members.
      - name: user_bands
        description: The workspace's own rows for stg_bands.
      - name: user_invalid_profiles
        description: The workspace's own rows for stg_invalid_profiles.
      - name: user_lookups
        description: The workspace's own rows for stg_lookups.
      - name: user_cutoffs
        description: The workspace's own rows for stg_cutoffs.
