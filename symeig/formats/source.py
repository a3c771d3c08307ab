"""From a path to bytes and text: standard input, compression, encodings and limits on size."""

from __future__ import annotations

import codecs
import io
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from importlib import import_module
from itertools import chain
from typing import IO, Any

from symeig.errors import InputError, LimitError
from symeig.formats.hints import Typed
from symeig.limits import MAX_FILE_BYTES

HEAD_BYTES = 2**16
MAX_LOG_BYTES = 2**35
_CHUNK_BYTES = 2**20
_COMPRESSIONS = {b"\x1f\x8b": "gzip", b"BZh": "bz2", b"\xfd7zXZ\x00": "lzma"}
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",  # before UTF-16, whose mark it starts with
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


class Source:
    """An open file, read once and forwards. `head` holds its first bytes, decompressed."""

    def __init__(self, stream: IO[bytes]):
        self._stream = stream
        self.head = self._read(HEAD_BYTES)

    def _read(self, size: int) -> bytes:
        try:
            return self._stream.read(size)
        except Exception as error:  # each decompressor has errors of its own
            raise InputError(f"the file is damaged or cut short: {error}") from None

    def content(self) -> bytes:
        """The whole file."""
        content = self.head + self._read(MAX_FILE_BYTES + 1 - len(self.head))
        if len(content) > MAX_FILE_BYTES:
            raise LimitError(f"the file is larger than {MAX_FILE_BYTES // 2**20} MiB, the limit")
        return content

    def text(self) -> str:
        """The whole file as text, its lines ending in line feeds."""
        decoder = self._decoder()
        return decoder.decode(self.content(), final=True).replace("\ufeff", "").rstrip("\0\x1a")

    def head_text(self) -> str:
        return self._decoder().decode(self.head)

    def lines(self) -> Iterator[str]:
        """The lines of a file of any size, in constant memory."""
        decoder, rest, size = self._decoder(), "", 0
        for chunk in chain([self.head], iter(lambda: self._read(_CHUNK_BYTES), b"")):
            *lines, rest = (rest + decoder.decode(chunk)).split("\n")
            size += len(chunk)
            if size > MAX_LOG_BYTES or len(rest) > _CHUNK_BYTES:
                raise LimitError(f"a log may have {MAX_LOG_BYTES // 2**30} GiB in lines of 1 MiB, the limit")
            yield from lines
        yield from (rest + decoder.decode(b"", final=True)).split("\n")

    def _decoder(self) -> io.IncrementalNewlineDecoder:
        # Bytes of a legacy code page become U+FFFD: harmless in a title, and never part of a number.
        decoder = codecs.getincrementaldecoder(_encoding(self.head))("replace")
        return io.IncrementalNewlineDecoder(decoder, translate=True)


def _encoding(head: bytes) -> str:
    for mark, name in _MARKS.items():
        if head.startswith(mark):
            return name
    start = head[:1024].rstrip(b"\0")
    if start.count(0) <= len(start) / 8 and (start or not head):
        return "utf-8-sig"
    # Without a mark, UTF-16 shows by a zero in every other byte.
    even, odd = start[::2].count(0), start[1::2].count(0)
    if abs(even - odd) > len(start) / 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    raise InputError("the file is not text, nor a .npy, .npz or .mat file")


class _Rejoined(io.RawIOBase):
    """A stream with its first bytes put back, since a pipe cannot seek."""

    def __init__(self, start: bytes, rest: IO[bytes]):
        self._start, self._rest = io.BytesIO(start), rest

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        data = self._start.read(len(buffer)) or self._rest.read(len(buffer))
        buffer[: len(data)] = data
        return len(data)


@contextmanager
def open_source(path: str | Typed) -> Iterator[Source]:
    """Open a file, or for ``-`` standard input. Compression is told by content, not by name."""
    if isinstance(path, Typed):
        yield Source(io.BytesIO(path.text.encode("utf-8", "replace")))
        return
    with ExitStack() as stack:
        try:
            stream = _standard_input() if path == "-" else stack.enter_context(open(path, "rb"))
            start = stream.read(6)
        except (OSError, ValueError) as error:
            raise InputError(f"cannot be read: {getattr(error, 'strerror', None) or error}") from None
        stream = io.BufferedReader(_Rejoined(start, stream))
        for magic, module in _COMPRESSIONS.items():
            if start.startswith(magic):
                stream = stack.enter_context(import_module(module).open(stream))
        yield Source(stream)


def _standard_input() -> IO[bytes]:
    if sys.stdin is None:
        raise ValueError("it is closed")
    if not hasattr(sys.stdin, "buffer"):
        return io.BytesIO(sys.stdin.read().encode())
    # A terminal reports the end once for each Ctrl-D, so it must be read in one call.
    return io.BytesIO(sys.stdin.buffer.read()) if sys.stdin.isatty() else sys.stdin.buffer
