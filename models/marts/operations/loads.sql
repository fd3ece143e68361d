select
    load_id,
    file,
    sha256,
    cast(loaded_at as timestamp) as loaded_at,
    n_rows,
    n_assessments,
    n_rejected,
    is_withdrawn,
    notes
from {{ source('inputs', 'loads') }}
