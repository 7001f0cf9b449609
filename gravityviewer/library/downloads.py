"""Published models that can be downloaded on request."""

import threading
import tomllib
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlsplit

from gravityviewer.base.errors import Cancelled, GravityViewerError
from gravityviewer.base.limits import MAX_FILE_BYTES
from gravityviewer.base.paths import RESOURCES, user_folder
from gravityviewer.base.progress import checkpoint

_TIMEOUT = 30  # seconds of silence


@dataclass(frozen=True)
class Published:
    name: str
    body: str
    degree: int
    url: str
    sha256: str
    gm: float | None = None  # for a file without a header
    radius: float | None = None

    @property
    def path(self) -> Path:
        return user_folder("data") / "models" / self.url.rpartition("/")[2]

    @property
    def site(self) -> str:
        return urlsplit(self.url).netloc


def published_models() -> list[Published]:
    listed = tomllib.loads((RESOURCES / "downloads.toml").read_text(encoding="utf-8"))
    return [Published(name, **fields) for name, fields in listed.items()]


class _Meter:
    """Counts bytes in the place of pooch's progress bar, and stops the transfer when asked."""

    def __init__(self) -> None:
        self.total = self.done = 0
        self.stop = False

    def update(self, count: int) -> None:
        self.done += count
        if self.stop:
            raise Cancelled
        if max(self.done, self.total) > MAX_FILE_BYTES:
            raise OSError("the file is larger than 2 GiB")

    def reset(self) -> None:
        self.done = 0

    def close(self) -> None:
        """Pooch calls this, and there is nothing to release."""


def download(model: Published) -> Path:
    """The file is kept only once its hash is right, and a good earlier copy is not fetched again."""
    import pooch

    pooch.get_logger().setLevel("ERROR")
    meter, errors = _Meter(), list[BaseException]()

    def fetch() -> None:
        downloader = pooch.HTTPDownloader(progressbar=meter, chunk_size=2**16, timeout=_TIMEOUT)
        try:
            pooch.retrieve(
                model.url, f"sha256:{model.sha256}", model.path.name, model.path.parent, downloader=downloader
            )
        except (Exception, Cancelled) as error:
            errors.append(error)

    # A silent server blocks the thread that waits for it, and the caller must stay free to cancel.
    thread = threading.Thread(target=fetch, name="download", daemon=True)
    thread.start()
    try:
        while thread.is_alive():
            checkpoint(
                min(meter.done / meter.total, 1) if meter.total else None,
                f"Downloading {model.name}, {meter.done / 1e6:.0f} MB",
            )
            thread.join(0.01)
    finally:
        meter.stop = True
    if errors:
        raise GravityViewerError(
            f"{model.name} could not be downloaded: {_cause(errors[0])}. Get {model.path.name} by hand from "
            f"{model.url}, or look for {model.name} on {model.site}, then open it with File > Open."
        )
    return model.path


def _cause(error: BaseException) -> str:
    import requests

    if isinstance(error, requests.HTTPError):
        return f"the server answered {error.response.status_code}, so the address may have moved"
    if isinstance(error, requests.RequestException):
        return "the server cannot be reached, or the connection broke. You may be offline"
    if isinstance(error, ValueError):
        return "what came does not have the published hash, and was discarded"
    return str(error)
