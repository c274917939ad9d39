"""A file's bytes as text, however Notepad saved it."""

import codecs
import re
import unicodedata
from pathlib import Path

from reportgen.errors import Fault, InputError
from reportgen.inputs import limits

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_RESAVE = "Save the file as UTF-8"
_LINE_END = re.compile("\r\n?|[\x85\u2028\u2029]")
# Soft hyphens, zero-width spaces and direction marks come along unseen with text copied from Word or a browser.
_INVISIBLE = re.compile("[\u00ad\u200b-\u200f\u202a-\u202e\u2060\ufeff]")
_CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_CYRILLIC_IN_UTF8 = re.compile(rb"(?:[\xd0\xd1][\x80-\xbf]){3}")


def read_text(path: Path) -> str:
    try:
        if path.is_dir():
            raise InputError(Fault("the folder has no variant files", "Their names end in .yaml or .yml", path))
        if path.exists() and not path.is_file():
            raise InputError(Fault("this is not a file", "Give the path of a YAML file", path))
        with path.open("rb") as file:
            raw = file.read(limits.FILE_BYTES + 1)
    except FileNotFoundError:
        raise InputError(Fault("there is no such file", "Check the path", path)) from None
    except OSError as error:
        raise InputError(Fault(f"the file can't be read ({error.strerror})", "Check its permissions", path)) from None
    if len(raw) > limits.FILE_BYTES:
        raise InputError(Fault("the file is over the limit of 2 MB", "Keep only one variant's data in it", path))
    text = _INVISIBLE.sub("", _LINE_END.sub("\n", _decode(raw, path))).rstrip("\x1a")
    if found := _CONTROL.search(text):
        cause = f"the control character U+{ord(found[0]):04X} can't be part of a text file"
        line = text.count("\n", 0, found.start()) + 1
        raise InputError(Fault(cause, "Delete it, or save the file as plain text", path, line))
    return unicodedata.normalize("NFC", text)


def has_control_character(text: str) -> bool:
    return bool(_CONTROL.search(text))


def _decode(raw: bytes, path: Path) -> str:
    encoding = next((name for mark, name in _MARKS if raw.startswith(mark)), None) or _unmarked_encoding(raw)
    try:
        return raw.decode(encoding)
    except UnicodeDecodeError as error:
        line = raw.count(b"\n", 0, error.start) + 1
        raise InputError(Fault("the text is damaged, or mixes two encodings", _RESAVE, path, line)) from None


def _unmarked_encoding(raw: bytes) -> str:
    if raw.count(0) > len(raw) // 10:
        return "utf-16-le" if raw[1::2].count(0) > raw[::2].count(0) else "utf-16-be"
    try:
        raw.decode("utf-8")
    except UnicodeDecodeError:
        # Damaged UTF-8 would also pass for Windows-1251, and print a garbled name.
        return "utf-8" if _CYRILLIC_IN_UTF8.search(raw) else "cp1251"
    return "utf-8"
