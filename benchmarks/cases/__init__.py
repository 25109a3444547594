"""One module for each comparison. `benchmarks.harness` says how to write one."""
