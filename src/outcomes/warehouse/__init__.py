"""A workspace and its store; building, publishing, querying and exporting the marts."""
