{%- set marts = [] %}
{%- for node in (graph.nodes.values() if execute else []) %}
    {%- if node.resource_type == 'model' and node.fqn[:2] == ['outcomes', 'marts'] %}
        {%- set _ = marts.append(node) %}
    {%- endif %}
{%- endfor %}

with

own_marts as (select * from {{ source('inputs', 'own_marts') }}),

-- Each row comes from the `meta` in that mart's YAML.
our_marts as (
    select
        {%- for name in ['mart', 'topic', 'privacy', 'question'] %}
            cast(null as varchar) as {{ name }},
        {%- endfor %}
        false as is_main
    {%- for node in marts %}
        union all
        select
            {{ text_literal(node.alias) }} as mart,
            {%- for name in ['topic', 'privacy', 'question'] %}
                {{ text_literal(node.config.meta[name]) }} as {{ name }},
            {%- endfor %}
            {{ node.config.meta.get('is_main') is true }} as is_main
    {%- endfor %}
),

-- A workspace's model keeps its name, and publishing renames ours as this says.
marts as (
    select
        case
            when mart in (select lower(own.mart) from own_marts as own) then mart || '_builtin'
            else mart
        end as mart,
        mart as usual_name,
        topic,
        privacy,
        question,
        is_main
    from our_marts
    where mart is not null
    union all
    select
        mart,
        mart as usual_name,
        topic,
        privacy,
        question,
        is_main
    from own_marts
)

select
    mart,
    usual_name,
    topic,
    case when privacy in ('personal', 'exact', 'public') then privacy end as privacy,
    question,
    is_main,
    {{ option('schema_version') }} as schema_version
from marts
