"""Frames, and the local sockets that carry them. The twin of Frames.cs."""
import io
import os
import socket
import sys
import tempfile

# A socket's path may have about a hundred bytes.
_LONGEST_PARENT = 70
_LOOK_FOR_CTRL_C_S = 0.2


def private_socket_path() -> str:
    """A path in a new folder that is closed to other users. Whoever listens there removes the folder."""
    is_short = len(os.fsencode(tempfile.gettempdir())) <= _LONGEST_PARENT
    return os.path.join(tempfile.mkdtemp(prefix="arzcosim-", dir=None if is_short else "/tmp"), "socket")


def frame(content: bytes) -> bytes:
    return len(content).to_bytes(4, sys.byteorder) + content


def read_frame(stream: io.BufferedIOBase) -> bytearray:
    """Raises EOFError at the end of the stream."""
    length = stream.read(4)
    content = bytearray(int.from_bytes(length, sys.byteorder))
    if len(length) < 4 or stream.readinto(content) < len(content):
        raise EOFError
    return content


class SocketReader(io.RawIOBase):
    """Waits in short spells, because on Windows Ctrl-C does not interrupt a socket."""

    def __init__(self, source: socket.socket) -> None:
        self._source = source

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: memoryview) -> int:  # type: ignore[override]
        self._source.settimeout(_LOOK_FOR_CTRL_C_S)
        try:
            while True:
                try:
                    return self._source.recv_into(buffer)
                except TimeoutError:
                    continue
        finally:
            self._source.settimeout(None)
