-- Now int_episode_details.
{{ config(materialized='view') }}

select * from {{ ref('int_episode_details') }}
