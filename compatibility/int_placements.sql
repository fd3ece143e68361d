-- Now int_day_placements.
{{ config(materialized='view') }}

select person_id, date, {{ episode_label('placement', 'episode') }} as episode
from {{ ref('int_day_placements') }}
