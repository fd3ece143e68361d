{%- set weight = 'coalesce(intake.weight, 1)' %}
{%- set is_settled = "results.status != 'pending'" -%}

with

starts as (
    select
        coalesce(service, '(no service)') as service,
        {{ month_of('started_on') }} as month,
        count(*) as n
    from {{ ref('episodes') }}
    where started_on is not null
    group by coalesce(service, '(no service)'), {{ month_of('started_on') }}
),

-- With these weights, a month's leavers are as they would be if as many started every month.
intake as (
    select
        *,
        avg(n) over (partition by service) / n as weight
    from starts
),

cells as (
    select
        results.outcome,
        results.unit,
        results.better_is,
        results.service,
        {{ month_of('results.date') }} as month,
        {%- for name, is_in, amount in [
            ('steady', 'results.value is not null', 'results.value'),
            ('steady_paired', is_settled, 'case when results.is_followed then 1 else 0 end'),
        ] %}
            sum(case when {{ is_in }} then {{ weight }} end) as {{ name }}_weight,
            sum(case when {{ is_in }} then power({{ weight }}, 2) end) as {{ name }}_squares,
            sum(case when {{ is_in }} then {{ weight }} * {{ amount }} end) as {{ name }}_total,
        {%- endfor %}
        {{ result_sums() }}
    from {{ ref('outcome_results') }} as results
    left join intake
        on
            coalesce(results.service, '(no service)') = intake.service
            and {{ month_of('results.started_on') }} = intake.month
    group by
        results.outcome,
        results.unit,
        results.better_is,
        results.service,
        {{ month_of('results.date') }}
)

select
    *,
    {{ quarter_of('month') }} as quarter
from cells
