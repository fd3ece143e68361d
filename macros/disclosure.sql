{% macro min_cell() -%}
{{ option('min_cell') }}
{%- endmacro %}

{% macro nearest_five(n) -%}
cast(5 * floor(({{ n }} + 2) / 5e0) as bigint)
{%- endmacro %}

{# Rounds a count that the nearest five would give a hidden one away by. Such a count is one of two
   neighbours, such as 22 and 23, that lie either side of a step of five but never of a step of ten. #}
{% macro coarsely(n) -%}
case when {{ n }} >= 4 * {{ min_cell() }} then cast(10 * floor(({{ n }} + 5) / 1e1) as bigint) end
{%- endmacro %}

{# These two give the least and the most that a count could be, to a reader who sees it published. #}
{% macro least_behind(n, min_cell) -%}
case
    when {{ n }} < {{ min_cell }} then least({{ n }}, 1)
    else greatest({{ nearest_five(n) }} - 2, {{ min_cell }})
end
{%- endmacro %}

{% macro most_behind(n, min_cell) -%}
case
    when {{ n }} = 0 then 0
    when {{ n }} < {{ min_cell }} then {{ min_cell }} - 1
    else {{ nearest_five(n) }} + 2
end
{%- endmacro %}

{# A breakdown shows a cell only above min_cell. A missing cell is then anything from 0 to
   min_cell, and a subtraction that forces it to either end gives no small count away. #}
{% macro is_shown(n) -%}
{{ n }} > {{ min_cell() }}
{%- endmacro %}

{# Names the row of a protected mart that a breakdown's row is part of. With no instrument, any. #}
{% macro place(instrument="''", period="'all'", service='service') -%}
coalesce({{ instrument }}, '') || '/' || {{ period }} || '/' || coalesce({{ service }}, '')
{%- endmacro %}

{# Gives a count of a breakdown as it may be published. It may be a total that a protected mart had to
   withhold, under another name, so any count of that size in that place is treated alike. #}
{% macro shown(n, place) -%}
case
    when not {{ is_shown(n) }} then null
    when {{ is_guarded('withheld', n, place) }} then {{ coarsely(n) }}
    else {{ nearest_five(n) }}
end
{%- endmacro %}

{# Tests a count against one of the two lists in int_guarded_counts. #}
{% macro is_guarded(list, n, place) -%}
coalesce(list_contains(
    (select max(guarded.{{ list }}) from {{ ref('int_guarded_counts') }} as guarded),
    {{ guard_key(n, place) }}
), false)
{%- endmacro %}

{% macro guard_key(n, place) -%}
cast(cast({{ n }} as bigint) as varchar) || '/' || {{ place }}
{%- endmacro %}

{# Tests whether the figures of a row of `relation`, or of episodes alone, may be given by period. #}
{% macro may_show_periods(relation=none) -%}
not (select bool_or(small.is_every_table) from {{ ref('int_small_tables') }} as small)
{%- if relation %} and not coalesce(list_contains(
    (select max(small.names) from {{ ref('int_small_tables') }} as small),
    {{ relation }}.instrument || '.' || split_part({{ relation }}.scale, '.', 1)
), false)
{%- endif %}
{%- endmacro %}

{# Rounds with halves going up, since the engines' own round() differ on a half. #}
{% macro rounded(x, decimals) -%}
floor(({{ x }}) * 1e{{ decimals }} + 0.5000001e0) / 1e{{ decimals }}
{%- endmacro %}

{# Gives the step that a mean of n people is published in: 1, 2 or 5 times a power of ten. It leaves
   their sum unsure by `width` or more, so that no subtraction of means gives one person's value. #}
{% macro mean_step(n, width, least) -%}
{%- set fine = 'greatest(' ~ least ~ ', 0.999999e0 * (' ~ width ~ ') / nullif(' ~ n ~ ', 0))' -%}
{%- set ten = 'power(10, floor(log10(' ~ fine ~ ')))' -%}
case
    when {{ n }} > 0 and {{ fine }} <= 1.0000001e0 * {{ ten }} then {{ ten }}
    when {{ n }} > 0 and {{ fine }} <= 2 * {{ ten }} then 2 * {{ ten }}
    when {{ n }} > 0 and {{ fine }} <= 5 * {{ ten }} then 5 * {{ ten }}
    when {{ n }} > 0 then 10 * {{ ten }}
end
{%- endmacro %}

{# Gives the `width` of mean_step for a score: a third of its range, and several whole scores. #}
{% macro score_width(scales) -%}
greatest(({{ scales }}.highest_score - {{ scales }}.lowest_score) / 3, 4)
{%- endmacro %}

{% macro in_steps(x, step='step') -%}
round({{ rounded('(' ~ x ~ ') / ' ~ step, 0) }} * {{ step }}, 6)
{%- endmacro %}

{# Gives half the width of a published mean's 95% interval, widened for the rounding. #}
{% macro margin_in_steps(margin, step='step') -%}
{{ in_steps('sqrt(power(' ~ margin ~ ', 2) + power(0.566e0 * ' ~ step ~ ', 2))', step) }}
{%- endmacro %}

{% macro stepped_interval(mean, margin, name) -%}
round({{ in_steps(mean) }} - {{ margin_in_steps(margin) }}, 6) as {{ name }}_low,
round({{ in_steps(mean) }} + {{ margin_in_steps(margin) }}, 6) as {{ name }}_high
{%- endmacro %}
