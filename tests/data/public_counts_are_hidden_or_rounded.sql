{%- set counts = [
    'n_started', 'n_paired', 'n_cases', 'n_improved', 'n_deteriorated',
    'n_recovered', 'n_reliably_recovered',
] -%}

with

exact as (select * from {{ ref('service_outcomes') }}),

shown as (select * from {{ ref('service_outcomes_public') }})

select exact.instrument
from exact
inner join shown
    on
        exact.instrument = shown.instrument
        and exact.scale = shown.scale
        and exact.period = shown.period
        and exact.service is not distinct from shown.service
where
    {% for n in counts %}
        {{ 'or' if not loop.first }} shown.{{ n }} % 5 != 0
        or (
            shown.{{ n }} is not null
            and exact.{{ n }} between 1 and {{ min_cell() }} - 1
        )
    {% endfor %}
