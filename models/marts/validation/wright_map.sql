select
    instrument,
    scale,
    kind,
    item,
    measure,
    n_persons
from {{ ref('validation_results') }}
where result = 'wright_map'
