"""The HTTP service: a thin face on the library. `server.run` starts it."""
