"""The `revsynth` command. Each subcommand has its own module."""
