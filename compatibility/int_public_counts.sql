-- Now int_public_figures.
{{ config(materialized='view') }}

{{ protected('service_outcomes') }}
