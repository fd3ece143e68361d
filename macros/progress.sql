{# Reads an occasion's label as a number, if it is one of 0 or more. #}
{% macro label_as_time(label) -%}
case when try_cast({{ label }} as double) between 0 and 1e9 then try_cast({{ label }} as double) end
{%- endmacro %}

{# Rescales a score to run from 0, the best that the scale allows, to 1, the worst. #}
{% macro severity(score, scales) -%}
abs({{ score }} - {{ best_score(scales) }})
/ nullif({{ scales }}.highest_score - {{ scales }}.lowest_score, 0)
{%- endmacro %}

{% macro best_score(scales) -%}
case
    when {{ scales }}.higher_is = 'worse' then {{ scales }}.lowest_score
    else {{ scales }}.highest_score
end
{%- endmacro %}

{# Selects each score of `scores`, with what was known at that session and nothing later. #}
{% macro paths_of(scores) -%}
select
    own.*,
    1 + own.occasion_number - first_value(own.occasion_number) over so_far as step,
    own.is_placed_by_date or first_value(own.occasion_number) over so_far = 1 as has_baseline,
    first_value(own.severity) over so_far as x_first,
    sqrt(own.severity) as x_root_latest,
    sqrt(greatest(avg(own.severity) over last_three, 0)) as x_root_recent,
    case
        when own.is_placed_by_date
            then ln(1 + coalesce(date_diff('day', first_value(own.date) over so_far, own.date), 0) / 7e0) / 5
        else 0
    end as x_log_weeks
from (
    select
        given.assessment_id,
        given.episode_id,
        given.person_id,
        given.episode,
        given.service,
        given.occasion_number,
        given.date,
        given.is_placed_by_date,
        given.score,
        given.meets_cutoff,
        scales.scale_id,
        {{ severity('given.score', 'scales') }} as severity
    from {{ scores }} as given
    inner join {{ ref('int_scales') }} as scales
        on given.instrument = scales.instrument and given.scale = scales.scale
    where given.counts_for_change and not given.is_follow_up and given.score is not null
        and scales.method != 'criteria'
) as own
window
    so_far as (
        partition by own.episode_id, own.scale_id order by own.occasion_number
        rows between unbounded preceding and current row
    ),
    last_three as (
        partition by own.episode_id, own.scale_id order by own.occasion_number
        rows between 2 preceding and current row
    )
{%- endmacro %}
