"""Makes docs/report.png from the demo's report: `python docs/report_picture.py`. It needs Chromium on PATH."""

import io
import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image

sys.path.insert(0, str(Path(__file__).parents[1] / "tests" / "support"))
from browsing import chromium, settle

WIDTH, HEIGHT, GAP = 1440, 800, 16

with tempfile.TemporaryDirectory() as folder, chromium() as browser:
    subprocess.run([sys.executable, "-m", "ifcrete.plugin", "demo"], cwd=folder, check=True, stdout=subprocess.DEVNULL)
    page = browser.new_page(viewport={"width": WIDTH, "height": HEIGHT}, reduced_motion="reduce")
    page.goto(Path(folder, "ifcrete-demo", "report.html").as_uri())
    settle(page)
    shots = [page.screenshot()]
    page.locator("#list .fail .row", has_text="HSD").first.click()
    settle(page)
    shots.append(page.screenshot())

picture = Image.new("RGB", (WIDTH + 2, 2 * HEIGHT + GAP + 2), "#c5ccd4")
for number, shot in enumerate(shots):
    picture.paste(Image.open(io.BytesIO(shot)), (1, 1 + number * (HEIGHT + GAP)))
picture.save(Path(__file__).with_name("report.png"), optimize=True)
