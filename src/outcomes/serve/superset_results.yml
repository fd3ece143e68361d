# The dashboard on outcome_results, row by row. A chart's `params` are Superset's own, and a row's
# widths add up to 12.
- height: 22
  charts:
    - {name: People, width: 3, params: {viz_type: big_number_total, metric: people, y_axis_format: ",d"}}
    - {name: Rate or mean change, width: 3, params: {viz_type: big_number_total, metric: figure, y_axis_format: ".2f"}}
    - {name: With an estimate for the missing, width: 3, params: {viz_type: big_number_total, metric: estimated, y_axis_format: ".2f"}}
    - {name: With 0 for the missing, width: 3, params: {viz_type: big_number_total, metric: cautious, y_axis_format: ".2f"}}
- height: 46
  charts:
    - name: By the quarter in which it became known
      width: 7
      params:
        viz_type: echarts_timeseries_line
        x_axis: known_on
        time_grain_sqla: P3M
        x_axis_time_format: "%b %Y"
        metrics: [figure, cautious]
        y_axis_format: ".2f"
        markerEnabled: true
        show_legend: true
    - name: Who is counted, and why
      width: 5
      params:
        viz_type: table
        query_mode: aggregate
        groupby: [name, unit, status, reason]
        metrics: [episodes]
        show_cell_bars: false
        allow_render_html: false
- height: 64
  charts:
    - name: By service, not adjusted for its clients
      width: 12
      params:
        viz_type: table
        query_mode: aggregate
        groupby: [service]
        metrics: [people, figure, estimated, cautious, missing, pending]
        show_cell_bars: false
        allow_render_html: false
