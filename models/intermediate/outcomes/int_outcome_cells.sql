select
    instrument,
    scale,
    service,
    quarter,
    {{ year_of('quarter') }} as year,
    sum(case when was_case then sum_change end) as sum_case_change,
    {%- for kind in ['switched', 'straight_lined', 'repeated', 'suspect'] %}
        count(case when is_{{ kind }} and is_counted then 1 end) as n_{{ kind }},
    {%- endfor %}
    {{ outcome_counts() }}
from {{ ref('int_outcome_doubts') }}
group by instrument, scale, service, quarter
