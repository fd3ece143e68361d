models:
  - name: trend_findings
    description: >-
      One row for each chart of service_trends, saying whether its figure has moved and stayed
      there. It is not adjusted for case mix. Exact counts.
    config:
      contract: {enforced: false}
      meta:
        topic: outcomes
        privacy: exact
        question: Is it better or worse now than it was?
        is_main: true
        is_typed: true
    data_tests:
      - grain:
          arguments:
            columns: [level, service, instrument, scale, measure]
    columns:
      - &level
        name: level
        data_type: varchar
        description: "{{ doc('level') }}"
      - &service
        name: service
        data_type: varchar
        description: "{{ doc('service_or_all') }}"
      - &instrument
        name: instrument
        data_type: varchar
        description: >-
          The instrument's id, the name of a link or of joint measures, or a standard's id.
      - &scale
        name: scale
        data_type: varchar
        description: "{{ doc('scale_of_chart') }}"
      - &measure
        name: measure
        data_type: varchar
        description: The figure that is charted, as in service_trends.
      - &direction
        name: direction
        data_type: varchar
        description: better or worse where the figure has moved and stayed there, and else none.
      - &since
        name: since
        data_type: date
        description: >-
          The first month at the new level, as nearly as the data can tell. Null where nothing was
          found.
      - &before
        name: before
        data_type: double
        description: The figure over as many as twelve judged months before that.
      - &after
        name: after
        data_type: double
        description: The figure over the judged months since.
      - &smallest_detectable
        name: smallest_detectable
        data_type: double
        description: >-
          A change of this size, up to a year ago, would be found four times in five. A smaller
          one may have been missed. For a rate, 0.1 is ten points.
      - &n_before
        name: n_before
        data_type: bigint
        description: The people behind the figure in before.
      - &n_after
        name: n_after
        data_type: bigint
        description: The people behind the figure in after.
      - &months_judged
        name: months_judged
        data_type: bigint
        description: The judged months of the chart.
      - &status
        name: status
        data_type: varchar
        description: ok, or why the chart cannot be judged.
      - &status_code
        name: status_code
        data_type: varchar
        description: >-
          The status as a code, for programs to test. It is ok, not_estimable,
          follow_up_changed, estimate_differs or intake_changed. The last three say why a movement
          is no finding.
      - &outcome
        name: outcome
        data_type: varchar
        description: "{{ doc('outcome') }}"
      - &is_repeat
        name: is_repeat
        data_type: boolean
        description: "{{ doc('is_repeat') }}"
      - &stands_out
        name: stands_out
        data_type: boolean
        description: >-
          True where the finding also holds when all the services and outcomes are allowed for.
      - &follow_up_before
        name: follow_up_before
        data_type: double
        description: The share followed up before a movement, where that share changed with it.
      - &follow_up_after
        name: follow_up_after
        data_type: double
        description: The same share since.

  - name: trend_findings_public
    description: >-
      trend_findings, with counts to the nearest five and figures in steps. The direction comes
      from the exact figures. Safe to publish.
    config:
      meta:
        topic: publishing
        privacy: public
        question: What of trend_findings may be published?
    data_tests:
      - grain:
          arguments:
            columns: [level, service, instrument, scale, measure]
    columns:
      - *level
      - *service
      - *instrument
      - *scale
      - *measure
      - *direction
      - *since
      - *before
      - *after
      - *smallest_detectable
      - *n_before
      - *n_after
      - *months_judged
      - *status
      - *status_code
      - *outcome
      - *is_repeat
      - *stands_out
      - *follow_up_before
      - *follow_up_after
