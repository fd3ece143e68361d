with

-- Forms that are alike are counted first, so that what follows does not grow with the people.
last_forms as (
    select
        forms.instrument,
        forms.service,
        forms.is_straight_lined,
        forms.is_repeated,
        forms.is_nearly_repeated,
        case instruments.higher_is when 'worse' then 1 else -1 end * forms.share_of_points
            as severity,
        count(*) as n
    from {{ ref('int_checked_forms') }} as forms
    inner join {{ ref('stg_instruments') }} as instruments
        on forms.instrument = instruments.instrument
    where forms.is_last
    group by
        forms.instrument, forms.service, forms.is_straight_lined, forms.is_repeated,
        forms.is_nearly_repeated, forms.share_of_points, instruments.higher_is
),

-- Well people give rows of zeros, and a service with many of them also has many nearly well.
ranked as (
    select
        *,
        not is_straight_lined
        and 4 * sum(n) over (partition by instrument, is_straight_lined order by severity desc)
        > 3 * sum(n) over (partition by instrument, is_straight_lined) as is_among_best_quarter
    from last_forms
),

counts as (
    {%- for issue, odd, alike in [
        ('straight_lined_forms', 'is_straight_lined', 'is_among_best_quarter'),
        ('repeated_forms', 'is_repeated', 'is_nearly_repeated'),
    ] %}
        select
            instrument,
            service,
            '{{ issue }}' as issue,
            sum(n) as n_forms,
            sum(case when {{ odd }} then n else 0 end) as n_odd,
            sum(case when {{ alike }} then n else 0 end) as n_alike
        from ranked
        group by instrument, service
        {{ 'union all' if not loop.last }}
    {%- endfor %}
),

beside_others as (
    select
        *,
        sum(n_forms) over (partition by instrument, issue) - n_forms as others_n_forms,
        sum(n_odd) over (partition by instrument, issue) - n_odd as others_n_odd,
        sum(n_alike) over (partition by instrument, issue) - n_alike as others_n_alike
    from counts
),

-- A service is expected to have as many odd forms for each alike one as the others have.
expected as (
    select
        *,
        (n_alike + 0.5e0) * (others_n_odd + 0.5e0) / (others_n_alike + 0.5e0) as n_expected,
        sqrt(
            1 / (n_odd + 0.5e0) + 1 / (n_alike + 0.5e0)
            + 1 / (others_n_odd + 0.5e0) + 1 / (others_n_alike + 0.5e0)
        ) as log_ratio_se
    from beside_others
)

-- The excess must be large, beyond chance at 1%, and a tenth of the service's last forms.
select
    instrument,
    service,
    issue,
    n_forms,
    n_odd,
    n_expected,
    others_n_forms >= 30
    and n_odd - n_expected >= greatest(5, 0.1 * n_forms)
    and ln((n_odd + 0.5e0) / n_expected) > greatest(ln(2.5), ln(1.25) + 2.33 * log_ratio_se)
        as is_excessive
from expected
