{%- set counts = [
    'n_open', 'n_ended', 'n_finished', 'n_not_case', 'n_eligible', 'n_paired', 'n_recovered',
    'n_reliably_recovered', 'n_improved', 'n_deteriorated', 'n_not_covered',
] -%}
{%- set of_change = ['n_reliably_recovered', 'n_improved', 'n_deteriorated'] -%}

with

standards as (select * from {{ source('inputs', 'standards') }}),

unrated as (
    select distinct standard from {{ source('inputs', 'standard_measures') }}
    where reliable_change is null
),

cells as (select * from {{ ref('int_standard_flags') }}),

rollups as (
    {{ rollups_of('cells') }}
),

sums as (
    select
        cells.standard,
        rollups.level,
        rollups.service,
        {%- for name in counts %}
            sum(cells.{{ name }}) as {{ name }},
        {%- endfor %}
        rollups.period
    from cells
    inner join rollups on {{ counts_towards('cells', 'rollups') }}
    group by cells.standard, rollups.level, rollups.service, rollups.period
),

-- A standard with nothing to count still has its row, to say so.
totals as (
    select
        standards.standard,
        standards.name,
        coalesce(sums.level, 'overall') as level,
        sums.service,
        coalesce(sums.period, 'all') as period,
        {%- for name in counts %}
            {%- if name in of_change %}
                case when unrated.standard is null then coalesce(sums.{{ name }}, 0) end
            {%- else %}
                coalesce(sums.{{ name }}, 0)
            {%- endif %} as {{ name }},
        {%- endfor %}
        unrated.standard is null as is_rated
    from standards
    left join sums on standards.standard = sums.standard
    left join unrated on standards.standard = unrated.standard
)

select
    standard,
    name,
    level,
    service,
    period,
    {{ counts | join(', ') }},
    {{ rate('paired_rate', 'n_paired', 'n_finished') }},
    {{ rate('recovery_rate', 'n_recovered', 'n_eligible') }},
    {{ rate('reliable_recovery_rate', 'n_reliably_recovered', 'n_eligible') }},
    {{ rate('improvement_rate', 'n_improved', 'n_finished') }},
    {{ rate('deterioration_rate', 'n_deteriorated', 'n_finished') }},
    {{ period_columns() }},
    {{ status_columns([
        ('n_ended = 0', 'no_ends', "'no episode has an end date that the standard accepts'"),
        ('n_finished = 0', 'none_finished', "'no episode has finished yet'"),
        ('n_eligible = 0', 'no_cases', "'nobody was a case at first'"),
        ('n_not_covered > 0', 'not_covered',
            "'some problems have a measure of their own that is not covered here'"),
        ('not is_rated', 'no_threshold', "'no threshold for reliable change'"),
    ]) }}
from totals
