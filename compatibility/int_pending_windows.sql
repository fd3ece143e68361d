-- Now int_episode_windows.
{{ config(materialized='view') }}

select * from {{ ref('int_episode_windows') }}
