{# Gives what the marts show as the episode of an assessment, even of one that is in none. #}
{% macro episode_label(placement, episode) -%}
case {{ placement }} when 'outside' then '(none)' when 'unclear' then '(unclear)' else {{ episode }} end
{%- endmacro %}

{# Joins a row of int_record_keepers to the episodes that it speaks for. #}
{% macro keeps_records_of(keepers, service, is_dated) -%}
{{ keepers }}.service is not distinct from {{ service }}
and {{ keepers }}.covers = case
    when {{ service }} is not null then 'service' when {{ is_dated }} then 'dated' else 'undated'
end
{%- endmacro %}

{# Tests whether a problem is a listed one. F43.1 matches f431, F43.10 and "F43.1 PTSD". #}
{% macro is_problem(given, listed) -%}
{%- set bare = "regexp_replace(upper(@), '[ ._-]', '', 'g')" -%}
starts_with({{ bare | replace('@', given) }}, {{ bare | replace('@', listed) }})
{%- endmacro %}

{# Gives a reason for ending without its case and spacing, so that "Dropped out" is dropped_out. #}
{% macro reason_key(reason) -%}
regexp_replace(lower({{ reason }}), '[ _-]', '', 'g')
{%- endmacro %}

{# Over rows of later occasions, gives the number of the one that ends treatment. That is the one
   that effects.headline names, or else the first with a name such as post or discharge. #}
{% macro occasion_that_ends_treatment() -%}
coalesce(
    min(case when lower(occasion) = lower(headline) then occasion_number end),
    min(case
        when headline is distinct from 'last'
            and regexp_matches(lower(occasion), '^(post|end|eot|discharge|exit|final)')
            then occasion_number
    end)
)
{%- endmacro %}

{# Gives each standard that is kept to some services, with the list of them in lower case. #}
{% macro standard_services() -%}
select standard, array_agg(lower(service)) as services
from {{ source('inputs', 'standard_services') }}
group by standard
{%- endmacro %}

{# Tests a service against `scope`, which is a row of standard_services() or else null. #}
{% macro is_within(scope, service) -%}
coalesce(list_contains({{ scope }}.services, lower({{ service }})), {{ scope }}.standard is null)
{%- endmacro %}

{% macro is_early_enough_for_baseline(day, started_on) -%}
date_diff('day', {{ started_on }}, {{ day }}) <= 30
{%- endmacro %}

{# Lists the kinds of indicator that a standard's measures give. #}
{% macro kinds_of_measures() -%}
('recovery', 'reliable_recovery', 'improvement')
{%- endmacro %}

{# Lists what indicator_rates and its public form repeat of an indicator's declaration. #}
{% macro indicator_facts(prefix='') -%}
{%- for name in [
    'target', 'benchmark', 'benchmark_low', 'benchmark_high', 'benchmark_source', 'name',
    'standard_name', 'standard_note', 'position', 'kind', 'judges_scores', 'missing_is_not_met',
    'is_by_start', 'definition',
] %}{{ prefix }}{{ name }}{{ ', ' if not loop.last }}{% endfor %}
{%- endmacro %}

{# Tests whether a score in int_indicator_facts fails any part of its rule. `when` is empty for the
   score that is judged, and earlier_ for the last one before it. #}
{% macro falls_short(when='') -%}
coalesce(
    {{ when }}score < at_least
    or {{ when }}score > at_most
    or {{ when }}gain < improved_by
    or (improved_percent is not null and {{ when }}gain <= 0)
    or round(100 * {{ when }}gain - improved_percent * abs(baseline_score), 6) < 0
    or (reliably_improved and {{ when }}gain < {{ when }}reliable_change),
    false
)
{%- endmacro %}

{# Gives the number that an attribute's value is, or null if it is none. #}
{% macro number_in(text) -%}
case when regexp_matches({{ text }}, '^-?[0-9]{1,18}([.][0-9]+)?$') then cast({{ text }} as double) end
{%- endmacro %}
