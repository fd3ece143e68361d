# The dashboard of counts, which holds no row of a person. It is laid out as superset_results.yml is.
# A chart reads monthly_outcomes unless it names another mart.
- height: 22
  charts:
    - {name: Finished episodes, width: 3, params: {viz_type: big_number_total, metric: episodes, y_axis_format: ",d"}}
    - {name: Share with two scores, width: 3, params: {viz_type: big_number_total, metric: paired_rate, y_axis_format: ".0%"}}
    - {name: Recovered, width: 3, params: {viz_type: big_number_total, metric: recovery_rate, y_axis_format: ".0%"}}
    - {name: Mean change, width: 3, params: {viz_type: big_number_total, metric: mean_change, y_axis_format: "+.1f"}}
- height: 56
  charts:
    - name: Indicators, over all time
      mart: indicator_rates
      width: 7
      where: level = '{level}' and period = 'all'
      params:
        viz_type: table
        query_mode: aggregate
        groupby: [standard_name, name]
        metrics: [people, share_met, cautious, aim, others]
        show_cell_bars: false
        allow_render_html: false
    - name: Still in treatment, by days since starting
      mart: retention
      width: 5
      where: level = '{level}' and period = 'all'
      params:
        viz_type: echarts_timeseries_line
        x_axis: day
        groupby: [service]
        metrics: [staying]
        y_axis_format: ".0%"
        show_legend: true
        legendType: scroll
- height: 42
  charts:
    - name: Outcomes by month of ending
      width: 7
      params:
        viz_type: echarts_timeseries_line
        x_axis: month
        x_axis_time_format: "%b %Y"
        metrics: [recovery_rate, improvement_rate, deterioration_rate]
        y_axis_format: ".0%"
        markerEnabled: true
        show_legend: true
    - name: Episodes by month of ending
      width: 5
      params:
        viz_type: echarts_timeseries_bar
        x_axis: month
        x_axis_time_format: "%b %Y"
        metrics: [episodes]
        show_legend: false
- height: 56
  charts:
    - name: Services, not adjusted for their clients
      width: 6
      params:
        viz_type: table
        query_mode: aggregate
        groupby: [service]
        metrics: [episodes, paired_rate, recovery_rate, mean_change]
        show_cell_bars: false
        allow_render_html: false
    - name: Months that stand out
      mart: service_trends
      width: 6
      where: rule is not null and not is_repeat
      params:
        viz_type: table
        query_mode: raw
        all_columns: [month, service, level, measure, rule, signal]
        order_by_cols: ['["month", false]']
        table_timestamp_format: "%b %Y"
        allow_render_html: false
