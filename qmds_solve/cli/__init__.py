"""The `qmds` command."""
