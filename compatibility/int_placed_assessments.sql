-- Now int_assessment_placements.
{{ config(materialized='view') }}

select
    assessment_id, load_id, sheet, line, person_id, date, instrument, responses, unread, has_items,
    has_supplied, is_implied, episode, names_episode, occasion, occasion_number,
    {{ episode_label('placement', 'placed_in') }} as placed_in
from {{ ref('int_assessment_placements') }}
