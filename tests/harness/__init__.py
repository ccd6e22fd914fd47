"""The test runner behind tests/run. docs/testing.md is its manual."""
