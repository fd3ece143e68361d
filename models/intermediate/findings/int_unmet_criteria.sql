{{ config(materialized='view') }}

with

criteria as (select * from {{ ref('finding_criteria') }}),

scales as (select * from {{ ref('int_scales') }}),

models as (
    select
        *,
        bool_or(analysis = 'cfa' and estimate != 0) over (partition by instrument) as has_cfa
    from {{ ref('factor_fit') }}
),

statistics as (
    select
        'scale' as subject,
        'Scale ' || scale as called,
        instrument,
        scale,
        cast(null as varchar) as item,
        statistic,
        estimate,
        n_persons
    from {{ ref('scale_statistics') }}
    union all
    select
        'item' as subject,
        {{ item_name('instrument', 'item') }} as called,
        instrument,
        scale,
        item,
        statistic,
        estimate,
        n_persons
    from {{ ref('item_statistics') }}
    union all
    select
        'model' as subject,
        case analysis
            when 'efa' then 'The exploratory model'
            when 'cfa' then 'The model of the subscales'
            else 'The one-factor model'
        end as called,
        instrument,
        cast(null as varchar) as scale,
        cast(null as varchar) as item,
        statistic,
        estimate,
        n_persons
    from models
    -- One factor is only a yardstick where the subscales have a model.
    where analysis in ('efa', 'cfa') or (analysis = 'one_factor' and not coalesce(has_cfa, false))
),

unmet as (
    select
        statistics.*,
        criteria.topic,
        criteria.wording,
        case when statistics.estimate < criteria.low then criteria.low else criteria.high end
            as threshold,
        case
            when criteria.high is null then 'at least ' || {{ plain('criteria.low') }}
            when criteria.low is null then 'at most ' || {{ plain('criteria.high') }}
            else {{ plain('criteria.low') }} || ' to ' || {{ plain('criteria.high') }}
        end as expected
    from statistics
    inner join criteria
        on statistics.subject = criteria.subject and statistics.statistic = criteria.statistic
    left join scales
        on statistics.instrument = scales.instrument and statistics.scale = scales.scale
    where
        statistics.n_persons >= 30
        and (statistics.estimate < criteria.low or statistics.estimate > criteria.high)
        -- A yes or no has everyone at one end or the other.
        and not (criteria.topic = 'range' and scales.method = 'criteria')
)

select
    *,
    -- Enough to differ from the threshold.
    case
        when abs(estimate) >= 1 and round(estimate, 1) != threshold then 1
        {%- for decimals in range(2, 6) %}
            when round(estimate, {{ decimals }}) != threshold then {{ decimals }}
        {%- endfor %}
        else 6
    end as decimals
from unmet
