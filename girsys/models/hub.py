"""Finds a model in the Hugging Face cache, or else fetches it there, so that other programs share the one copy."""

import logging
import os
import time
from collections.abc import Iterator
from concurrent.futures import Future
from contextlib import contextmanager, suppress
from pathlib import Path
from threading import Thread

from girsys.errors import ModelUnavailable
from girsys.models.pinned import PINS

logger = logging.getLogger(__name__)

REQUIRED = ("config.json", "tokenizer.json")
WEIGHTS = ("model.safetensors", "model.onnx", "onnx/model.onnx")
POOLING = "1_Pooling/config.json"

_ANSWER_SECONDS = 5
_RETRY_SECONDS = 300
# By hub and model: when a fetch last failed, and why. Otherwise every search of a run would wait for the hub.
_failures: dict[tuple[str, str], tuple[float, str]] = {}


def weights_in(folder: Path) -> Path | None:
    return next((folder / name for name in WEIGHTS if (folder / name).is_file()), None)


def cached(name: str) -> Path | None:
    """The folder of a model that has been fetched whole. The network is not touched."""
    from huggingface_hub.constants import HF_HUB_CACHE

    repository = Path(HF_HUB_CACHE, "models--" + name.replace("/", "--"))
    commits = [PINS[name].commit] if name in PINS else []
    with suppress(OSError, ValueError):
        commits.append((repository / "refs" / "main").read_text("ascii").strip())
    for folder in (repository / "snapshots" / commit for commit in commits):
        if weights_in(folder) and all((folder / file).is_file() for file in REQUIRED):
            return folder
    return None


def fetch(name: str) -> Path:
    """Downloads a model's files, and returns their folder."""
    from huggingface_hub import constants

    key = (constants.ENDPOINT, name)
    failed_at, cause = _failures.get(key, (-_RETRY_SECONDS, ""))
    if constants.HF_HUB_OFFLINE:
        cause = "HF_HUB_OFFLINE is set"
    elif not cause or time.monotonic() - failed_at > _RETRY_SECONDS:
        try:
            with _only_progress_shown():
                return _download(name)
        # The hub's client raises its own errors and those of whichever HTTP library its version uses.
        except Exception as error:
            cause = (str(error).strip() or type(error).__name__).splitlines()[0].rstrip(".")
            _failures[key] = (time.monotonic(), cause)
    raise ModelUnavailable(
        f"The model {name} is not on this machine and cannot be fetched ({cause}). Run gir doctor where there is a "
        f"network and copy that machine's Hugging Face cache to {constants.HF_HUB_CACHE}, or name a model's folder"
    )


def _download(name: str) -> Path:
    from huggingface_hub import hf_hub_download

    pin = PINS.get(name)
    # Some mirrors hold only the main branch. The hashes say whether that is still the pinned model.
    revision = pin.commit if pin and _has(name, REQUIRED[0], pin.commit) else "main"
    weights = next((file for file in WEIGHTS if _has(name, file, revision)), None)
    if weights is None:
        raise FileNotFoundError(f"the hub shows no such model with {' or '.join(WEIGHTS)}")
    logger.info("Fetching %s (%sonce only)", name, f"{pin.megabytes} MB, " if pin else "")
    optional = [POOLING] if not pin and _has(name, POOLING, revision) else []
    folder = Path(hf_hub_download(name, REQUIRED[0], revision=revision)).parent
    for file in (*REQUIRED[1:], *optional, weights):
        hf_hub_download(name, file, revision=revision)
    return folder


def _has(name: str, file: str, revision: str) -> bool:
    """Asks in a thread: the client retries for minutes, and no timeout of its own covers a name server's silence."""
    from huggingface_hub import get_hf_file_metadata, hf_hub_url

    answer: Future[bool] = Future()

    def ask() -> None:
        try:
            answer.set_result(bool(get_hf_file_metadata(hf_hub_url(name, file, revision=revision))))
        except Exception as error:
            if getattr(getattr(error, "response", None), "status_code", None) in (401, 403, 404):
                answer.set_result(False)
            else:
                answer.set_exception(error)

    Thread(target=ask, daemon=True).start()
    try:
        return answer.result(_ANSWER_SECONDS)
    except TimeoutError:
        raise TimeoutError(f"the hub gave no answer in {_ANSWER_SECONDS} seconds") from None


@contextmanager
def _only_progress_shown() -> Iterator[None]:
    """Hides the client's warnings, and its progress bar too if girsys has been told to be quiet."""
    from huggingface_hub import utils

    theirs = logging.getLogger("huggingface_hub")
    level = theirs.level
    if "HF_HUB_VERBOSITY" not in os.environ:
        theirs.setLevel(logging.ERROR)
    hide = logging.getLogger("girsys").level > logging.INFO and not utils.are_progress_bars_disabled()
    if hide:
        utils.disable_progress_bars()
    try:
        yield
    finally:
        theirs.setLevel(level)
        if hide:
            utils.enable_progress_bars()
