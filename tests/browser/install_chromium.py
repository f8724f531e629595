"""Gets a Chromium for the browser tests, or says how to."""

import os
import shutil
import subprocess
import sys

from tests.browser.driver import chromium_path

APT = "apt-get update -qq && DEBIAN_FRONTEND=noninteractive apt-get install -y -qq chromium"

if chromium_path() is None:
    if shutil.which("apt-get") and os.geteuid() == 0:
        subprocess.run(APT, shell=True, stdout=subprocess.DEVNULL)
    if (
        chromium_path() is None
        and subprocess.run([sys.executable, "-m", "playwright", "install", "chromium"]).returncode
    ):
        print(
            "Chromium could not be installed, so the browser tests cannot run. Install it with your package "
            "manager (on Debian: sudo apt-get install chromium), or set GME_CHROMIUM to a Chrome or Chromium program."
        )
