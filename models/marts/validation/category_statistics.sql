select
    instrument,
    scale,
    category,
    points,
    n_answers,
    measure as average_measure,
    infit,
    outfit,
    threshold,
    status
from {{ ref('validation_results') }}
where result = 'category_statistics'
