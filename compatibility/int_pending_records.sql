-- Now int_episode_records.
{{ config(materialized='view') }}

select * from {{ ref('int_episode_records') }}
