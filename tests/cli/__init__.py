"""Tests of the command line. tests/run finds the VmTest classes in every test_*.py here."""
