"""From bytes to text: compression, encodings and line ends.

The input is streamed twice. The first pass keeps nothing: it settles the encoding and refuses what
is too large, so that a reader never takes memory for a file that it could not finish.
"""

import bz2
import codecs
import gzip
import io
import lzma
import math
import re
import tempfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from typing import IO, Any

from boundcheck.tables.messages import at_line

MAX_BYTES = 2**31  # after unpacking
MAX_LINES = 50_010_000
BLOCK = 2**20
_SMALL, _MOST_PACKED = 32 * BLOCK, 50  # beyond so many bytes, input may unpack by only this factor

_PACKERS: dict[bytes, Any] = {rb"\x1f\x8b": gzip, rb"BZh\d(1AY|\x17rE)": bz2, rb"\xfd7zXZ": lzma}
_NOT_TEXT = {
    rb"PK\x03\x04": "a zip archive or a spreadsheet; unpack it, or save it as CSV",
    rb"\xd0\xcf\x11\xe0": "a spreadsheet; save it as CSV",
    rb"\x28\xb5\x2f\xfd": "packed with zstd; unpack it first",
    rb"7z\xbc\xaf": "a 7z archive; unpack it first",
    rb"MATLAB \d\.\d MAT|\x93NUMPY|\x89HDF|PAR1\x15|RD[AX]\d\n|X\n\0\0": (
        "binary data from MATLAB, R or Python; save it as CSV"
    ),
    rb"(?s).{257}ustar[ \0]": "a tar archive; unpack it first",
}
# A declaration that can be read as ASCII is not in UTF-16, whatever it says.
_XML_ENCODING = re.compile(rb"\s*<\?xml[^>]*encoding\s*=\s*[\"'](?!(?i:utf))([\w.-]+)")


@dataclass(frozen=True)
class Text:
    """Decoded input that can be read more than once. Every line ends in a plain newline."""

    stream: io.TextIOWrapper
    notes: tuple[str, ...]
    longest: tuple[int, int]  # the most whole blocks within one line, and that line's number
    length: int  # the number of line ends

    def blocks(self) -> Iterator[str]:
        self.stream.seek(0)
        return iter(lambda: self.stream.read(BLOCK), "")

    def lines(self, limit: int = BLOCK) -> Iterator[tuple[int, str]]:
        """Numbered from 1. A line of `limit` characters is read, one of twice that is refused."""
        blocks, number = self.longest
        if blocks * BLOCK >= limit:
            raise at_line(number, f"past the limit of {limit:,} characters in a line")
        self.stream.seek(0)
        return enumerate(self.stream, 1)


@contextmanager
def decoded(
    source: IO[bytes], encoding: str | None = None, max_bytes: int = MAX_BYTES
) -> Iterator[Text]:
    """The text of `source`. A byte-order mark overrules `encoding`, and that an XML declaration."""
    with ExitStack() as stack:
        data: Any = source
        if not source.seekable() or source.tell():
            data = stack.enter_context(tempfile.SpooledTemporaryFile(16 * BLOCK))
            while block := source.read(BLOCK):
                data.write(block)
                check_bytes(data.tell(), data.tell(), max_bytes)
        stored = data.seek(0, io.SEEK_END)
        check_bytes(stored, stored, max_bytes)
        packer = next((_PACKERS[mark] for mark in _PACKERS if re.match(mark, _head(data))), None)
        if packer:
            data = stack.enter_context(packer.open(data, "rb"))
        try:
            text = _surveyed(data, _given(_head(data), encoding), stored, max_bytes)
        except (EOFError, zlib.error, lzma.LZMAError, OSError) as error:
            if not packer:
                raise
            raise ValueError(f"the compressed data is damaged or cut short ({error})") from None
        stack.callback(lambda: text.stream.closed or text.stream.detach())  # `source` stays open
        yield text


def encoding_of(data: bytes, given: str | None = None) -> str:
    """That of a byte-order mark, or the one given, or else UTF-8, UTF-16 or Windows-1252."""
    from charset_normalizer import from_bytes

    # A table is no prose, so no reading is too messy, and only those that can apply are offered.
    offered = ["utf_8", "utf_16", "utf_32"]
    if 16 * data.count(0) > len(data):
        offered += ["utf_16_le", "utf_16_be"]
    elif data.decode("utf-8", "ignore").isascii():  # a file that is partly UTF-8 is refused
        offered += ["cp1252"]
    found = from_bytes(data, cp_isolation=offered, threshold=math.inf).best()
    name = found.encoding if found and found.encoding != "utf_8" else "utf-8-sig"
    return name if not given or (found and found.bom) else given


def _head(data: IO[bytes]) -> bytes:
    data.seek(0)
    head = data.read(1024)
    data.seek(0)
    return head


def check_bytes(unpacked: int, stored: int, limit: int) -> None:
    """The second rule keeps a small file from costing the time and memory of a huge one."""
    if unpacked > limit:
        raise ValueError(f"the input is past the limit of {limit:,} bytes, unpacked")
    if unpacked > max(_SMALL, _MOST_PACKED * stored):
        raise ValueError(
            f"the input unpacks to over {_SMALL:,} bytes and {_MOST_PACKED} times its size, which "
            "is past the limit for compressed files; if you trust it, unpack it first"
        )


def _given(head: bytes, encoding: str | None) -> str | None:
    """The encoding that the user or the file states, if this is text at all."""
    for pattern, what in _NOT_TEXT.items():
        if re.match(pattern, head):
            raise ValueError(f"this is {what}")
    if not encoding and (xml := _XML_ENCODING.match(head)):
        encoding = xml[1].decode()
    try:
        io.TextIOWrapper(io.BytesIO(), encoding or "utf-8")
    except LookupError:
        raise ValueError(f"unknown encoding {encoding!r}") from None
    return encoding


def _surveyed(data: IO[bytes], given: str | None, stored: int, max_bytes: int) -> Text:
    """Checks the size and the encoding, which the first block beyond ASCII settles."""
    encoding, is_settled, notes = given or "utf-8", False, []
    decoder = codecs.getincrementaldecoder(encoding)()
    newlines = io.IncrementalNewlineDecoder(None, True)
    line, run, longest = 1, 0, (0, 1)
    while True:
        block = data.read(BLOCK)
        if not is_settled and (is_settled := not block.isascii() or 0 in block):
            block += b"" if 0 in block else data.readline(100)  # to the end of a character
            encoding = encoding_of(block, given)
            decoder = codecs.getincrementaldecoder(encoding)()
            if encoding == "cp1252" and not given:
                first = line + re.split(rb"[\x80-\xff]", block, maxsplit=1)[0].count(b"\n")
                notes.append(
                    f"line {first} is not UTF-8, so the file was read as Windows-1252; "
                    "if names look wrong, give --encoding"
                )
        check_bytes(data.tell(), stored, max_bytes)
        try:
            text = newlines.decode(decoder.decode(block, final=not block), final=not block)
        except UnicodeDecodeError as error:
            before = error.object[: error.start].decode(encoding, "ignore")
            name = encoding.removesuffix("-sig")
            problem = f"not valid {name}; give --encoding, or save the file as UTF-8"
            raise at_line(line + len(re.findall(r"\r\n?|\n", before)), problem) from None
        if "\0" in text:
            line += text.count("\n", 0, text.index("\0"))
            raise at_line(line, "a zero byte: this is not text, or it needs --encoding")
        if not block:
            return Text(io.TextIOWrapper(data, encoding), tuple(notes), longest, line - 1)
        ends = text.count("\n")
        run = run + 1 if not ends and len(block) >= BLOCK else 0
        longest, line = max(longest, (run, line)), line + ends
        if line > MAX_LINES:
            raise ValueError(f"the input is past the limit of {MAX_LINES:,} lines")
