{# Gives a rate as it may be published.
   From 200 people on, the rounded counts give a rate to within 2.5 points, and it tells no more
   than they do. From 20 on, the exact rate is rounded to 5 points, where `is_safe`. #}
{% macro public_rate(n, total, exact_n, exact_total, is_safe='true') -%}
case
    when {{ total }} >= 200 or ({{ n }} = 0 and {{ total }} > 0) then 1e0 * {{ n }} / {{ total }}
    when {{ total }} >= 20 and {{ n }} is not null and {{ is_safe }}
        then {{ twentieths(exact_n, exact_total) }} / 20e0
end
{%- endmacro %}

{% macro twentieths(n, total) -%}
floor((40e0 * ({{ n }}) + ({{ total }})) / nullif(2e0 * ({{ total }}), 0))
{%- endmacro %}

{# Gives a public rate with Wilson's interval, widened for the rounding, as three columns. #}
{% macro with_public_interval(name, total) -%}
{%- set n = '(' ~ name ~ ' * ' ~ total ~ ')' -%}
{%- set blur -%}
case
    when {{ name }} = 0 then 0
    when {{ total }} >= 200 then 2.77e0 * sqrt(1 + {{ name }} * {{ name }}) / {{ total }}
    else 0.0283e0
end
{%- endset -%}
{{ name }},
{%- for end, side, bound in [('low', '-', 'greatest(0'), ('high', '+', 'least(1')] %}
case when {{ name }} is not null then {{ bound }}, {{ name }} {{ side }} sqrt(
    power({{ wilson(n, total, side) }} - {{ name }}, 2) + power({{ blur }}, 2)
)) end as {{ name }}_{{ end }}{{ ',' if loop.first }}
{%- endfor %}
{%- endmacro %}
