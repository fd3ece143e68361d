select
    instrument,
    item,
    position,
    kind,
    label,
    is_reversed,
    lowest as lowest_response,
    highest as highest_response
from {{ ref('int_items') }}
