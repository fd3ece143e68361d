"""A workspace's own dbt files, which dbt builds as a project of their own after our plan."""
