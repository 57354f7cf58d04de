"""Edit a notebook as a Python file, through jupytext.

python tools/notebook.py open notebooks/05-continuous-inversion.ipynb /tmp/05.py
python tools/notebook.py save /tmp/05.py notebooks/05-continuous-inversion.ipynb
python tools/notebook.py run notebooks/05-continuous-inversion.ipynb
python tools/notebook.py pictures notebooks/05-continuous-inversion.ipynb /tmp/figures
"""

import base64
import hashlib
from pathlib import Path

import click
import jupytext
import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError
from nbformat import NotebookNode

METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python", "pygments_lexer": "ipython3"},
}
WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
EXISTING = click.Path(exists=True, dir_okay=False, path_type=Path)
NEW = click.Path(path_type=Path)


def run_and_write(notebook: NotebookNode, path: Path) -> None:
    """Execute `notebook` and store it with nothing that varies from run to run."""
    path.parent.mkdir(parents=True, exist_ok=True)
    client = NotebookClient(
        notebook, kernel_name="python3", record_timing=False, coalesce_streams=True, timeout=600
    )
    try:
        client.execute(cwd=str(path.parent))
    except CellExecutionError as error:
        raise click.ClickException(str(error)) from None
    notebook.metadata = nbformat.from_dict(METADATA)
    notebook.nbformat_minor = 5
    seen: dict[str, int] = {}
    for cell in notebook.cells:
        key = cell.metadata.get("nbgrader", {}).get("grade_id") or cell.source
        seen[key] = seen.get(key, 0) + 1
        cell.id = hashlib.sha256(f"{key}{seen[key]}".encode()).hexdigest()[:8]
        cell.metadata.pop("lines_to_next_cell", None)
        for output in cell.get("outputs", []):
            # A saved widget has no kernel behind it, and would hide the still picture.
            output.get("data", {}).pop(WIDGET_VIEW, None)
    nbformat.validate(notebook)
    nbformat.write(notebook, path)


@click.group(help=__doc__)
def main() -> None:
    pass


@main.command("open")
@click.argument("notebook", type=EXISTING)
@click.argument("text", type=NEW)
def open_as_text(notebook: Path, text: Path) -> None:
    """Write NOTEBOOK as a Python file with `# %%` cells."""
    jupytext.write(jupytext.read(notebook), text, fmt="py:percent")


@main.command()
@click.argument("text", type=EXISTING)
@click.argument("notebook", type=NEW)
def save(text: Path, notebook: Path) -> None:
    """Run the cells of TEXT and store them, with outputs, as NOTEBOOK."""
    run_and_write(jupytext.read(text, fmt="py:percent"), notebook)


@main.command()
@click.argument("notebooks", type=EXISTING, nargs=-1)
def run(notebooks: tuple[Path, ...]) -> None:
    """Refresh the outputs of NOTEBOOKS in place."""
    for path in notebooks:
        run_and_write(nbformat.read(path, as_version=4), path)


@main.command()
@click.argument("notebook", type=EXISTING)
@click.argument("folder", type=NEW)
def pictures(notebook: Path, folder: Path) -> None:
    """Write the figures of NOTEBOOK to FOLDER and print its text outputs, for review."""
    folder.mkdir(parents=True, exist_ok=True)
    for index, cell in enumerate(nbformat.read(notebook, as_version=4).cells):
        for number, output in enumerate(cell.get("outputs", [])):
            data = output.get("data", {})
            text = output.get("text") or data.get("text/plain") or output.get("evalue", "")
            if "image/png" in data:
                text = folder / f"{index:03}-{number}.png"
                text.write_bytes(base64.b64decode(data["image/png"]))
            click.echo(f"[{index}] {text}".rstrip())


if __name__ == "__main__":
    main()
