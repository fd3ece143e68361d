sources:
  - name: store
    description: The loads, as the readers stored them. One folder of Parquet files for each.
    meta:
      external_location: >-
        read_parquet('{{ env_var('OUTCOMES_WORKSPACE', '.') }}/store/loads/*/{name}.parquet')
    tables:
      - name: visits
        description: The usable rows of a file that share a person, episode, occasion and date.
      - name: assessments
        description: One instrument at one visit, with its responses as a list.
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
        read_parquet('{{ env_var('OUTCOMES_WORKSPACE', '.') }}/build/inputs/{name}.parquet')
    tables:
      - name: options
        description: One row of the settings that SQL needs, and the last load already built.
      - name: context
        description: One row holding the settings and instruments as JSON, for the Python models.
      - name: occasions
        description: Each stored label, with its occasion and that occasion's number.
      - name: link_members
      - name: joint_members
      - name: case_mix
      - name: loads
      - name: runs
      - name: frozen_calibrations
      - name: frozen_norms
      - name: earlier_validation
        description: The costly statistics of the last build, used again if their data are the same.
      - name: user_instruments
      - name: user_items
      - name: user_choices
      - name: user_derivations
      - name: user_skips
      - name: user_scales
      - name: user_scale_members
      - name: user_bands
      - name: user_invalid_profiles
