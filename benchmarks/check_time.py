"""CPU time of each homework's checks, and the false-alarm probability that they spend.

python -m benchmarks.check_time [hw04 ...]

"Slowest" and "spent" take, for each function, the worst of its right specimens.
"""

import time

import click
import numpy as np

from tools import marking
from variates.check import preload
from variates.check.aliases import Floats
from variates.check.statistics import budget
from variates_teach.course.specimens import Specimen


def measure(homework: str, specimen: Specimen) -> Floats:
    """Seconds in visible cells, seconds in hidden cells, and the false-alarm probability spent."""
    namespace = marking.namespace_with(homework, {specimen.function: specimen.source})
    seconds, before = [0.0, 0.0], budget.spent()
    for cell in marking.cells_testing(homework, specimen.function):
        start = time.process_time()
        if failure := marking.run_cell(cell, namespace):
            raise click.ClickException(f"{homework}, {specimen.name}: {failure}")
        seconds["HIDDEN TESTS" in cell.source] += time.process_time() - start
    return np.array([*seconds, budget.spent() - before])


@click.command(help=__doc__)
@click.argument("homeworks", nargs=-1, type=click.Choice(marking.HOMEWORKS))
def main(homeworks: tuple[str, ...]) -> None:
    preload()
    click.echo("| homework | visible, s | hidden, s | slowest visible | slowest hidden | spent |")
    click.echo("|---|--:|--:|--:|--:|--:|")
    for homework in homeworks or marking.HOMEWORKS:
        canonical, worst = np.zeros(3), np.zeros(3)
        for function in marking.functions(homework):
            right = [s for s in marking.specimens(homework) if s.right and s.function == function]
            measured = [measure(homework, specimen) for specimen in right]
            canonical += measured[0]
            worst += np.max(measured, axis=0)
        times = " | ".join(f"{seconds:.2f}" for seconds in (*canonical[:2], *worst[:2]))
        click.echo(f"| {homework} | {times} | {worst[2]:.2g} |")


if __name__ == "__main__":
    main()
