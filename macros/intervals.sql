{# Gives one end of Wilson's 95% interval for a share. `side` is '-' or '+'. #}
{% macro wilson(n, total, side) -%}
greatest(0, least(1, (
    {{ n }} + 1.920729410347062e0 {{ side }} 1.959963984540054e0 * sqrt(
        0.960364705173531e0 + 1e0 * {{ n }} * ({{ total }} - {{ n }}) / nullif({{ total }}, 0)
    )
) / ({{ total }} + 3.841458820694124e0)))
{#- greatest and least pass over a null, so put it back. #}
+ 0 * {{ n }} * nullif({{ total }}, 0)
{%- endmacro %}

{# Gives a share and the two ends of its interval, as three columns. #}
{% macro rate(name, n, total) -%}
1e0 * {{ n }} / nullif({{ total }}, 0) as {{ name }},
{{ wilson(n, total, '-') }} as {{ name }}_low,
{{ wilson(n, total, '+') }} as {{ name }}_high
{%- endmacro %}

{# Gives half the width of a mean's 95% interval, from n and the sums of x and x squared.
   Student's t is exact to 3 degrees of freedom, then Fisher's expansion (within 0.001). #}
{% macro margin(n, total, squares) -%}
case when {{ n }} > 1 then
    sqrt(greatest({{ squares }} - {{ total }} * {{ total }} / {{ n }}, 0) / ({{ n }} - 1) / {{ n }})
    * case {{ n }}
        when 2 then 12.706205e0
        when 3 then 4.302653e0
        when 4 then 3.182446e0
        else
            1.959964e0 + 2.372271e0 / ({{ n }} - 1) + 2.822499e0 / power({{ n }} - 1, 2)
            + 2.555850e0 / power({{ n }} - 1, 3) + 1.589534e0 / power({{ n }} - 1, 4)
    end
end
{%- endmacro %}

{# Defines the four SQL macros that give the 95% limits of avg(value). A change has no limits as a
   rate. A refresh calls this without dbt, so it may use nothing of dbt's own. #}
{% macro statements_to_define_limits() -%}
{%- for end, side in {'low': '-', 'high': '+'}.items() %}
create macro if not exists rate_{{ end }}(value) as case
    when min(value::double) >= 0 and max(value::double) <= 1
        then {{ wilson('sum(value::double)', 'count(value)', side) }}
end;
create macro if not exists mean_{{ end }}(value) as avg(value::double) {{ side }} {{ margin(
    'count(value)', 'sum(value::double)', 'sum(power(value::double, 2))'
) }};
{%- endfor %}
{%- endmacro %}
