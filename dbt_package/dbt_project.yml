# A thin package for a dbt project on DuckDB. It hands the project's records to the `outcomes`
# command, and gives the main marts back. docs/dbt.md, in this repository, says how to use it.
name: outcomes_warehouse
version: "0.4.0"
config-version: 2
require-dbt-version: ">=1.8.0"

models:
  outcomes_warehouse:
    +materialized: view
    outcomes__refresh: {+materialized: table}
    marts:
      +materialized: table
      +persist_docs: {relation: true, columns: true}
