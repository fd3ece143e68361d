with

assessments as (select * from {{ ref('assessments') }}),

options as (select * from {{ source('inputs', 'options') }}),

lookalikes as (
    select
        min(person_id) as one,
        max(person_id) as other
    from assessments
    group by regexp_replace(lower(person_id), '[.]0+$|\b0+', '', 'g')
    having min(person_id) != max(person_id)
),

names as (
    select
        'service' as field,
        service as label
    from assessments
    union distinct
    select
        'arm' as field,
        arm as label
    from assessments
),

lookalike_names as (
    select min(label) || ' and ' || max(label) as pair
    from names
    group by field, regexp_replace(lower(label), '[ ._-]|\b0+', '', 'g')
    having count(label) > 1
),

-- As when a file is loaded, a few people who moved are not a pattern.
moves as (
    select
        min(service) as one,
        max(service) as other
    from {{ source('store', 'visits') }}
    where person_id is not null and not (select bool_or(options.has_person_ids) from options)
    group by person_id, coalesce(episode, '1')
    having min(service) != max(service)
),

joint_ends as (
    select
        members.name,
        max(changes.person_id) as person_id,
        date_diff('day', min(changes.last_date), max(changes.last_date)) as days_apart,
        min(changes.last_occasion) != max(changes.last_occasion) as is_on_other_occasions
    from {{ ref('person_change') }} as changes
    inner join {{ source('inputs', 'joint_members') }} as members
        on changes.instrument = members.instrument and changes.scale = members.scale
    where changes.is_counted and changes.change is not null
    group by members.name, changes.episode_id
    having count(*) = max(members.n_members)
    union all
    select
        standard as name,
        max(person_id) as person_id,
        date_diff('day', min(last_date), max(last_date)) as days_apart,
        false as is_on_other_occasions
    from {{ ref('standard_scores') }}
    group by standard, episode_id
    having count(last_date) = count(*)
),

stale as (
    select
        issue,
        name,
        theta_doubt as status
    from {{ ref('calibration_fits') }}
    where issue is not null and kind != 'rasch_analogue'
    union all
    select
        'norms_no_longer_fit' as issue,
        name,
        status
    from {{ ref('norm_versions') }}
    where is_stale
),

issues as (
    select
        issue,
        instrument,
        item,
        n,
        n_of,
        example
    from {{ ref('int_answer_issues') }}

    union all

    select
        issue,
        instrument,
        cast(null as varchar) as item,
        count(*) as n,
        cast(null as bigint) as n_of,
        min('person ' || person_id || ' at ' || occasion) as example
    from {{ ref('int_person_issues') }}
    group by issue, instrument

    union all

    select
        issue,
        instrument,
        cast(null as varchar) as item,
        1 as n,
        cast(null as bigint) as n_of,
        example
    from {{ ref('int_score_issues') }}

    union all

    select
        issue,
        instrument,
        cast(null as varchar) as item,
        n,
        n_of,
        example
    from {{ ref('int_scale_issues') }}

    union all

    select
        'episode_' || status as issue,
        cast(null as varchar) as instrument,
        cast(null as varchar) as item,
        count(*) as n,
        cast(null as bigint) as n_of,
        min('person ' || person_id || ', episode ' || episode) as example
    from {{ ref('episodes') }}
    where status != 'ok'
    group by status

    union all

    select
        issue,
        cast(null as varchar) as instrument,
        cast(null as varchar) as item,
        n,
        n_of,
        service as example
    from {{ ref('episode_warnings') }}

    union all

    select
        'identifiers_at_two_services' as issue,
        cast(null as varchar) as instrument,
        cast(null as varchar) as item,
        count(*) as n,
        cast(null as bigint) as n_of,
        one || ' and ' || other as example
    from moves
    group by one, other
    having count(*) >= 3

    union all

    select
        'negative_item_correlation' as issue,
        instrument,
        item,
        max(n_persons) as n,
        max(n_persons) as n_of,
        min('scale ' || scale) as example
    from {{ ref('item_statistics') }}
    where statistic = 'item_rest_r' and estimate < 0 and n_persons >= 20
    group by instrument, item

    union all

    select
        'lookalike_identifiers' as issue,
        cast(null as varchar) as instrument,
        cast(null as varchar) as item,
        count(*) as n,
        cast(null as bigint) as n_of,
        min(one || ' and ' || other) as example
    from lookalikes

    union all

    select
        'last_scores_far_apart' as issue,
        name as instrument,
        cast(null as varchar) as item,
        count(*) as n,
        cast(null as bigint) as n_of,
        min('person ' || person_id) as example
    from joint_ends
    where coalesce(days_apart > 28, is_on_other_occasions)
    group by name

    union all

    select
        issue,
        split_part(name, '.', 1) as instrument,
        cast(null as varchar) as item,
        1 as n,
        cast(null as bigint) as n_of,
        name || ': ' || status as example
    from stale

    union all

    select
        issue,
        cast(null as varchar) as instrument,
        cast(null as varchar) as item,
        1 as n,
        cast(null as bigint) as n_of,
        message as example
    from {{ ref('load_warnings') }}

    union all

    select
        'lookalike_names' as issue,
        cast(null as varchar) as instrument,
        cast(null as varchar) as item,
        count(*) as n,
        cast(null as bigint) as n_of,
        min(pair) as example
    from lookalike_names

    union all

    select
        'stray_dates' as issue,
        cast(null as varchar) as instrument,
        cast(null as varchar) as item,
        count(distinct dates.person_id || ' on ' || cast(dates.day as varchar)) as n,
        cast(null as bigint) as n_of,
        min('person ' || dates.person_id || ' on ' || cast(dates.day as varchar)) as example
    from {{ ref('int_dates') }} as dates
    inner join {{ ref('int_clock') }} as clock
        on
            dates.day > clock.last_day
            or (dates.day < clock.first_day and dates.field != 'referral_date')
    where
        dates.day > clock.last_day or dates.person_id not in (
            select reported.person_id from {{ ref('int_person_issues') }} as reported
            where reported.issue = 'date_far_in_the_past'
        )

    union all

    select
        'rejected_rows' as issue,
        cast(null as varchar) as instrument,
        cast(null as varchar) as item,
        count(*) as n,
        cast(null as bigint) as n_of,
        min(file || ', line ' || cast(line as varchar)) as example
    from {{ ref('rejected_rows') }}
)

select
    issue,
    instrument,
    item,
    n,
    n_of,
    example,
    case issue
        when 'invalid_answers'
            then 'Not scored. Correct them, or add to missing_codes.'
        when 'supplied_score_differs'
            then 'The total in the file is not what its items give. The items stand.'
        when 'invalid_scores'
            then 'Out of range, or no number. Correct them, or add to missing_codes.'
        when 'totals_not_multiplied'
            then 'They look like raw sums or means. Multiply them as the scale does, in the file.'
        when 'cutoff_attribute_unknown'
            then
                'The general cutoff was used. List the attribute, or mend its values.'
        when 'identifiers_at_two_services'
            then 'Counted as one person. If each service numbers its own, see person_ids.'
        when 'long_gaps'
            then 'Returners may be merged with their first course. Set episodes.gap_days.'
        when 'many_recent_starters'
            then 'People still in treatment may be counted as finished. Set episodes.lapse_days.'
        when 'moves_between_services'
            then 'The first service is credited with those who moved on. Set episodes.credit.'
        when 'outside_every_episode'
            then 'Scored, but left out of change: no referral covers its date. Is one missing?'
        when 'in_overlapping_episodes'
            then 'Scored, but left out of change. Correct the dates, or give its episode.'
        when 'episode_shares_an_assessment'
            then 'Left out of rates: it overlaps another, and an assessment could be in either.'
        when 'episode_overlaps_another' then 'Counted, but check the dates of both.'
        when 'episode_ends_before_referral' then 'Left out of rates. Correct the dates.'
        when 'episode_ends_twice'
            then 'A second end with no assessment before it. If it corrects one, withdraw that.'
        when 'episode_ends_in_future' then 'Left out of rates: it ends after its file was loaded.'
        when 'episode_dates_disagree'
            then 'Left out of rates: rows of one file give it different dates. Correct them.'
        when 'episode_date_unreadable'
            then 'Left out of rates: its referral or end is no date. Correct it.'
        when 'episode_no_referral_found'
            then 'Its service records referrals, but not this one. Is the identifier different?'
        when 'episode_assessed_outside_its_dates'
            then 'An assessment names it, and so counts for change, but not for a standard.'
        when 'last_scores_far_apart'
            then 'Joint recovery rests on last scores over 28 days apart. Give the forms together.'
        when 'calibration_no_longer_fits'
            then 'Figures on theta may mislead. Renew it with: outcomes calibrate NAME'
        when 'theta_understates_change'
            then 'Theta draws follow-up scores well towards baseline. Quote the raw figures.'
        when 'norms_no_longer_fit'
            then 'Reliable change may be misjudged. Renew them: outcomes calibrate NAME --norms'
        when 'source_is_stale' then 'Its last data stand. `outcomes status` says why.'
        when 'load_left_out' then 'Undo the change of settings, or withdraw or keep the load.'
        when 'load_read_otherwise' then 'Put its file back in inbox/, or withdraw or keep the load.'
        when 'missing_answers' then 'Left blank. Many may mean a faulty form.'
        when 'answers_under_closed_gate'
            then 'Answered although a skip applied. Check the gate question.'
        when 'lowest_code_unused'
            then 'Nobody chose the lowest code. Shifted? See codes_start_at.'
        when 'negative_item_correlation'
            then 'Runs against its scale. Reversed twice? See already_reversed.'
        when 'follow_up_without_baseline'
            then 'No baseline. Is a file missing, or the identifier different?'
        when 'occasion_not_listed'
            then 'Scored, but left out of change. Add the label to occasions, or withdraw its load.'
        when 'occasion_unknown'
            then 'Scored, but left out of change. Fill in its occasion or date.'
        when 'date_far_in_the_past'
            then 'Over 20 years before the rest of its episode. Check the year.'
        when 'stray_dates'
            then 'Far from all other dates, so they do not set as_of or the span. Check the year.'
        when 'lookalike_names'
            then 'Services or arms spelt almost alike, and counted apart.'
        when 'repeated_on_occasion'
            then 'Several dates on one occasion. Only the latest counts.'
        when 'dates_out_of_order'
            then 'Dated before an earlier occasion. Check dates and labels.'
        when 'date_in_future' then 'Dated after it was loaded. Check the dates.'
        when 'lookalike_identifiers'
            then 'They differ only by case, leading zeros or .0. One person?'
        when 'rejected_rows' then 'Set aside. rejected_rows gives each reason.'
    end as advice
from issues
where n > 0
