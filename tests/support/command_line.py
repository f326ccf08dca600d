"""Runs the command line as a user does."""

import subprocess
import sys
import time


def command(*words):
    return [sys.executable, "-m", "revsynth", *map(str, words)]


def run(*words, stdin=b"", code=0):
    done = subprocess.run(command(*words), input=stdin, capture_output=True, timeout=600)
    assert done.returncode == code, done.stderr
    assert b"Traceback" not in done.stderr
    return done.stdout.decode() if code == 0 else (done.stdout + done.stderr).decode()


def wait_until(condition, seconds=120):
    end = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < end, "it never happened"
        time.sleep(0.02)
