version: 2

models:
  - name: outcomes__answers_given
    description: The host's model that `outcomes_answers` names.
  - name: outcomes__episodes_given
    description: The host's model that `outcomes_episodes` names, or no rows if it names none.
  - name: outcomes__settings
    description: >-
      One row of the package's variables, for the Python model to read. With --empty or --sample it
      has none.
  - name: outcomes__refresh
    description: >-
      One row that says how the workspace's refresh ended. Building it hands the records over as
      snapshots, so a client who is deleted upstream leaves the marts too.
    columns:
      - name: status
        description: >-
          published, unchanged if there was nothing new, or skipped with --empty or --sample.
      - name: problems
        description: What the refresh left out, such as a bad file in the workspace's inbox.
      - name: warnings
        description: What else the refresh had to say.
