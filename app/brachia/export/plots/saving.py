"""Save a chart. matplotlib is slow to import, so that waits until a figure is wanted."""

from pathlib import Path

from brachia.export.plots.chart import Chart
from brachia.export.plots.table import chart_table
from brachia.records.disk.tables import save_table


def save_chart(path: Path, chart: Chart) -> list[str]:
    """As a figure or as its numbers, by the path's suffix. Gives any remarks for the user."""
    if path.suffix.lower() == ".csv":
        save_table(path, *chart_table(chart))
        return []
    from brachia.export.plots.drawing import draw_chart
    from brachia.export.plots.page import COLUMN, printing

    # More than two panels abreast need both columns of a page.
    width = COLUMN if min(chart.columns, len(chart.panels)) <= 2 else 2 * COLUMN + 5
    with printing(chart.title, chart.simulated, width) as page:
        draw_chart(page, chart)
        return page.save(path)
