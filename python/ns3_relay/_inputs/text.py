# SPDX-License-Identifier: GPL-2.0-only
"""Turns a file into text, whatever saved it."""

import codecs
import re
import unicodedata
from pathlib import Path

from .._errors import InputError, note

MAX_BYTES = 256 * 2**20

# UTF-32's marks start like UTF-16's, so they come first.
_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
]
_NOT_TEXT = {
    b"PK\x03\x04": "a spreadsheet or zip archive; save it as CSV or unpack it",
    b"\xd0\xcf\x11\xe0": "a spreadsheet; save it as CSV",
    b"\x1f\x8b": "compressed; unpack it with gunzip",
}


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            oversized = path.stat().st_size > MAX_BYTES
            data = b"" if oversized else file.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    if oversized or len(data) > MAX_BYTES:
        raise InputError(f"{path} is larger than the limit of {MAX_BYTES >> 20} MB")
    return data


def read_text(path: Path) -> str:
    """Returns the file's text, with every line ended by a plain newline."""
    data = read_bytes(path)
    for start, what in _NOT_TEXT.items():
        if data.startswith(start):
            raise InputError(f"{path} is {what}")
    text = _decode(path, data).replace("\ufeff", "").rstrip("\x1a")
    if "\0" in text:
        raise InputError(f"{path} is not a text file")
    return unicodedata.normalize("NFC", re.sub(r"\r+\n|\r", "\n", text))


def _decode(path: Path, data: bytes) -> str:
    declared = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)
    if declared is None and b"\0" in data[:2]:
        declared = "utf-16-be" if data[0] == 0 else "utf-16-le"
    try:
        return data.decode(declared or "utf-8")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
    if declared is None:
        try:
            text = data.decode("cp1252")
        except UnicodeDecodeError:
            pass
        else:
            note(f"{path}:{line}: not UTF-8, so read as Windows-1252")
            return text
    raise InputError(f"{path}:{line}: not valid {declared or 'utf-8'}; save the file as UTF-8")


def plain_name(name: str) -> str:
    """Returns a key or header in its one spelling: "Packet Size" and "packetSize" are alike."""
    words = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", name.strip())
    return re.sub(r"[\s_-]+", "_", words.lower())
