"""Fetch the Net Box's counts and units, a little in each cycle, without waiting."""

import select
import socket

from brachia.errors import InputError
from brachia_devices.force_torque import netft_codec as codec
from brachia_devices.force_torque.settings import Scale
from brachia_devices.sockets import readable

LONGEST = 2**16  # bytes; the page has a few thousand


class PageRequest:
    """A plain socket to the box's own address, so no proxy or redirect can lead elsewhere."""

    def __init__(self, address: str, port: int) -> None:
        self._request, self._reply = codec.encode_page_request(address), b""
        self._socket = socket.socket(socket.AF_INET, socket.SOCK_STREAM)
        self._socket.setblocking(False)
        self._socket.connect_ex((address, port))  # a failure shows when the request is sent

    def poll(self, patience: float = 0.0) -> Scale | None:
        """None until it has come. Raises InputError, with a clause, once it cannot."""
        link = self._socket
        try:
            if self._request:
                # Windows tells of a refusal in the third list, and the others in the second.
                if any(select.select((), (link,), (link,), patience)):
                    self._request = self._request[link.send(self._request) :]
                return None
            if not readable(link, patience):
                return None
            piece = link.recv(LONGEST)
        except BlockingIOError:
            return None
        except OSError as error:
            raise InputError("does not answer") from error
        self._reply += piece
        scale = codec.decode_page(self._reply)
        if scale is None and (not piece or len(self._reply) > LONGEST):
            raise InputError("lacks the counts or the units")
        return scale

    def close(self) -> None:
        self._socket.close()
