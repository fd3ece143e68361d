select
    forms.episode_id,
    forms.person_id,
    forms.service,
    forms.instrument,
    forms.is_straight_lined,
    coalesce(forms.is_repeated, false) as is_repeated,
    counts.is_excessive as is_suspect
from {{ ref('int_checked_forms') }} as forms
inner join {{ ref('int_form_counts') }} as counts
    on
        forms.instrument = counts.instrument
        and forms.service is not distinct from counts.service
        and counts.issue
        = case when forms.is_repeated then 'repeated_forms' else 'straight_lined_forms' end
where forms.is_last and (forms.is_straight_lined or forms.is_repeated)
