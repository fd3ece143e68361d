name: outcomes
profile: outcomes
require-dbt-version: [">=1.11.0", "<1.12.0"]

model-paths: [models, python_models]
macro-paths: [macros]
seed-paths: [seeds]
test-paths: [tests/data]

flags:
  send_anonymous_usage_stats: false

seeds:
  outcomes:
    +tags: [catalogue]
    # These two are read by Python alone.
    builtin_links: {+enabled: false}
    published_parameters: {+enabled: false}

models:
  outcomes:
    +materialized: table
    staging:
      +materialized: view
      catalogue: {+tags: [catalogue]}
    intermediate:
      catalogue: {+tags: [catalogue]}
    marts:
      +database: marts
      +contract: {enforced: true}
      +persist_docs: {relation: true, columns: true}
    # A workspace's own models/ folder is copied here for a build.
    workspace:
      +database: marts
      +persist_docs: {relation: true, columns: true}
