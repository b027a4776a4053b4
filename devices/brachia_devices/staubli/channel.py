"""One TCP connection that carries simple_message, at either end. It never waits unless asked."""

import socket

from brachia.errors import DeviceError
from brachia_devices.sockets import readable

MOST_AT_ONCE = 65536  # bytes; a flood must not keep the loop from its safety checks


class Channel:
    def __init__(self, connection: socket.socket) -> None:
        self._socket = connection
        connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        connection.setblocking(False)

    def receive(self, wait: float = 0.0) -> bytes:
        if not readable(self._socket, wait):
            return b""
        try:
            if not (piece := self._socket.recv(MOST_AT_ONCE)):
                raise _lost("the other end closed it")
            return piece
        except BlockingIOError:
            return b""
        except OSError as error:
            raise _lost(error.strerror) from error

    def send(self, data: bytes) -> None:
        """All or nothing: a command that had to queue would be stale when it ran."""
        try:
            sent = self._socket.send(data)
        except OSError as error:
            raise _lost(error.strerror) from error
        if sent < len(data):
            raise _lost("the other end takes no more")

    def close(self) -> None:
        self._socket.close()


def _lost(cause: str | None) -> DeviceError:
    return DeviceError(
        f"the connection was lost ({cause}). Check the cable and the server, then connect again."
    )
