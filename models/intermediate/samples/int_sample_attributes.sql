{{ config(materialized='view') }}

with

sampled as (select * from {{ ref('int_sample') }}),

attributes as (select * from {{ ref('person_attributes') }})

select
    episode_id,
    attribute,
    value,
    number
from attributes
where episode_id in (select sampled.episode_id from sampled)
