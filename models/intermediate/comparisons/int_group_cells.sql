{%- set keys = 'outcome, grouped_by, value, service, month, clinician' %}

with

cells as (
    select
        {{ keys }},
        count(*) as n_all,
        count(case when is_settled then 1 end) as n_settled,
        count(case when is_counted then 1 end) as n_started,
        count(case when is_counted and is_followed then 1 end) as n_followed,
        count(case when is_counted and is_warned then 1 end) as n_warned,
        count(case when is_counted and is_switched then 1 end) as n_switched,
        count(case when is_counted and is_suspect then 1 end) as n_suspect,
        count(y) as n
    from {{ ref('int_compared_results') }}
    group by {{ keys }}
)

-- Only an initiative's cells have a month.
select
    *,
    month is null
    or 10 * sum(n_settled) over same_month >= 9 * sum(n_all) over same_month as is_usable
from cells
window same_month as (partition by outcome, grouped_by, month)
