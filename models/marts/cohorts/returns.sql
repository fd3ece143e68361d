{%- set causes = [
    'late_discharges', 'late_records', 'corrected_scores', 'other_corrections', 'new_since',
    'changed_settings',
] -%}

with

-- A year that now covers other months keeps its name, but is not the same figure.
saved as (
    select
        figures.*,
        saved_returns.changed_settings,
        saved_returns.last_load is not null as has_its_settings,
        cast(saved_returns.known_from as date) as known_from,
        {{ period_columns('figures.period') }},
        saved_returns.known_from is null
        and figures.period not like '%Q%' and figures.period != 'all' and coalesce(
            saved_returns.first_month != {{ option('first_month') }},
            (length(figures.period) = 4) != ({{ option('first_month') }} = 1)
        ) as is_other_year
    from {{ source('inputs', 'saved_figures') }} as figures
    inner join {{ source('inputs', 'saved_returns') }} as saved_returns
        on figures.name = saved_returns.name
),

placed as (
    select
        saved.name,
        saved.standard,
        saved.indicator,
        saved.service,
        saved.period,
        {%- for time in ['old', 'new'] %}
            coalesce(
                coalesce(saved.service, changes.{{ time }}_service) = changes.{{ time }}_service
                and saved.period in (
                    'all', changes.{{ time }}_quarter, {{ year_of('changes.' ~ time ~ '_quarter') }}
                ),
                false
            ) as is_in_{{ time }},
        {%- endfor %}
        changes.is_alike,
        changes.cause,
        changes.n
    from saved
    inner join {{ ref('int_return_changes') }} as changes
        on
            saved.name = changes.name
            and saved.standard = changes.standard
            and saved.indicator = changes.indicator
    where not saved.is_other_year
),

explained as (
    select
        name,
        standard,
        indicator,
        service,
        period,
        {%- for cause in causes %}
            sum(case
                when cause = '{{ cause }}' and (is_in_old != is_in_new or not is_alike) then n
            end) as n_{{ cause }},
        {%- endfor %}
        sum(case when is_in_old and cause != 'removed' then n end) as n_still_known
    from placed
    where is_in_old or is_in_new
    group by name, standard, indicator, service, period
),

known_between as (
    select
        saved_returns.name,
        results.outcome,
        coalesce(results.service, '(no service)') as service,
        count(results.value) as n,
        count(case when results.value = 1 then 1 end) as n_met
    from {{ source('inputs', 'saved_returns') }} as saved_returns
    inner join {{ ref('outcome_results') }} as results
        on
            results.known_on between cast(saved_returns.known_from as date)
            and cast(saved_returns.known_to as date)
    group by saved_returns.name, results.outcome, coalesce(results.service, '(no service)')
),

today as (
    select
        saved.name,
        saved.standard,
        saved.indicator,
        saved.service,
        saved.period,
        coalesce(sum(known_between.n), max(rates.n_in_rate), 0) as n,
        coalesce(sum(known_between.n_met), max(rates.n_met), 0) as n_met
    from saved
    left join {{ ref('indicator_rates') }} as rates
        on
            saved.standard = rates.standard
            and saved.indicator = rates.indicator
            and saved.period = rates.period
            and saved.service is not distinct from rates.service
    left join known_between
        on
            saved.name = known_between.name
            and saved.standard || '.' || saved.indicator = known_between.outcome
            and coalesce(saved.service, known_between.service) = known_between.service
    group by saved.name, saved.standard, saved.indicator, saved.service, saved.period
)

select
    saved.name,
    cast(saved.saved_at as timestamp) as saved_at,
    saved.standard,
    saved.indicator,
    saved.level,
    saved.service,
    saved.period,
    saved.n as saved_n,
    saved.rate as saved_rate,
    today.n,
    1e0 * today.n_met / nullif(today.n, 0) as rate,
    saved.n_met as saved_n_met,
    today.n_met,
    coalesce(saved.n, 0) != today.n or saved.n_met != today.n_met as has_moved,
    {%- for cause in causes if cause != 'changed_settings' %}
        coalesce(explained.n_{{ cause }}, 0) as n_{{ cause }},
    {%- endfor %}
    -- A forgotten person's row is gone, so those removed are found by subtraction.
    case
        when indicators.indicator is null or saved.is_other_year then 0
        else greatest(coalesce(saved.n, 0) - coalesce(explained.n_still_known, 0), 0)
    end as n_removed,
    {{ status_columns([
        ('indicators.indicator is null', 'not_chosen', "'the indicator is no longer in the settings'"),
        ('indicators.definition != saved.definition', 'redefined', "'its definition has changed'"),
        ('saved.is_other_year', 'other_years', "'years now start in another month'"),
        ('explained.n_changed_settings > 0', 'other_settings', "'the settings have changed'"),
    ]) }},
    case when saved.known_from is null then saved.period_type else 'days' end as period_type,
    coalesce(saved.known_from, saved.period_start) as period_start,
    coalesce(explained.n_changed_settings, 0) as n_changed_settings,
    saved.changed_settings,
    saved.has_its_settings
from saved
left join {{ source('inputs', 'indicators') }} as indicators
    on saved.standard = indicators.standard and saved.indicator = indicators.indicator
inner join today
    on
        saved.name = today.name
        and saved.standard = today.standard
        and saved.indicator = today.indicator
        and saved.period = today.period
        and saved.service is not distinct from today.service
left join explained
    on
        saved.name = explained.name
        and saved.standard = explained.standard
        and saved.indicator = explained.indicator
        and saved.period = explained.period
        and saved.service is not distinct from explained.service
