select
    name,
    occasion,
    instrument_1,
    instrument_2,
    item_1,
    item_2,
    n_persons,
    endorsement_1,
    endorsement_2,
    concordance,
    kappa,
    status
from {{ ref('validation_results') }}
where result = 'link_agreement'
