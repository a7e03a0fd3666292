"""Get the pretrained encoder's files, from Hugging Face or from the user, and verify them."""

import hashlib
import logging
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from depfix.core.errors import DepfixError

log = logging.getLogger("depfix")

NAME = "FacebookAI/xlm-roberta-base"
_REVISION = "e73636d4f797dec63c3081bb6ed5c7b0bb3f2089"
# Our adapters fit these very weights. With any others they would give nonsense, and no error.
DIGESTS = {
    "sentencepiece.bpe.model": "cfc8146abe2a0488e9e2a0c56de7952f7c11ab059eca145a0a727afce0db2865",
    "model.safetensors": "6fd4797bc397c3b8b55d6bb5740366b57e6a3ce91c04c77f22aafc0c128e6feb",
}
_EXTRA = ("huggingface_hub", "safetensors", "sentencepiece")
_BY_HAND = (
    f"copy {' and '.join(DIGESTS)} from https://huggingface.co/{NAME} into a folder, "
    "and name that with --encoder"
)


class EncoderFiles(NamedTuple):
    pieces: Path
    weights: Path


def missing_packages() -> list[str]:
    return [name for name in _EXTRA if find_spec(name) is None]


def require_extra() -> None:
    if missing := missing_packages():
        raise DepfixError(
            f"--accurate needs {', '.join(missing)}. Install Depfix with its 'accurate' extra, "
            "as in: pip install '.[accurate]'"
        )


def file_digest(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def encoder_files(folder: Path | None = None) -> EncoderFiles:
    """Without a folder, download whatever Hugging Face's own cache does not have yet."""
    require_extra()
    return EncoderFiles(
        *(_downloaded(name) if folder is None else _given(folder, name) for name in DIGESTS)
    )


def _given(folder: Path, name: str) -> Path:
    path = folder / name
    try:
        is_right = file_digest(path) == DIGESTS[name]
    except OSError as error:
        raise DepfixError(
            f"{path}: cannot read the encoder: {error.strerror}. The folder must hold "
            f"{' and '.join(DIGESTS)} from https://huggingface.co/{NAME}."
        ) from error
    if not is_right:
        raise DepfixError(
            f"{path}: its SHA-256 digest is not that of the file in {NAME}, so it is damaged or "
            f"of another model. Download it again from https://huggingface.co/{NAME}."
        )
    return path


def _downloaded(name: str) -> Path:
    from huggingface_hub import hf_hub_download

    hub_log = logging.getLogger("huggingface_hub")
    level = hub_log.level
    hub_log.setLevel(logging.ERROR)  # It reports every retry; we report the outcome.
    try:
        path = Path(hf_hub_download(NAME, name, revision=_REVISION))
        is_right = file_digest(path) == DIGESTS[name]
    except Exception as error:  # Its HTTP library, and so its errors, differ between releases.
        cause = str(error).strip().partition("\n")[0].rstrip(".") or type(error).__name__
        raise DepfixError(
            f"cannot download the encoder {NAME}, which --accurate needs once (1.1 GB): {cause}. "
            f"Check the network and the free space and run again, or {_BY_HAND}."
        ) from error
    finally:
        hub_log.setLevel(level)
    if not is_right:
        raise DepfixError(
            f"{path.resolve()}: the download of {name} is damaged, as its SHA-256 digest shows. "
            f"Delete that file and run again, or {_BY_HAND}."
        )
    return path
