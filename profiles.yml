outcomes:
  target: workspace
  outputs:
    workspace:
      type: duckdb
      path: "{{ env_var('OUTCOMES_WORKSPACE', 'target/sample') }}/build/work.duckdb"
      # DuckDB already uses every core for one model.
      threads: 1
      # With no workspace named, the first makes a small simulated one.
      plugins: [{module: outcomes.demo.plugin}, {module: outcomes.build.plugin}]
      attach:
        - path: "{{ env_var('OUTCOMES_WORKSPACE', 'target/sample') }}/build/marts.duckdb"
          alias: marts
          # BI drivers embed older versions, which cannot open the default format.
          options: {storage_version: v1.0.0}
        # A workspace's own models are built here.
        - path: "{{ env_var('OUTCOMES_WORKSPACE', 'target/sample') }}/build/own.duckdb"
          alias: own
      config_options:
        memory_limit: "{{ env_var('OUTCOMES_MEMORY_LIMIT', '1GB') }}"
        temp_directory: "{{ env_var('OUTCOMES_WORKSPACE', 'target/sample') }}/build/spill"
        preserve_insertion_order: false
        autoinstall_known_extensions: false
