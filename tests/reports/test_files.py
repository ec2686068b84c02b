"""The tables, the figures and report.md."""

import csv
import re
import shutil
import subprocess

import pytest

from reports.content.exhibits import slug
from reports.content.margins import comparison, deciding
from reports.content.numbers import short
from reports.figures.drawing import draw
from reports.figures.style import style
from reports.formats.contents import contents
from reports.formats.latex import to_latex
from reports.formats.tables import as_latex
from reports.pages.report import file_patterns
from verification.results import Margin, Table, Tolerance
from verification.results.storage import read_results


def margin(observed, limit=1.0):
    return Margin(quantity="q", observed=observed, relation="≤", limit=limit, tolerance=Tolerance())


def test_every_table_and_figure_has_both_files_and_was_reserved(report):
    results = read_results(report)
    stems = {to: {p.stem for p in report.rglob(f"*.{to}")} for to in ("csv", "tex", "svg", "pdf")}
    tables = [t for claim in results.claims for check in claim.checks for t in check.tables]
    assert stems["csv"] == stems["tex"] and len(stems["csv"]) == len(tables) + 4 + bool(
        results.beyond
    )
    assert stems["svg"] == stems["pdf"] != set()
    patterns = ["results.json", *file_patterns(claim.id for claim in results.claims)]
    assert {p for pattern in patterns for p in report.glob(pattern)} == set(report.rglob("*.*"))


def test_every_plot_is_drawn(report):
    found = contents(read_results(report))
    assert [e.name for e in found.exhibits if e.table.plot and not found.is_drawn(e)] == []


@pytest.mark.slow
def test_the_published_run_has_every_featured_figure(published_report):
    featured = contents(read_results(published_report)).gallery.featured
    assert [len(f.chart.panels) for f in featured if "of the paper" in f.heading] == [4, 4, 4]
    assert {"full-error", "sinc-filter", "garding-positivity"} <= {f.claim for f in featured}


def test_the_papers_figure_has_darker_lines_a_guide_and_crosses(made_up):
    with style():
        first, *others = draw(contents(made_up).gallery.featured[0].chart).axes
    by_marker = {m: [line for line in first.lines if line.get_marker() == m] for m in "ox"}
    brightness = [sum(line.get_color()) for line in by_marker["o"]]
    assert len(others) == 3 and brightness[0] > brightness[1] > brightness[2]
    assert sorted(x for line in by_marker["x"] for x in line.get_xdata()) == [1 / 32, 1 / 8, 1 / 8]
    (x0, y0), (x1, y1) = first.lines[-1].get_xydata()
    assert y1 / y0 == pytest.approx((x1 / x0) ** 2)


def test_a_control_is_drawn_beside_its_check(made_up):
    (chart,) = contents(made_up).gallery.others
    assert [p.title for p in chart.panels] == [
        "Check “main”\nholds",
        "Witness “printed”\nfails, as it must",
    ]


def test_values_that_cannot_be_drawn_are_counted(data):
    checks = data.claim("energy-difference")["checks"]
    for check, value in zip(checks, (0.0, -1.0), strict=True):
        for index, row in enumerate(check["tables"][0]["rows"]):
            row[2] = value if index else None
    (chart,) = contents(data.results()).gallery.others
    assert "Not drawn: 8 values" in chart.caption
    with style():
        draw(chart).draw_without_rendering()


def test_csv_keeps_numbers_exact_and_text_inert(made_up_report):
    with (made_up_report / "tables/hostile--main--text.csv").open(encoding="utf-8") as file:
        head, *rows = csv.reader(file)
    assert head[0] == "'=1+1"
    assert rows[:3] == [["'=1+1", "-1.5"], ["[x]", ""], ["'@A1", "2"]]
    assert float(rows[3][1]) == 1e-300


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="There is no pdflatex on the PATH.")
def test_the_latex_tables_compile_and_fit_the_page(report, tmp_path):
    """They share their packages, so one run of pdflatex for each page layout serves all."""
    bodies = {}
    for file in sorted(report.glob("tables/*.tex")):
        preamble, body, _ = re.split(r"\\(?:begin|end)\{document\}", file.read_text("utf-8"))
        bodies.setdefault(preamble, []).append(body)
        assert "U+" not in body or "hostile" in file.name
    for preamble, tables in bodies.items():
        text = preamble + r"\begin{document}" + "\\clearpage".join(tables) + r"\end{document}"
        (tmp_path / "all.tex").write_text(text, "utf-8")
        command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "all.tex"]
        run = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="latin-1")
        assert run.returncode == 0, run.stdout[-2000:]
        assert r"Overfull \hbox" not in run.stdout


@pytest.mark.parametrize(
    ("text", "latex"),
    [
        ("τ⁻³", r"\({\tau}{}^{- 3}\)"),
        ("𝓔ₙ", r"\({\mathcal{E}}{}_{n}\)"),
        ("ė φ̂", r"\({\dot{e}}\) \({\hat{\varphi}}\)"),
        ("a ratio, 50% of Gårding's", r"a ratio, 50\% of Gårding's"),
        (r"$\Psi_1$", r"\({\Psi}{}_{\text{1}}\)"),
        ("$a}$", r"\({a}\)\}"),
        ("$a^$", r"\$\({a}\)\textasciicircum{}\$"),
    ],
)
def test_latex_of_text(text, latex):
    assert to_latex(text) == latex


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="There is no pdflatex on the PATH.")
def test_no_formula_stops_pdflatex(tmp_path):
    faulty = ["a}", "{a", "a^", "a^b^c", r"\frac{a}", r"\text{a_b}", r"\input{secret}", "Þð ą Ж"]
    rows = tuple((f"${tex}$",) for tex in faulty)
    table = Table(id="t", title="$}$", columns=("${$",), rows=rows, tolerance=Tolerance())
    (tmp_path / "table.tex").write_bytes(as_latex(table))
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "table.tex"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="latin-1")
    assert run.returncode == 0, run.stdout[-2000:]


def test_markdown_has_whole_tables_working_links_and_no_foreign_html(report):
    text = (report / "report.md").read_text("utf-8")
    anchors = {f"#{slug(heading)}" for heading in re.findall(r"^###? (.*)", text, re.MULTILINE)}
    outside_formulas = re.sub(r"\$`.*?`\$", "", text)
    for target in re.findall(r"(?<!\\)\]\((.*?)\)", outside_formulas):
        assert target in anchors or (report / target).is_file()
    for table in re.findall(r"(?:^\|.*\n)+", text, re.MULTILINE):
        assert len({len(re.findall(r"(?<!\\)\|", row)) for row in table.splitlines()}) == 1
    prose = re.sub(r"```.*?```", "", text, flags=re.DOTALL)
    assert set(re.findall(r"</?(\w+)", prose)) == {"details", "summary"}


@pytest.mark.parametrize(
    ("number", "text"),
    [(-0.0, "0"), (-30.0539, "−30.05"), (2.149e-4, "2.149×10⁻⁴"), (1e-6, "10⁻⁶"), (16384, "16384")],
)
def test_short_numbers(number, text):
    assert short(number) == text


def test_rounding_never_hides_on_which_side_a_margin_lies():
    assert comparison(margin(1 + 1e-9)) == "1.000000001, not ≤ 1"
    assert comparison(margin(1 - 1e-9)) == "0.999999999 ≤ 1"
    assert comparison(margin(None)) == "not finite; required ≤ 1"


def test_of_many_margins_the_tightest_or_the_broken_ones_come_first(made_up):
    holds, fails = made_up.claims[0].checks
    margins = [margin(k / 10) for k in range(10)]
    assert deciding(holds.model_copy(update={"margins": margins}))[0][0].observed == 0.9
    assert deciding(fails.model_copy(update={"margins": [*margins, margin(3)]}))[0] == [margin(3)]
