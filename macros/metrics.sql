{# Declares each rate and mean once, with its name, label, numerator, denominator and meaning.
   Calls its block with each in turn. The columns are those of monthly_outcomes and outcome_facts. #}
{% macro each_metric() -%}
{%- for metric in [
    ('paired_rate', 'Share with two scores', 'n_paired', 'n_episodes',
        'Of the finished episodes, those with a first and a last score.'),
    ('improvement_rate', 'Improved reliably', 'n_improved', 'n_paired',
        'Of those with two scores, those who improved by more than measurement error.'),
    ('deterioration_rate', 'Got reliably worse', 'n_deteriorated', 'n_paired',
        'Of those with two scores, those who got worse by more than measurement error.'),
    ('recovery_rate', 'Recovered', 'n_recovered', 'n_cases',
        'Of the cases with two scores, those who ended on the well side of the cutoff.'),
    ('reliable_recovery_rate', 'Recovered reliably', 'n_reliably_recovered', 'n_cases',
        'Of the cases with two scores, those who both recovered and improved reliably.'),
    ('all_cases_recovery_rate', 'Recovered, of all cases', 'n_recovered', 'n_all_cases',
        'Recovery, when cases with one score count as not recovered.'),
    ('mean_change', 'Mean change', 'sum_change', 'n_paired',
        'The mean of last score less first.'),
    ('mean_baseline', 'Mean first score', 'sum_baseline', 'n_paired',
        'The mean first score of those with two scores.'),
] %}
{{ caller(metric, loop.last) }}
{%- endfor %}
{%- endmacro %}
