# This is the project of a workspace's own files. It has our project as its one package.
name: workspace
profile: outcomes

flags:
  send_anonymous_usage_stats: false
  # A test runs only if every model that it reads is selected.
  indirect_selection: cautious
  # Our models go on reading each other where one of the workspace's has the same name.
  require_ref_searches_node_package_before_root: true
  # A workspace need not have all three kinds of node below.
  warn_error_options: {silence: [UnusedResourceConfigPath]}

# Nothing here is built beside a table of ours, so any name is free until it is published.
models:
  workspace:
    +materialized: table
    +database: own
    +persist_docs: {relation: true, columns: true}
snapshots:
  workspace:
    +database: own
    +persist_docs: {relation: true, columns: true}
seeds:
  workspace:
    +schema: workspace
