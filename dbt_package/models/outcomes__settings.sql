{%- set text = outcomes_warehouse.as_text %}

select
    {{ text(outcomes_warehouse.required('outcomes_workspace')) }} as workspace,
    {{ text(var('outcomes_command', 'outcomes')) }} as command,
    {{ text(outcomes_warehouse.main_marts()) }} as marts,
    {{ 'true' if var('outcomes_episodes', none) else 'false' }} as has_episodes,
    {{ 'true' if var('outcomes_accept', false) is true else 'false' }} as accepts_a_short_snapshot
-- With no row here, outcomes__refresh hands nothing over.
where {{ 'false' if outcomes_warehouse.is_rehearsal() else 'true' }}
