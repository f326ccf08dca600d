"""The `revsynth` command. Each subcommand has its own module."""

from .app import main

__all__ = ["main"]
