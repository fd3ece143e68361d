models:
  - name: loads
    description: >-
      One row for each file that was loaded.
    config:
      meta:
        topic: operations
        privacy: exact
        question: Which files were loaded?
    data_tests:
      - grain:
          arguments:
            columns: [load_id]
    columns:
      - name: load_id
        data_type: bigint
        description: "{{ doc('load_id') }}"
      - name: file
        data_type: varchar
        description: "{{ doc('file') }}"
      - name: sha256
        data_type: varchar
        description: A fingerprint of the file's contents, by which a repeat is known.
      - name: loaded_at
        data_type: timestamp
        description: When it was loaded, in UTC.
      - name: n_rows
        data_type: bigint
        description: Its rows, without the header and blank ones.
      - name: n_assessments
        data_type: bigint
        description: The assessments that they held.
      - name: n_rejected
        data_type: bigint
        description: The rows set aside.
      - name: is_withdrawn
        data_type: boolean
        description: True if it was taken out of the marts.
      - name: notes
        data_type: varchar
        description: What the reader remarked on.
      - name: series
        data_type: varchar
        description: The pattern or source that it was a snapshot of. Null for a plain file.
      - name: is_replaced
        data_type: boolean
        description: >-
          True if a later snapshot stands in its place. People who have not changed since still name
          it.
