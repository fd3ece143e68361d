models:
  - name: person_fit
    description: >-
      One row for each baseline assessment and validated scale: its Rasch measure and fit.
      Person-level.
    config:
      meta:
        topic: validation
        privacy: personal
        question: Whose answers do not fit the Rasch model?
    data_tests:
      - grain:
          arguments:
            columns: [assessment_id, scale]
    columns:
      - name: assessment_id
        data_type: bigint
        description: "{{ doc('assessment_id') }}"
        data_tests:
          - relationships:
              arguments: {to: ref('assessments'), field: assessment_id}
      - name: person_id
        data_type: varchar
        description: "{{ doc('person_id') }}"
      - name: episode
        data_type: varchar
        description: "{{ doc('episode') }}"
      - name: instrument
        data_type: varchar
        description: "{{ doc('instrument') }}"
      - name: scale
        data_type: varchar
        description: "{{ doc('scale') }}"
      - name: measure
        data_type: double
        description: The person's level on the Rasch scale, in logits, by maximum likelihood.
      - name: se
        data_type: double
        description: The measure's standard error.
      - name: infit
        data_type: double
        description: "{{ doc('infit') }}"
      - name: outfit
        data_type: double
        description: "{{ doc('outfit') }}"
      - name: infit_z
        data_type: double
        description: The infit as a z score. Beyond 2 either way, the answers depart from the model.
      - name: outfit_z
        data_type: double
        description: >-
          The outfit as a z score. Beyond 2 either way, the answers depart from the model.
      - name: status
        data_type: varchar
        description: "{{ doc('status') }}"
      - name: centred_measure
        data_type: double
        description: "{{ doc('centred_measure') }}"
      - name: service
        data_type: varchar
        description: "{{ doc('service') }}"
