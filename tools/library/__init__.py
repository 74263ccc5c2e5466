"""Keep the instance library: `draw` adds instances, `search` and `records` improve records."""
