"""Messages between processes: two lengths, a JSON object, then raw bytes."""

import json
import socket
import struct
from typing import Any

Message = dict[str, Any]

LENGTHS = struct.Struct(">II")


def pack(message: Message, body: bytes = b"") -> bytes:
    return head(message, len(body)) + body


def head(message: Message, body_size: int) -> bytes:
    """What goes before a body. Evidence runs to megabytes, so it is worth sending uncopied."""
    header = json.dumps(message).encode()
    return LENGTHS.pack(len(header), body_size) + header


def take(buffer: bytearray, limit: int) -> tuple[Message, bytes] | None:
    """Remove the first message from untrusted bytes, if it is all there. Junk is a ValueError."""
    if len(buffer) < LENGTHS.size:
        return None
    header_size, body_size = LENGTHS.unpack_from(buffer)
    if header_size + body_size > limit:
        raise ValueError("The message is too long.")
    middle = LENGTHS.size + header_size
    if len(buffer) < middle + body_size:
        return None
    try:
        message = json.loads(buffer[LENGTHS.size : middle])
    except RecursionError:
        raise ValueError("The message is nested too deeply.") from None
    if not isinstance(message, dict):
        raise ValueError("The message is not an object.")
    body = bytes(memoryview(buffer)[middle : middle + body_size])
    del buffer[: middle + body_size]
    return message, body


def receive(channel: socket.socket) -> tuple[Message, list[int]]:
    """Wait for a trusted message, and the file descriptors sent with it."""
    descriptors: list[int] = []
    if hasattr(socket, "AF_UNIX") and hasattr(channel, "recvmsg"):
        start, descriptors, _, _ = socket.recv_fds(channel, 1, 1)
    else:
        start = channel.recv(1)
    size, _ = LENGTHS.unpack(start + _read(channel, LENGTHS.size - len(start)))
    return json.loads(_read(channel, size)), descriptors


def send(channel: socket.socket, message: Message, descriptor: int | None = None) -> None:
    data = pack(message)
    sent = 0 if descriptor is None else socket.send_fds(channel, [data[:1]], [descriptor])
    channel.sendall(data[sent:])


def _read(channel: socket.socket, size: int) -> bytes:
    data = bytearray()
    while len(data) < size:
        if not (piece := channel.recv(size - len(data))):
            raise EOFError("the other process has gone")
        data += piece
    return bytes(data)
