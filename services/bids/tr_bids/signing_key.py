"""The private key for receipts and seals. It lives in a file, and never in the database."""

import os
import tempfile
from contextlib import suppress
from functools import cache
from pathlib import Path

from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey

from tr_bids.domain.receipts import Signer
from tr_shared.refusal import Invalid


@cache
def signer(path: Path | None) -> Signer:
    """Read the key, making it first if the file does not exist."""
    if path is None:
        raise Invalid("bad_signing_key", "Set TRMARKET_SIGNING_KEY_FILE.")
    try:
        if not path.exists():
            _create(path)
        key = serialization.load_pem_private_key(path.read_bytes(), password=None)
    except OSError as error:
        raise Invalid("bad_signing_key", f"Cannot use {path}: {error.strerror}.") from None
    except (ValueError, TypeError, UnsupportedAlgorithm):
        key = None
    if not isinstance(key, Ed25519PrivateKey):
        raise Invalid("bad_signing_key", f"{path} is not an unencrypted Ed25519 key in PEM form.")
    return Signer(key)


def _create(path: Path) -> None:
    pem = Ed25519PrivateKey.generate().private_bytes(
        serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
    )
    path.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.NamedTemporaryFile(dir=path.parent) as draft:  # Readable by its owner alone.
        draft.write(pem)
        draft.flush()
        os.fsync(draft.fileno())
        with suppress(FileExistsError):  # A replica that started alongside got there first.
            os.link(draft.name, path)
