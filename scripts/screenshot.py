"""Retakes docs/page.png. Needs `make dev`, and Chromium on PATH.

.venv/bin/python scripts/screenshot.py
"""

import io
import re
import shutil
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from PIL import Image
from playwright.sync_api import sync_playwright

PICTURE = Path(__file__).parents[1] / "docs" / "page.png"
MAX_BYTES = 200_000


@contextmanager
def running_service() -> Iterator[str]:
    command = [sys.executable, "-m", "revsynth", "serve", "--host", "127.0.0.1", "--port", "0"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        assert process.stderr is not None
        try:
            for line in process.stderr:
                print(line, end="", file=sys.stderr)
                if address := re.search(r"running on (http://[\d.:]+)", line):
                    threading.Thread(target=process.stderr.read, daemon=True).start()
                    yield address[1]
                    return
            sys.exit("the service did not start")
        finally:
            process.terminate()


def photograph(url: str, chromium: str) -> bytes:
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=["--disable-lcd-text"])
        page = browser.new_page(viewport={"width": 1240, "height": 800}, device_scale_factor=1.5)
        page.goto(url)
        page.wait_for_selector("#chart .marked")
        return page.screenshot(full_page=True, animations="disabled")


def main() -> None:
    chromium = shutil.which("chromium") or sys.exit("chromium is not on PATH")
    with running_service() as url:
        picture = photograph(url, chromium)
    packed = io.BytesIO()
    image = Image.open(io.BytesIO(picture)).convert("RGB")
    image.quantize(256, Image.Quantize.MAXCOVERAGE).save(packed, "PNG", optimize=True)
    if packed.tell() > MAX_BYTES:
        sys.exit(f"the picture takes {packed.tell():,} bytes, and the limit is {MAX_BYTES:,}")
    PICTURE.write_bytes(packed.getvalue())
    print(f"{PICTURE}: {packed.tell():,} bytes")


if __name__ == "__main__":
    main()
