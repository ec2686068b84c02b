"""From the results of a run to all files of its report, and nothing else goes in.

Matplotlib, pandas and Jinja are imported by the tasks, so only the processes that work load them.
"""

from collections.abc import Callable, Iterable
from functools import partial

from reports.content.exhibits import slug
from reports.content.overview import NAMES
from reports.figures.charts import Chart
from reports.formats.contents import Contents, contents
from verification.measuring.jobs import Shared
from verification.results import Results
from verification.running.parallel import Workers

__all__ = ["PAGE", "file_patterns", "render_report"]

PAGE = "index.html"
Files = dict[str, bytes]


def file_patterns(claim_ids: Iterable[str]) -> list[str]:
    """Glob patterns for every file that a report on these claims can have."""
    stems = [f"{slug(id)}--*--*" for id in claim_ids]
    tables = [f"tables/{stem}.{to}" for stem in (*NAMES, *stems) for to in ("csv", "tex")]
    figures = [f"figures/{stem}.{to}" for stem in stems for to in ("svg", "pdf")]
    return [PAGE, "report.md", *tables, *figures]


def render_report(results: Results, workers: Workers) -> Files:
    """The content of each file, by its name within the report's folder."""
    report = contents(results)
    tasks: list[Callable[[Shared], Files]] = [partial(_tables_and_markdown, report)]
    tasks += [partial(_figure, chart) for chart in report.gallery.charts]
    files = _run(tasks, workers)
    figures = {chart.name: files[f"figures/{chart.name}.svg"] for chart in report.gallery.charts}
    return files | _run([partial(_page, report, figures)], workers)


def _run(tasks: list[Callable[[Shared], Files]], workers: Workers) -> Files:
    finished = workers.run(dict(enumerate(tasks)))
    return {name: content for _, done in finished for name, content in done.result().items()}


def _figure(chart: Chart, _: Shared) -> Files:
    from reports.figures.drawing import figure_files

    return figure_files(chart)


def _tables_and_markdown(report: Contents, _: Shared) -> Files:
    from reports.formats.documents import markdown_report
    from reports.formats.tables import as_csv, as_latex, as_markdown

    files = {"report.md": markdown_report(report, as_markdown)}
    for name, table in report.tables.items():
        files |= {f"tables/{name}.csv": as_csv(table), f"tables/{name}.tex": as_latex(table)}
    return files


def _page(report: Contents, figures: dict[str, bytes], _: Shared) -> Files:
    from reports.formats.documents import html_report

    return {PAGE: html_report(report, figures)}
