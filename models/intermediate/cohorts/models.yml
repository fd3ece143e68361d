models:
  - name: int_baselines
    description: >-
      One row for each episode and scale with a baseline, on each clock that some review uses. A
      clock runs from the start, or from the first score on the worse side of the cutoff.
  - name: int_review_scores
    description: >-
      One row for each baseline and review, with the window and the score that stands for it.
  - name: int_retention_times
    description: >-
      The episodes that started, counted by service, quarter of starting, days in treatment and
      ending. An open one has no ending.
  - name: int_indicator_scores
    description: >-
      One row for each indicator of a score and each episode with a baseline, with the score to
      judge.
  - name: int_indicator_members
    description: >-
      One row for each indicator with a `where`, and each episode that has all that it asks for.
  - name: int_indicator_facts
    description: >-
      One row for each indicator with a rule of its own and each episode, with all that a result
      needs.
  - name: int_verdicts_by_rule
    description: >-
      The result of each row of int_indicator_facts, and the date that gives its period.
  - name: int_verdicts_by_measures
    description: >-
      The same results for the three indicators that a standard's measures give.
  - name: int_return_changes
    description: >-
      One row for the episodes that counted alike in a saved indicator and count alike today, with
      the service and quarter of each time, and what would explain a difference.
