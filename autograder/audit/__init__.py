"""Puts the grader's promise to the test. See docs/audit.md.

`subjects` gathers an exercise's right solutions. `rights`, `mistakes` and `mutants` each answer one
question about its check, `running` shares out the time, and `table` writes the findings.
"""
