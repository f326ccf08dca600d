"""What a new user waits for, each time with an empty folder of tables.

python benchmarks/cli/first_answer.py
"""

import os
import socket
import subprocess
import sys
import tempfile
import time

import httpx

from revsynth.formats import NAMED

REVSYNTH = [sys.executable, "-I", "-m", "revsynth"]


def synth_seconds(spec: str) -> float:
    with tempfile.TemporaryDirectory() as folder:
        start = time.perf_counter()
        environment = os.environ | {"REVSYNTH_DATA": folder}
        subprocess.run([*REVSYNTH, "synth", spec], env=environment, check=True, capture_output=True)
        return time.perf_counter() - start


def serve_seconds() -> float:
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    with tempfile.TemporaryDirectory() as folder, httpx.Client(trust_env=False) as client:
        start = time.perf_counter()
        command = [*REVSYNTH, "serve", "--data", folder, "--port", str(port)]
        with subprocess.Popen(command, stderr=subprocess.DEVNULL) as server:
            try:
                while server.poll() is None:
                    try:
                        url = f"http://127.0.0.1:{port}/synthesize"
                        client.post(url, json={"spec": "PRESENT"}).raise_for_status()
                        return time.perf_counter() - start
                    except httpx.ConnectError:
                        time.sleep(0.05)
                raise SystemExit("the service ended")
            finally:
                server.terminate()


def main() -> None:
    print(f"revsynth serve, to its first answer: {serve_seconds():.2f} s")
    for name in ["PRESENT", *(f.name for f in NAMED if f.group == "size15")]:
        print(f"revsynth synth {name}: {synth_seconds(name):.2f} s", flush=True)


if __name__ == "__main__":
    main()
