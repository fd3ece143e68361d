{{ config(materialized='view') }}

-- The first case that holds gives the result. The seed indicator_reasons says what each one means.
select
    position,
    episode_id,
    person_id,
    episode,
    service,
    baseline_score,
    score,
    case when is_by_start then started_on when is_over then ended_on end as date,
    case kind
        when 'at_review' then closes_on
        when 'stayed_days' then started_on + cast(days as integer)
        when 'no_return_days' then ended_on + cast(days as integer)
        when 'waited_days' then started_on
        else ended_on
    end as known_on,
    case when earlier_score is not null then not {{ falls_short('earlier_') }} end as met_earlier,
    case
        when kind = 'at_review' then coalesce(ended_on < opens_on and ending != 'completed', false)
    end as had_left,
    case
        when not is_at_its_services then 'other_service'
        when started_on is null then 'not_started'
        when has_doubtful_dates then 'in_doubt'
        when not is_in_group then 'not_in_group'
        when is_over and list_contains(leave_out, ending) then 'ending_left_out'
        when finished_only and not is_finished then 'not_finished'
        when state = 'unknown' and (is_after_end or kind not in ('at_review', 'waited_days'))
            then 'no_end_recorded'
        when kind in ('at_review', 'at_end')
            then
                case
                    when is_seen is null then 'no_baseline'
                    when baseline_score < among_at_least or baseline_score > among_at_most
                        then 'baseline_outside'
                    when (kind = 'at_end' or is_after_end) and not is_over then 'episode_open'
                    when kind = 'at_review' and closes_on > as_of then 'window_open'
                    when kind = 'at_end' and not is_counted then 'in_doubt'
                    when seen and not is_seen then 'not_seen'
                    when not is_seen then 'no_score'
                    when reliably_improved and reliable_change is null then 'no_threshold'
                    when {{ falls_short() }} then 'score_falls_short'
                    when seen then 'seen'
                    else 'score_meets'
                end
        when kind = 'stayed_days'
            then
                case
                    when date_diff('day', started_on, as_of) < days then 'too_soon'
                    when date_diff('day', started_on, as_of) < days + wait_days
                        then 'endings_awaited'
                    when not is_over or date_diff('day', started_on, ended_on) >= days then 'stayed'
                    when ending = 'completed' and or_completed then 'completed_sooner'
                    when ending = 'completed' then 'completed_too_soon'
                    else 'left_sooner'
                end
        when kind = 'ended_as'
            then
                case
                    when not is_over then 'episode_open'
                    when date_diff('day', ended_on, as_of) < wait_days then 'endings_awaited'
                    when ending = 'other' and end_reason is null then 'no_end_reason'
                    when ending = ended_as then 'ended_so'
                    else 'ended_otherwise'
                end
        when kind = 'waited_days'
            then
                case
                    when referral_date is null then 'no_referral_date'
                    when date_diff('day', referral_date, started_on) <= days then 'started_in_time'
                    else 'waited_longer'
                end
        when kind = 'no_return_days' then case
            when not is_over or ending != 'completed' then 'not_completed'
            when date_diff('day', ended_on, as_of) < days then 'too_soon'
            when date_diff('day', ended_on, as_of) < days + wait_days then 'endings_awaited'
            when date_diff('day', ended_on, next_started_on) <= days then 'returned'
            else 'stayed_away'
        end
    end as reason_code
from {{ ref('int_indicator_facts') }}
