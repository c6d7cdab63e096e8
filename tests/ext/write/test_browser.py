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


# This finds the lowest contrast of any text in the backlinks, as WCAG 2 defines contrast.
LOWEST_CONTRAST = """
const channels = colour => colour.match(/[\\d.]+/g).map(Number);
const over = (top, below, alpha) => below.map((value, n) => top[n] * alpha + value * (1 - alpha));
const luminance = colour => colour
  .map(value => value / 255)
  .map(value => (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4))
  .reduce((sum, value, n) => sum + value * [0.2126, 0.7152, 0.0722][n], 0);
const texts = [...document.querySelectorAll(".nist-backlinks, .nist-backlinks a")];
return Math.min(...texts.map(text => {
  const styles = [];
  for (let each = text; each; each = each.parentElement) styles.unshift(getComputedStyle(each));
  let behind = [255, 255, 255], opacity = 1;
  for (const style of styles) {
    const colour = channels(style.backgroundColor);
    behind = over(colour, behind, colour[3] ?? 1);
    opacity *= style.opacity;
  }
  const colour = channels(styles.at(-1).color);
  const pair = [over(colour, behind, opacity * (colour[3] ?? 1)), behind].map(luminance);
  return (Math.max(...pair) + 0.05) / (Math.min(...pair) + 0.05);
}));
"""


@pytest.mark.parametrize("theme", ["furo", "pydata_sphinx_theme", "sphinx_book_theme"])
def test_backlinks_have_the_contrast_that_wcag_aa_asks_for(site, phone, theme):
    site.configure(html_theme=theme, html_context={"default_mode": "auto"})
    built = site.pages(index=":nist:`FIPS 197`\n\n.. nist-bibliography::").build()
    for scheme in ("light", "dark"):
        features = [{"name": "prefers-color-scheme", "value": scheme}]
        phone.execute_cdp_cmd("Emulation.setEmulatedMedia", {"features": features})
        phone.get((built.folder / "index.html").as_uri())
        contrast = phone.execute_script(LOWEST_CONTRAST)
        assert 4.5 <= contrast <= 21, scheme
