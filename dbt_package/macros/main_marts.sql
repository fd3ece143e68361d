{# Generated from the mart's contract by `make package`. #}
{% macro main_marts() %}caseload comparisons data_quality effect_sizes episodes indicator_rates monthly_outcomes outcome_results person_change retention risk_answers scores service_outcomes service_outcomes_public trend_findings{% endmacro %}
