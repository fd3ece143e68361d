models:
  - name: int_patterns
    description: >-
      One row for each valid assessment, with its codes and its person's hash.
  - name: int_sample
    description: >-
      One row for each assessment of the bounded sample of persons.
  - name: int_sample_scores
    description: >-
      One row for each score in the sample.
  - name: int_sample_attributes
    description: >-
      One row for each attribute of a sampled episode.
