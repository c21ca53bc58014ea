import bz2
import gzip
import io
import lzma

import pytest

from boundcheck.tables import decoding
from simulators import read

TEXT = "source,target\nZoë,Café\nCafé,Ann\n"
NAMES = ["Zoë", "Café", "Ann"]


class Pipe(io.BytesIO):
    def seekable(self):
        return False


def parse(data, kind=io.BytesIO, **options):
    (named,) = read(kind(data), **options)
    return named


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings_and_line_ends_plain_or_gzipped(encoding, newline):
    data = TEXT.replace("\n", newline).encode(encoding)
    assert parse(data).names == parse(gzip.compress(data), Pipe).names == NAMES


@pytest.mark.parametrize("packer", [gzip, bz2, lzma])
def test_compression_is_told_from_the_content(packer):
    data = packer.compress(TEXT.encode("utf-16"))
    assert parse(data).names == parse(data, Pipe).names == NAMES
    for damaged in (data[:-9], data[:20] + bytes(9) + data[29:]):
        with pytest.raises(ValueError, match="damaged or cut short"):
            parse(damaged)


def test_a_guessed_code_page_is_said_and_can_be_given():
    data = "а б\nб в\n".encode("cp1251")
    assert "line 1 is not UTF-8" in parse(data).notes[0]
    assert parse(data, encoding="cp1251").names == ["а", "б", "в"]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b" \n\n", "empty"),
        (b"a b\nZo\xeb b\nZo\xc3\xab a\n", "line 2: not valid utf-8"),
        (b"a b\nb\0 c\n" + b"c d\n" * 9, "line 2: a zero byte"),
        (b"PK\x03\x04\0\0", "zip archive"),
        (b"\x93NUMPY\x01\0", "save it as CSV"),
    ],
)
def test_what_cannot_be_decoded_is_refused(data, message):
    with pytest.raises(ValueError, match=message):
        parse(data)


@pytest.mark.parametrize("encoding", ["klingon", "zlib"])
def test_an_unknown_encoding_is_refused(encoding):
    with pytest.raises(ValueError, match="unknown encoding"):
        parse(b"1 2\n", encoding=encoding)


@pytest.mark.parametrize("packer", [gzip, bz2, lzma])
@pytest.mark.parametrize("limit", ["_SMALL", "MAX_LINES"])
def test_limits_apply_after_unpacking_and_before_parsing(limit, packer, monkeypatch):
    monkeypatch.setattr(decoding, limit, 1000)
    with pytest.raises(ValueError, match="past the limit"):
        parse(packer.compress(b"1\n" + b"1 2\n" * 9000))


def test_a_large_file_may_be_packed_as_tightly_as_data_usually_are(monkeypatch):
    monkeypatch.setattr(decoding, "_SMALL", 1000)
    path = "".join(f"{v} {v + 1}\n" for v in range(9000))
    assert parse(gzip.compress(path.encode())).graph.m == 9000


def test_an_endless_line_is_refused():
    with pytest.raises(ValueError, match=r"line 2: past the limit .* in a line"):
        parse(gzip.compress(b"1 2\n" + b"1" * 3 * decoding.BLOCK))


@pytest.mark.parametrize(
    "text", ["×0,a0\n€1,a1\n", "°C\tÆrø\n–\t–\n", "Åse,“a”\n", "`J[@ElN\nJst\n"]
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16-be", "utf-16-le", "cp1252"])
def test_short_text_that_looks_like_no_language(text, encoding):
    data = text.encode(encoding)
    assert data.decode(decoding.encoding_of(data)) == text


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252"])
@pytest.mark.parametrize("padding", [3, 4])
def test_the_first_accent_may_come_late_or_between_two_blocks(encoding, padding, monkeypatch):
    monkeypatch.setattr(decoding, "BLOCK", 16)
    text = "a b\n" * 7 + "x" * padding + "é b\n"
    with decoding.decoded(io.BytesIO(text.encode(encoding))) as found:
        assert "".join(found.blocks()) == text


def test_a_byte_order_mark_overrules_the_option():
    assert parse(TEXT.encode("utf-8-sig"), encoding="cp1251").names == NAMES
