with

issues as (
    {%- for family in [
        ref('int_load_issues'), ref('int_identifier_issues'), ref('int_date_issues'),
        ref('int_episode_issues'), ref('int_answer_issues'), ref('int_score_issues'),
        ref('int_scale_issues'), ref('int_measurement_issues'), ref('int_form_issues'),
        ref('int_indicator_issues'),
    ] %}
        select * from {{ family }}
        {{ 'union all' if not loop.last }}
    {%- endfor %}
)

select
    issues.issue,
    issues.instrument,
    issues.item,
    issues.n,
    issues.n_of,
    issues.example,
    kinds.advice
from issues
left join {{ ref('issue_advice') }} as kinds on issues.issue = kinds.issue
where issues.n > 0
