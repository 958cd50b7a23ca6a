"""Draws docs/images/trace-*.png: one step of each page, as Chromium shows it on a projector."""

import shutil
from pathlib import Path

from playwright.sync_api import sync_playwright

import fairgraph
from fairgraph.views import trace

DOCS = Path(__file__).parent.parent
SLIDES = [("lecture", "flow", 14), ("lecture", "dp", 6), ("capped", "greedy", 5)]

with sync_playwright() as playwright:
    browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
    for example, method, step in SLIDES:
        page = browser.new_page(viewport={"width": 1280, "height": 720})
        page.set_content(trace(fairgraph.load(DOCS / f"examples/{example}.json"), method).html())
        for _ in range(step - 1):
            page.keyboard.press("ArrowRight")
        page.screenshot(path=DOCS / f"images/trace-{method}.png")
