"""The speed of grading, against nbgrader's. docs/benchmarks.md has the method."""
