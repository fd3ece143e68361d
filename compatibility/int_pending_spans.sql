-- Now int_episode_spans.
{{ config(materialized='view') }}

select * from {{ ref('int_episode_spans') }}
