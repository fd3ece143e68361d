-- Now score_doubts.
{{ config(materialized='view') }}

select
    changes.*,
    coalesce(doubts.is_switched, false) as is_switched,
    coalesce(doubts.may_go_on, false) as may_go_on
from {{ ref('int_outcome_flags') }} as changes
left join {{ ref('score_doubts') }} as doubts using (episode_id, instrument, scale)
