select
    instrument,
    scale,
    kind,
    item,
    {{ rounded('measure', 2) }} as measure,
    {{ nearest_five('n_persons') }} as n_persons
from {{ ref('wright_map') }}
where kind = 'item' or {{ is_shown('n_persons') }}
