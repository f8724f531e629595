"""Starting Streamlit from the installed command."""

from streamlit.web.cli import main as streamlit

from gme_core.runtime.hosting import Limits
from gme_core.runtime.locations import APP_ROOT
from gme_core.ui.shared_cache import warm_up


def serve(host: str, port: int) -> None:
    """The other settings are in .streamlit/config.toml, which Streamlit finds beside app.py."""
    settings = [f"--server.address={host}", f"--server.port={port}", "--server.fileWatcherType=none"]
    settings.append(f"--server.maxUploadSize={max(Limits.from_environment().upload_mb, 1)}")
    warm_up()
    streamlit(["run", str(APP_ROOT / "app.py"), *settings], standalone_mode=False)
