-- Now int_episode_services.
{{ config(materialized='view') }}

select
    episode_id, person_id, {{ episode_label('placement', 'episode') }} as episode, is_declared,
    arm, first_service, last_service, service
from {{ ref('int_episode_services') }}
