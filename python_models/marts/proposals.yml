models:
  - name: proposals
    description: >-
      One row for each proposed recode, short form or list of items to drop.
    config:
      contract: {enforced: false}
      meta:
        topic: validation
        privacy: exact
        question: Would fewer categories or a short form do?
        is_typed: true
    data_tests:
      - grain:
          arguments:
            columns: [instrument, scale, kind]
    columns:
      - name: instrument
        data_type: varchar
        description: "{{ doc('instrument') }}"
      - name: scale
        data_type: varchar
        description: "{{ doc('scale') }}"
      - name: kind
        data_type: varchar
        description: >-
          recode merges response categories, short_form keeps one item of each subscale, and
          drop_items names those that are unstable, load weakly or load on two factors.
        data_tests:
          - accepted_values:
              arguments:
                values: [recode, short_form, drop_items]
      - name: message
        data_type: varchar
        description: The proposal, in words.
      - name: alpha
        data_type: double
        description: The short form's Cronbach's alpha, on the data that chose it.
      - name: r_with_full_form
        data_type: double
        description: Its correlation with the full form.
      - name: yaml
        data_type: varchar
        description: The recode key, or the whole short form, ready to paste.
      - name: status
        data_type: varchar
        description: "{{ doc('status') }}"
