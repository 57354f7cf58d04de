"""Report the slides that do not fit 1280 x 720, and write contact sheets to look at.

python -m tools.slide_check notebooks/05-continuous-inversion.ipynb --sheets /tmp/sheets
"""

import tempfile
from pathlib import Path

import click
from playwright.sync_api import Page

from tools.browser import chromium
from variates_teach.course.notebooks import load_notebook
from variates_teach.support.generated_files import write_generated
from variates_teach.web.slides import deck_files, page_name

# At this scale, 28 px text is still over 23 px, and 19 px code is about 16 px.
LEAST_SCALE = 0.84
SLIDES_A_SHEET = 12

MEASURE = """() => {
  document.body.classList.add("measuring");
  const slides = [...document.querySelectorAll(".slides > section")].map((slide) => {
    const sheet = slide.querySelector(".sheet");
    const edge = sheet.getBoundingClientRect();
    const box = sheet.firstElementChild.getBoundingClientRect();
    return {
      cell: slide.dataset.cell,
      text: slide.querySelector(".step").textContent.trim().replace(/\\s+/g, " ").slice(0, 40),
      scale: Number(sheet.dataset.scale),
      spills: sheet.matches(".overfull") || box.bottom > edge.bottom + 1,
      errors: [...slide.querySelectorAll(".katex-error")].map((formula) => formula.title),
      unnamed: slide.querySelectorAll('img:not([alt]), img[alt=""], img[alt="A figure"]').length,
    };
  });
  document.body.classList.remove("measuring");
  return slides;
}"""

CONTACT_SHEET = """() => {
  const grid = document.createElement("div");
  grid.style = "display: grid; grid-template-columns: repeat(3, 1280px); gap: 20px;" +
    "background: #888; transform: scale(0.5); transform-origin: 0 0; position: absolute";
  document.querySelectorAll(".slides > section").forEach((slide, index) => {
    const frame = grid.appendChild(document.createElement("div"));
    frame.className = slide.matches(".opening") ? "opening" : "";
    frame.style = "height: 720px; background: white; position: relative; overflow: hidden";
    const sheet = frame.appendChild(slide.querySelector(".sheet"));
    const label = frame.appendChild(document.createElement("div"));
    label.style = "position: absolute; right: 8px; bottom: 2px; font: 24px sans-serif; color: #c00";
    label.textContent = `slide ${index + 1}, cell ${slide.dataset.cell}, ${sheet.dataset.scale}`;
  });
  document.documentElement.className = document.body.className = "";
  document.body.style = "margin: 0";
  document.body.replaceChildren(grid);
  return grid.children.length;
}"""


def open_deck(page: Page, deck: Path) -> None:
    page.set_viewport_size({"width": 1280, "height": 720})
    page.goto(deck.resolve().as_uri(), timeout=300_000)
    page.wait_for_selector(".reveal.ready", timeout=300_000)


def faults(page: Page) -> list[str]:
    """The faults of the open deck. Steps that are still hidden count towards a slide's size."""
    found = []
    for number, slide in enumerate(page.evaluate(MEASURE), 1):
        causes = list(slide["errors"])
        if slide["spills"]:
            causes.append("overflows")
        elif slide["scale"] < LEAST_SCALE:
            causes.append(f"fits only at scale {slide['scale']} (least allowed: {LEAST_SCALE})")
        if slide["unnamed"]:
            causes.append("has a picture without alt text")
        place = f"slide {number} (cell {slide['cell']}, {slide['text']!r})"
        found += [f"{place}: {cause}" for cause in causes]
    return found


def write_contact_sheets(page: Page, folder: Path, stem: str) -> list[Path]:
    """Write pictures of the open deck at half size, with all steps shown. Return their paths.

    This rearranges the page, so the deck cannot be used afterwards.
    """
    count = page.evaluate(CONTACT_SHEET)
    height = SLIDES_A_SHEET // 3 * 370
    page.set_viewport_size({"width": 1940, "height": height})
    paths = []
    for index in range(-(-count // SLIDES_A_SHEET)):
        page.evaluate("top => document.body.firstChild.style.top = `${top}px`", -index * height)
        paths.append(folder / f"{stem}-{index + 1}.png")
        page.screenshot(path=paths[-1], timeout=300_000)
    return paths


@click.command(help=__doc__)
@click.argument("lectures", nargs=-1, required=True, type=click.Path(exists=True, path_type=Path))
@click.option("--sheets", type=click.Path(path_type=Path), help="A folder for contact sheets.")
def main(lectures: tuple[Path, ...], sheets: Path | None) -> None:
    failed = False
    with tempfile.TemporaryDirectory() as scratch, chromium() as browser:
        page = browser.new_page()
        for path in lectures:
            files = deck_files({path.name: load_notebook(path)}, path.parent, "Variates")
            write_generated(Path(scratch), "slides", files)
            open_deck(page, Path(scratch, page_name(path.name)))
            found = faults(page)
            failed = failed or bool(found)
            click.echo("\n  ".join([f"{path.name}: {len(found)} faults", *found]))
            for sheet in write_contact_sheets(page, sheets, path.stem) if sheets else []:
                click.echo(f"  {sheet}")
    raise SystemExit(failed)


if __name__ == "__main__":
    main()
