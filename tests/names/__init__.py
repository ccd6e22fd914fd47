"""What the VM's sources look for in the JDK by name, and whether a JDK has it. tests/cli/test_names.py uses this."""
