-- Now int_episode_visits.
{{ config(materialized='view') }}

select
    visits.*,
    coalesce({{ episode_label('own.placement', 'own.episode') }}, visits.episode, '1') as placed_in
from {{ ref('stg_visits') }} as visits
left join {{ ref('int_episode_visits') }} as own
    on visits.load_id = own.load_id and visits.visit = own.visit and own.is_own
