"""Take the README's picture of the page, on the demo's articles. It needs Chromium, its driver and selenium.

python experiments/screenshot.py
"""

import io
import os
import shutil
import subprocess
import sys
from pathlib import Path
from urllib.parse import urlencode

from PIL import Image
from selenium import webdriver
from selenium.webdriver.support.wait import WebDriverWait

QUESTION = "When and where did a volcano erupt in Africa during 2002?"
PICTURE = Path(__file__).parents[1] / "docs" / "screenshot.png"
IS_DRAWN = "return document.body.ariaBusy == 'false' && !document.querySelector('.leaflet-tile:not([class*=loaded])')"


def chromium() -> webdriver.Chrome:
    """Headless, and asking nothing of the network. The page's tests use it too."""
    browser, driver = shutil.which("chromium") or shutil.which("chromium-browser"), shutil.which("chromedriver")
    if not (browser and driver):
        raise FileNotFoundError("chromium and chromedriver must be on PATH: apt-get install chromium chromium-driver")
    options = webdriver.ChromeOptions()
    options.binary_location = browser
    for flag in ("gpu", "quic", "background-networking", "component-update", "sync", "dev-shm-usage"):
        options.add_argument(f"--disable-{flag}")
    for flag in ("--headless", "--no-first-run", "--hide-scrollbars"):
        options.add_argument(flag)
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    options.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
    return webdriver.Chrome(options, webdriver.ChromeService(driver))


def main() -> None:
    command = [sys.executable, "-m", "girsys", "serve", "-q", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            url = server.stdout.readline().strip() or sys.exit("the server did not start")
            with chromium() as browser:
                screen = {"width": 1280, "height": 1040, "deviceScaleFactor": 1.5, "mobile": False}
                browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", screen)
                browser.get(f"{url}?{urlencode({'q': QUESTION})}")
                WebDriverWait(browser, 120).until(lambda _: browser.execute_script(IS_DRAWN))
                picture = Image.open(io.BytesIO(browser.get_screenshot_as_png()))
        finally:
            server.terminate()
    # A palette makes the file a third of the size.
    picture.convert("RGB").quantize(dither=Image.Dither.NONE).save(PICTURE)
    print(PICTURE)


if __name__ == "__main__":
    main()
