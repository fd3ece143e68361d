with

switched as (
    {%- for side in ['from', 'to'] %}
        select
            episode_id,
            {{ side }}_instrument as instrument
        from {{ ref('int_switched_episodes') }}
        {{ 'union distinct' if loop.first }}
    {%- endfor %}
),

suspect as (
    select distinct episode_id from {{ ref('odd_forms') }}
    where is_suspect
),

last_waves as (
    select * from {{ ref('int_waves') }}
    where is_headline
),

judged as (
    select
        changes.episode_id,
        changes.instrument,
        changes.scale,
        switched.episode_id is not null as is_switched,
        forms.is_straight_lined,
        forms.is_repeated,
        -- A link or a joint measure rests on the forms of several instruments.
        case
            when changes.scale in ('combined', 'joint') then suspect.episode_id is not null
            else coalesce(forms.is_suspect, false)
        end as is_suspect,
        -- A score on the occasion that ends treatment is as good as an end date.
        coalesce(
            changes.state = 'unknown'
            and last_waves.occasion is null
            and date_diff('day', last_day(changes.ended_on), lengths.last_seen_on)
            <= lengths.silence_days,
            false
        ) as may_go_on
    from {{ ref('person_change') }} as changes
    left join switched
        on changes.episode_id = switched.episode_id and changes.instrument = switched.instrument
    left join {{ ref('odd_forms') }} as forms
        on changes.episode_id = forms.episode_id and changes.instrument = forms.instrument
    left join suspect on changes.episode_id = suspect.episode_id
    left join last_waves
        on
            changes.instrument = last_waves.instrument
            and changes.last_occasion = last_waves.occasion
    left join {{ ref('int_course_lengths') }} as lengths
        on coalesce(changes.service, '(no service)') = lengths.service
)

select * from judged
where is_switched or is_straight_lined or is_repeated or is_suspect or may_go_on
