"""Work off the event loop: lanes of threads, a request's jobs, and the keeper of the tables.

Others use `Lane`, `Lanes`, `Stalled`, `Work` and `TableKeeper`.
"""
