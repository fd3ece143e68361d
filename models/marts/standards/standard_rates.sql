{%- set counts = [
    'n_open', 'n_ended', 'n_finished', 'n_not_case', 'n_eligible', 'n_paired', 'n_recovered',
    'n_reliably_recovered', 'n_improved', 'n_deteriorated', 'n_not_covered',
] -%}
{%- set of_change = ['n_reliably_recovered', 'n_improved', 'n_deteriorated'] -%}
{%- set of_results = [
    ('n_eligible', 'recovery', 'n'),
    ('n_recovered', 'recovery', 'total'),
    ('n_reliably_recovered', 'reliable_recovery', 'total'),
    ('n_improved', 'improvement', 'total'),
] -%}

with

standards as (select * from {{ source('inputs', 'standards') }}),

-- These count the courses, and say how many got far enough to have a result.
courses as (
    select
        standard,
        service,
        {%- for name, condition in {
            'n_open': "status = 'open'",
            'n_ended': "status in ('finished', 'too_few_sessions', 'unpaired')",
            'n_finished': 'is_finished',
            'n_not_case': 'is_finished and not was_case',
            'n_paired': 'is_finished and is_paired',
            'n_deteriorated': "reliable_change = 'deteriorated'",
            'n_not_covered': 'is_finished and not is_covered',
        }.items() %}
            count(case when {{ condition }} then 1 end) as {{ name }},
        {%- endfor %}
        quarter
    from {{ ref('standard_outcomes') }}
    where status != 'no_end_recorded'
    group by standard, service, quarter
),

results as (
    select
        indicators.standard,
        cells.service,
        {%- for name, kind, amount in of_results %}
            cast(
                sum(case when indicators.kind = '{{ kind }}' then cells.{{ amount }} end) as bigint
            ) as {{ name }},
        {%- endfor %}
        cells.quarter
    from {{ ref('int_result_cells') }} as cells
    inner join {{ source('inputs', 'indicators') }} as indicators
        on cells.outcome = indicators.outcome
    group by indicators.standard, cells.service, cells.quarter
),

cells as (
    select
        {%- for name, kind, amount in of_results %}
            results.{{ name }},
        {%- endfor %}
        courses.*
    from courses
    left join results
        on
            courses.standard = results.standard
            and courses.service is not distinct from results.service
            and courses.quarter is not distinct from results.quarter
),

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
                case when standards.is_rated then coalesce(sums.{{ name }}, 0) end
            {%- else %}
                coalesce(sums.{{ name }}, 0)
            {%- endif %} as {{ name }},
        {%- endfor %}
        standards.is_rated
    from standards
    left join sums on standards.standard = sums.standard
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
