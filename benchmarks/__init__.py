"""Speed, measured against other tools. `make bench` runs it; docs/benchmarks.md has the method."""
