"""Tests the example in a real browser, in three themes."""

import os
import shutil

import pytest
from selenium import webdriver
from selenium.webdriver.common.by import By
from selenium.webdriver.support.ui import WebDriverWait

from ...sites import need
from ...tables import ROOT

FLAGS = (
    *("--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"),
    *("--disable-background-networking", "--disable-component-update"),
    "--host-resolver-rules=MAP * ~NOTFOUND",
)


@pytest.fixture
def phone(tmp_path):
    need("chromium", "chromedriver")
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    for flag in (*FLAGS, f"--user-data-dir={tmp_path / 'profile'}"):
        options.add_argument(flag)
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        options.add_argument("--no-sandbox")  # Chromium will not start as root without this.
    options.add_experimental_option(
        "mobileEmulation", {"deviceMetrics": {"width": 360, "height": 740}}
    )
    service = webdriver.ChromeService(shutil.which("chromedriver"))
    with webdriver.Chrome(options=options, service=service) as browser:
        yield browser


def follow(browser, link):
    """Click, and return the element that the new address points at."""
    address = link.get_attribute("href")
    browser.execute_script(
        "arguments[0].scrollIntoView({block: 'center', behavior: 'instant'})", link
    )
    link.click()
    wait = WebDriverWait(browser, 20)
    wait.until(lambda _: browser.current_url == address)
    return wait.until(lambda _: browser.find_element(By.CSS_SELECTOR, ":target"))


@pytest.mark.parametrize("theme", ["alabaster", "furo", "sphinx_rtd_theme"])
def test_from_citation_to_entry_and_back_at_phone_width(site, phone, theme):
    shutil.copytree(ROOT / "example_docs", site.source, dirs_exist_ok=True)
    built = site.build(confoverrides={"nist_link": "bibliography", "html_theme": theme})
    phone.get((built.folder / "cryptography.html").as_uri())
    entry = follow(phone, phone.find_element(By.LINK_TEXT, "NIST SP 800-38D"))
    assert entry.text.startswith("[NIST SP 800-38D] Dworkin")
    measure = "return [...document.querySelectorAll(arguments[0])].map(e => {})"
    rights = phone.execute_script(measure.format("e.getBoundingClientRect().right"), ".nist-url")
    assert 0 < max(rights) <= 360
    lines = phone.execute_script(measure.format("e.getClientRects().length"), ".nist-number")
    assert set(lines) == {1}
    citation = follow(phone, entry.find_element(By.LINK_TEXT, "Cryptography"))
    assert citation.text == "NIST SP 800-38D"
    assert "cryptography.html" in phone.current_url

    phone.get((built.folder / "controls.html").as_uri())
    cells = measure.format("e.getBoundingClientRect().right")
    assert 0 < max(phone.execute_script(cells, ".nist-controls td")) <= 360
    assert follow(phone, phone.find_element(By.CSS_SELECTOR, "td a.internal")).text == "AC-2d.1"
