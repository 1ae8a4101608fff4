"""Certificates on disk: one per .json file, or one per line of a .jsonl file."""

from __future__ import annotations

import os
import uuid
from pathlib import Path

import msgspec

from qmds_solve.certificates.model import Certificate
from qmds_solve.errors import InputError

MAX_CERTIFICATE_BYTES = 512 * 2**20


def encode(certificate: Certificate) -> bytes:
    return msgspec.json.encode(certificate) + b"\n"


def decode(data: bytes) -> Certificate:
    try:
        return msgspec.json.decode(data, type=Certificate)
    except msgspec.ValidationError as error:
        raise InputError(f"not a qmds certificate of a known version: {error}") from None
    except (msgspec.DecodeError, UnicodeDecodeError, RecursionError) as error:
        raise InputError(f"not a certificate: the JSON is cut off or malformed ({error})") from None


def load_all(path: Path) -> list[Certificate]:
    try:
        if path.stat().st_size > MAX_CERTIFICATE_BYTES:
            raise InputError(f"a certificate file may hold at most {MAX_CERTIFICATE_BYTES >> 20} MiB")
        data = path.read_bytes()
        return [decode(part) for part in (data.splitlines() if path.suffix == ".jsonl" else [data])]
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def load(path: Path) -> Certificate:
    certificates = load_all(path)
    if len(certificates) != 1:
        raise InputError(f"{path} holds {len(certificates)} certificates; give a file with one")
    return certificates[0]


def write_atomically(path: Path, data: bytes) -> None:
    """After a crash or a full disk, `path` holds either its old content or all of `data`."""
    scratch = path.with_name(f".{uuid.uuid4().hex}.tmp")
    try:
        with scratch.open("wb") as stream:
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        scratch.replace(path)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None
    finally:
        scratch.unlink(missing_ok=True)


def save(certificate: Certificate, path: Path) -> None:
    write_atomically(path, encode(certificate))
