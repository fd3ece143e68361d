"""What the dbt Python models call: tables in, the estimators applied, typed tables out."""
