"""Sends a reply's head and body in one write.

uvicorn writes them apart. If a replica dies in between, nginx has passed the head on, and can no
longer try another replica.
"""

import asyncio


class HeadHoldingTransport:
    """The part of a transport that one reply uses."""

    def __init__(self, transport: asyncio.WriteTransport) -> None:
        self._transport = transport
        self._head = b""

    def write(self, data: bytes) -> None:
        if not self._head and data.startswith(b"HTTP/1.1 "):
            self._head = data
            # Some heads have no body to wait for.
            asyncio.get_running_loop().call_soon(self._flush)
        else:
            head, self._head = self._head, b""
            self._transport.write(head + data)

    def close(self) -> None:
        self._flush()
        self._transport.close()

    def is_closing(self) -> bool:
        return self._transport.is_closing()

    def _flush(self) -> None:
        if self._head and not self.is_closing():
            self.write(b"")
