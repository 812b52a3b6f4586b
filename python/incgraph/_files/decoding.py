"""From a file's bytes to pieces of text: gzip, encodings, and the limits on size."""

import codecs
import io
import zlib
from collections.abc import Callable, Iterator
from itertools import chain
from typing import Any

from .._errors import FormatError

MAX_BYTES = 1 << 34
# Real edge lists shrink 3 to 20 times. Past the first 64 MiB, a far greater ratio marks a bomb.
MAX_EXPANSION = 200
EXPANSION_GRACE = 1 << 26

_PIECE = 1 << 20

_MARKS = {
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_FOREIGN = {
    b"PK\x03\x04": "a ZIP archive or an Excel workbook: unpack it, or save it as CSV",
    b"\xd0\xcf\x11\xe0": "an Excel workbook: save it as CSV",
    **{b"BZh%d1AY&SY" % level: "compressed with bzip2: unpack it, or use gzip" for level in range(1, 10)},
    b"\xfd7zX": "compressed with xz: unpack it, or use gzip",
    b"\x28\xb5\x2f\xfd": "compressed with zstd: unpack it, or use gzip",
    b"PAR1\x15": "a Parquet file: load it as a data frame for from_dataframe",
    b"\x89inc": "a saved graph: open it with IncrementalGraph.load",
}


def check_size(size: int) -> None:
    if size > MAX_BYTES:
        raise FormatError(f"the text is larger than the limit of {MAX_BYTES >> 30} GiB")


def pieces(file: Any, encoding: str | None, warn: Callable[[str], None]) -> Iterator[str]:
    """The text of a binary or text file, each piece as soon as it can be had."""
    raw = _raw_pieces(file)
    first = next(raw, b"")
    if isinstance(first, str):
        return map(_checked_text, chain([first], raw))
    head, data = _peek(chain([first], raw))
    if head.startswith(b"\x1f\x8b"):
        head, data = _peek(_unzipped(data))
    for signature, kind in _FOREIGN.items():
        if signature[:4] == head:
            start, data = _peek(data, len(signature))
            if start == signature:
                raise FormatError(f"this is {kind}")
    return _decoded(data, _evident_encoding(head) or encoding, warn)


def _reader(file: Any) -> Any:
    """`read1` does not wait for a pipe to fill. But in a file that wraps another, it may go round what `read` does."""
    owner = next((kind for kind in type(file).__mro__ if {"read", "read1"} & vars(kind).keys()), object)
    return file.read1 if isinstance(file, io.BufferedIOBase) and "read1" in vars(owner) else file.read


def _raw_pieces(file: Any) -> Iterator[Any]:
    read, size = _reader(file), 0
    try:
        while piece := read(_PIECE):
            check_size(size := size + len(piece))
            yield piece
    except UnicodeDecodeError as error:
        raise FormatError(f"the file was opened as {error.encoding}, which it is not; open it in binary mode") from None
    except (EOFError, zlib.error) as error:
        raise FormatError(f"the file is damaged: {error}") from None


def _checked_text(text: str) -> str:
    try:
        text.encode()
    except UnicodeEncodeError:
        raise FormatError("the text holds bytes that were not decoded; open the file in binary mode") from None
    return text


def _peek(data: Iterator[bytes], count: int = 4) -> tuple[bytes, Iterator[bytes]]:
    """The first bytes, and all the data."""
    start = b""
    while len(start) < count and (piece := next(data, None)) is not None:
        start += piece
    return start[:count], chain([start], data)


def _unzipped(data: Iterator[bytes]) -> Iterator[bytes]:
    member, packed, unpacked = zlib.decompressobj(wbits=31), 0, 0
    for piece in data:
        packed += len(piece)
        # Small slices keep the ratio up to date, and the copying of a member's remainder cheap.
        for start in range(0, len(piece), 1 << 15):
            rest = piece[start : start + (1 << 15)]
            while rest := rest.lstrip(b"\0") if member.eof else rest:
                member = zlib.decompressobj(wbits=31) if member.eof else member
                try:
                    text = member.decompress(rest)
                except zlib.error as error:
                    raise FormatError(f"the gzip data is damaged ({error})") from None
                check_size(unpacked := unpacked + len(text))
                if unpacked > max(EXPANSION_GRACE, MAX_EXPANSION * (packed - len(piece) + start + len(rest))):
                    raise FormatError(f"the gzip data expands past the limit of {MAX_EXPANSION} times its size")
                yield from (text[at : at + _PIECE] for at in range(0, len(text), _PIECE))
                rest = member.unused_data
    if not member.eof:
        raise FormatError("the gzip data is cut short")


def _evident_encoding(head: bytes) -> str | None:
    """By a byte-order mark, or by the zero bytes that UTF-16 gives to ASCII."""
    marked = (name for mark, name in _MARKS.items() if head.startswith(mark))
    zeros = tuple(byte == 0 for byte in head)
    unmarked: dict[Any, str] = {(False, True, False, True): "utf-16-le", (True, False, True, False): "utf-16-be"}
    return next(marked, unmarked.get(zeros))


def _decoded(data: Iterator[bytes], encoding: str | None, warn: Callable[[str], None]) -> Iterator[str]:
    """Without an encoding: UTF-8, or Windows-1252 if the first byte beyond ASCII rules that out."""
    name, may_switch = encoding or "utf-8", encoding is None
    decoder = codecs.getincrementaldecoder(name)()
    for piece in chain(data, [None]):
        try:
            text = decoder.decode(piece or b"", final=piece is None)
        except UnicodeDecodeError as error:
            if may_switch and error.object[: error.start].isascii():
                warn("the file is not UTF-8, so it is read as Windows-1252; pass encoding= to settle it")
                yield from _decoded(chain([error.object], data), "cp1252", warn)
                return
            yield error.object[: error.start].decode(name, "replace")
            raise FormatError(f"byte {error.object[error.start]:#04x} is not {name} here; pass encoding=") from None
        except UnicodeError as error:
            raise FormatError(f"{error}; pass encoding=") from None
        may_switch = may_switch and text.isascii()
        yield text
