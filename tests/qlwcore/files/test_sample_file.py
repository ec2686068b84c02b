from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from mpmath import mp

from qlwcore import Equation, InitialData, InputError, QlwWarning, read_problem
from qlwcore.files.sample_file import read_samples
from qlwcore.reference.precise_data import project_precisely

PERIOD = 2 * np.pi
EQUATION = Equation(kappa=1, a="u")


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("samples") / "data.csv"

    def read(content, length=PERIOD):
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_samples(path, length)

    return read


def lines(points=16, start=0.0):
    x = start + np.arange(points) * PERIOD / points
    return ["x,u,ut", *(f"{t},{np.sin(t + 1)},{np.cos(3 * t)}" for t in x)]


@settings(max_examples=250)
@given(
    values=st.lists(st.floats(-1e6, 1e6), min_size=3, max_size=40),
    length=st.sampled_from([PERIOD, 1.0, 0.03, 250.0]),
    first=st.integers(-20, 20),
    both_ends=st.booleans(),
    x_format=st.sampled_from(["", ".4f", ".4g", ".3e", ".8G"]),
    marks=st.sampled_from([",.", ";,", ";.", "\t.", "\t,", " .", "|.", ",,"]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"]),
    newline=st.sampled_from(["\n", "\r\n", "\r", "\n\n"]),
    title=st.sampled_from(["", "Données, 3; 4", "sep=;", "# x and u", "=1+1 <script>", '"open']),
    header=st.sampled_from([("x", "u", "ut"), ("X", "U", "UT"), ("x[m]", "u(x)", "u_t")]),
    order=st.permutations(range(3)),
    descending=st.booleans(),
    empty_row=st.integers(0, 40),
)
def test_a_file_as_people_save_it_equals_the_clean_one(
    read, values, length, first, both_ends, x_format, marks, encoding, newline, title, header,
    order, descending, empty_row
):  # fmt: skip
    (delimiter, decimal), n = marks, len(values)
    rows = [
        (format(k * length / n, x_format), repr(values[k % n]), str(k % n))
        for k in range(first, first + n + both_ends)
    ]
    quote = '"' if delimiter == decimal else ""
    table = [
        delimiter.join(quote + row[k].replace(".", decimal) + quote for k in order)
        for row in [header, *(rows[::-1] if descending else rows)]
    ]
    table.insert(empty_row, 2 * delimiter)
    samples = read(newline.join([title, *table]).encode(encoding), length)
    assert [float(value) for value in samples["u"].values] == values
    assert (samples["ut"].values, samples["ut"].starts) == (tuple(map(str, range(n))), (0,))


@settings(max_examples=300)
@given(
    st.integers(0, 400),
    st.integers(0, 5),
    st.binary(max_size=5) | st.text('0e-.,;"\n#x ').map(str.encode),
)
@pytest.mark.filterwarnings("ignore::qlwcore.QlwWarning")
def test_a_damaged_file_gives_finite_data_or_an_input_error(read, place, lost, added):
    clean = "\n".join(lines(7)).encode()
    try:
        samples = read(clean[:place] + added + clean[place + lost :])
    except InputError as error:
        assert "data.csv" in str(error)
    else:
        assert InitialData(**samples).project(EQUATION, 4).is_finite()


@pytest.mark.parametrize(
    ("points", "start"), [(16, -np.pi), (15, -np.pi), (16, np.pi / 16), (9, 0.123)]
)
def test_samples_may_start_anywhere(read, points, start):
    data = InitialData(**read("\n".join(lines(points, start))))
    exact = InitialData(u="sin(x + 1)", ut="cos(3*x)").project(EQUATION, 9)
    assert (data.project(EQUATION, 9) - exact).norm(0) < 1e-13
    with mp.workdps(30):
        assert project_precisely(data, EQUATION, 9, 25).ut_hat == pytest.approx(
            exact.ut_hat, abs=1e-14
        )


@pytest.mark.parametrize(
    ("first", "spacing"),
    [("0.1", "0.3"), ("-10", "3"), ("1", "3"), ("0.0001", "100"), ("7", "15"), ("0.15", "0.3")],
)
def test_x_that_are_even_as_they_stand_are_exact(read, first, spacing):
    x = [Decimal(first) + k * Decimal(spacing) for k in range(10)]
    length = float(10 * Decimal(spacing))
    rows = [f"{each},{np.cos(2 * np.pi * float(each) / length)}" for each in x]
    samples = read("\n".join(["x,u", *rows]), length)
    assert samples["u"].starts == (Fraction(first) % Fraction(spacing) / Fraction(spacing) / 10,)
    found = InitialData(**samples).project(Equation(length=length), 2)
    assert found.u_hat == pytest.approx([0, 0.5, 0], abs=1e-15)


def test_rounded_x_get_the_nearest_grid(read):
    """The centres of the cells would round to these digits too, and lie 0.05 away."""
    rows = [f"{0.1 + k * 0.2999:.1f},{k}" for k in range(10)]
    (start,) = read("\n".join(["x,u", *rows]), 2.999)["u"].starts
    assert start * 2.999 == pytest.approx(0.1, abs=1e-3)


@pytest.mark.parametrize(("spacing", "length"), [(0.1, "6.3"), (0.01, "6.29"), (0.5, "6.5")])
def test_even_x_are_not_stretched_to_the_period(read, spacing, length):
    rows = [f"{x:.2f}".rstrip("0") + ",0" for x in np.arange(0, PERIOD, spacing)]
    with pytest.raises(InputError, match=f"Set length = {length},"):
        read("\n".join(["x,u", *rows]))


def test_x_rounded_to_four_digits_on_a_fine_grid(read):
    rows = [f"{k * PERIOD / 2048:.4g},{k}" for k in range(2048)]
    samples = read("\n".join(["x,u", *rows]))["u"]
    assert (samples.values, samples.starts) == (tuple(map(str, range(2048))), (0,))


def test_decimals_and_the_nyquist_mode_in_mpmath(read):
    data = InitialData(**read("x,u\n0,0.1\n1,-0.1\n2,0.1\n3,-0.1", length=4))
    with mp.workdps(40):
        assert abs(project_precisely(data, EQUATION, 3, 35).u_hat[2] - mp.mpf("0.05")) < 1e-39


@pytest.mark.parametrize(
    "change",
    [
        lambda rows: rows[1:],
        lambda rows: ["# x u ut", *(row.replace(",", "  ") for row in rows[1:])],
        lambda rows: [rows[0], "m,m,m/s", *rows[1:], "# the end"],
        lambda rows: [f"{k or ''},{row}" for k, row in enumerate(rows)],
        lambda rows: [row.replace("-", "−") + ",," for row in rows],
        lambda rows: ["0,1,2", *rows[1:]],
        lambda rows: [",0,1,2", *(f"{k},{row}" for k, row in enumerate(rows[1:]))],
        lambda rows: [f"{k},{row}" for k, row in enumerate(rows[1:])],
        lambda rows: [f"{k or 'Unnamed: 0'},{row}" for k, row in enumerate(rows)],
        lambda rows: [rows[0], *(f'"{k}",{row}' for k, row in enumerate(rows[1:], 1))],
        lambda rows: ["16 3", *rows[1:]],
        lambda rows: ["```csv", *rows, "```"],
    ],
    ids=[
        *("no header", "numpy.savetxt", "units", "pandas index", "minus signs", "pandas header"),
        *("pandas header and index", "bare index", "pandas twice", "R's index", "size line"),
        "pasted",
    ],
)
def test_other_layouts(read, change):
    assert read("\n".join(change(lines()))) == read("\n".join(lines()))


def swapped(rows, delimiter=","):
    """The rows of data as x, ut, u."""
    return [delimiter.join(row.split(",")[k] for k in (0, 2, 1)) for row in rows[1:]]


@pytest.mark.parametrize("delimiter", [",", "  ", " \t"])
@pytest.mark.parametrize(
    "header",
    [
        *(f"x,{name},u" for name in ("v", "dudt", "du/dt", "udot", "∂u/∂t", "u_dot", "u_t(x,0)")),
        *("x,u_{t},u_{0}", r"$x$,$\dot{u}$,$u$", "# x ut u\n# u and ut at the points x"),
        *("x,v0,u0", "x,ut0,u0", "x,velocity,displacement", "Position;Initial velocity;u_init"),
        *("# x, ut, u", "# columns: x ut u", "# columns: x, ut, u", "% x  v  u", "#(x, v, u)"),
        *("# x [m] v0 [m/s] u0 [m]", 'VARIABLES = "x", "v", "u"', "# 1:x 2:ut 3:u"),
        *("# the columns are x ut and u", ",v,u", "x,v,u # at rest", "'x','v','u'"),
    ],
)
def test_columns_are_read_by_name(read, header, delimiter):
    assert read("\n".join([header, *swapped(lines(), delimiter)])) == read("\n".join(lines()))


@pytest.mark.parametrize(
    "header", ["x,foo,bar", "a,b,c", "r,v,u", "# x p q", "x,u1,u2", "x;y;z", "x,u1,u0", "x,,"]
)
def test_names_that_cannot_be_placed_are_never_taken_by_position(read, header):
    with pytest.raises(InputError, match="row 1: cannot tell which"):
        read("\n".join([header, *swapped(lines())]))


def test_a_title_that_may_name_the_columns_gets_a_warning(read):
    with pytest.warns(QlwWarning, match="taken as x, u and ut"):
        read("\n".join(["# first the place and then speed and height", *lines()[1:]]))


def test_a_title_that_speaks_of_other_columns_is_refused(read):
    with pytest.raises(InputError, match="row 1: this title suggests other columns"):
        read("\n".join(["# the velocity and then the displacement", *swapped(lines())]))


@pytest.mark.parametrize("header", ["x u1 u0", "# x speed u0", "# data: x p q", "r,data,rate"])
def test_nor_are_they_between_spaces_or_in_a_sentence(read, header):
    with pytest.raises(InputError, match="row 1: cannot tell which"):
        read("\n".join([header, *swapped(lines(), " ")]))


@pytest.mark.parametrize(
    "title",
    [
        "# generated by foo",
        "My initial data",
        "# data u(x), ut(x)",
        "V1,V2,V3",
        "# u and ut over x",
        "Var1 Var2 Var3",
    ],
)
def test_a_title_of_as_many_words_as_columns_is_no_header(read, title):
    with pytest.warns(QlwWarning, match="taken as x, u and ut"):
        assert read("\n".join([title, *lines()[1:]])) == read("\n".join(lines()))


def test_two_names_for_one_field(read):
    with pytest.raises(InputError, match="ut is named twice, as 'v' and 'dudt'"):
        read("x,v,dudt\n0,0,1\n1,1,1", length=2)
    with pytest.warns(QlwWarning, match="not v"):
        assert read("x,v,ut\n0,0,1\n1,0,2", length=2)["ut"].values == ("1", "2")


@pytest.mark.parametrize("header", [[], ["0,1"], [",0,1"], [""]])
def test_two_bare_columns(read, header):
    rows = [row.rpartition(",")[0] for row in lines()]
    indexed = [f"{k},{row}" for k, row in enumerate(rows[1:])]
    data = indexed if header in ([",0,1"], [""]) else rows[1:]
    assert read("\n".join(header + data)) == read("\n".join(rows))


def test_two_bare_columns_give_the_field_that_is_wanted(problem, tmp_path):
    (tmp_path / "v.csv").write_text("0,7\n3.1416,7")
    assert problem(file="v.csv").initial.project(EQUATION, 1).ut_hat[0] == 7


def test_a_table_of_several_times(read):
    with pytest.raises(InputError, match="one time only"):
        read("\n".join(lines() + lines()[1:]))


def test_the_row_0_1_2_is_data_if_the_period_needs_it(read):
    assert read("0,1,2\n1,5,6\n2,7,8", length=3)["u"].values == ("1", "5", "7")
    assert read("0,1,2\n1,5,6\n2,7,8\n3,9,9", length=3)["u"].values == ("9", "5", "7")
    assert read("0,1,2\n1,5,6\n2,7,8\n3,1,2", length=3)["u"].values == ("1", "5", "7")


@pytest.mark.parametrize(
    ("cell", "value"),
    {
        "1.0D-01": 0.1,
        "-.5d+2": -50,
        "1.234567-114": 1.234567e-114,
        "0.25+101": 2.5e100,
        "1.2*^-17": 1.2e-17,
        "1.5`16.*^3": 1500,
    }.items(),
)
def test_numbers_of_fortran_and_mathematica(read, cell, value):
    for header in ("x u\n", ""):
        assert read(f"{header}0.0D0 {cell}\n1.0D0 0", length=2)["u"].array[0] == value


@pytest.mark.parametrize(
    ("row", "text", "message"),
    [
        (5, "1.3,0,0", "row 5: x = 1.3 .* equally spaced"),
        (5, "1.179,0,0", "row 5"),
        (5, "", "row 6: .* equally spaced"),
        (5, "0,0,0", "row 5: .* distinct"),
        (5, "1.1780972,,0", "row 5: u .* empty cell"),
        (5, "1.1780972,0", "row 5: ut .* empty cell"),
        (5, "1.1780972,nan,0", "row 5: u .* 'nan'"),
        (5, "1.1780972,1e999,0", "row 5: u"),
        (5, "1.1780972,1.5-2,0", "row 5: u"),
        (5, "1,1780972,0,0", "row 5: 4 cells"),
        (5, '1.1780972,"1,234",0', "row 5 a comma"),
        (2, "#N/A,0,0", "row 2: x .* '#N/A'"),
        (2, "NaN,NaN,NaN", "row 2: x"),
        (17, "", "one period.* Set length = 5.89049"),
        (1, "x,u,u", "named twice"),
    ],
)
def test_errors_name_the_row(read, row, text, message):
    rows = lines()
    rows[row - 1] = text
    with pytest.raises(InputError, match=message):
        read("\n".join(rows))


def test_a_spoilt_first_row_without_a_header_is_named(read):
    with pytest.raises(InputError, match=r"row 1: x .* 'n/a'"):
        read("\n".join(["n/a,0,0", *lines()[2:]]))


def test_slowly_stretched_samples_are_uneven(read):
    x = np.arange(200) * PERIOD / 200
    with pytest.raises(InputError, match=r"row \d+: .* equally spaced"):
        read("\n".join(["x,u", *(f"{t + np.sin(t) / 200:.4f},0" for t in x)]))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "header"),
        (b"x,u,ut", "at least 2 rows"),
        (b"PK\x03\x04\x14\x00\x06\x00\x08", "not a text file"),
        pytest.param(b"x" * 200_000, "not a table", id="long cell"),
        pytest.param(b" " * (2**25 + 1), "32 MiB", id="long file"),
    ],
)
def test_what_is_no_table(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


def test_warnings(read):
    with pytest.warns(QlwWarning, match="not periodic"):
        read("x,u\n0,0\n1,1\n2,2", length=2)
    with pytest.warns(QlwWarning, match="not pressure"):
        read("x,u,pressure\n0,0,1\n1,1,1", length=2)


def test_a_file_beside_a_formula(problem_file, tmp_path):
    (tmp_path / "u.csv").write_text("x,u\n0,1\n3.1416,3")
    with pytest.raises(InputError, match="Keep one"):
        read_problem(problem_file(file="u.csv"))
    with pytest.warns(QlwWarning, match="no column ut"):
        read_problem(problem_file(file="u.csv", u=None))
    state = read_problem(problem_file(file="u.csv", u=None, ut=5)).initial.project(EQUATION, 1)
    assert [*state.u_hat, *state.ut_hat] == pytest.approx([2, -0.5, 5, 0])


def test_a_formula_wins_over_a_column_of_another_name(problem_file, tmp_path):
    (tmp_path / "u.csv").write_text("x,u,v\n0,1,7\n3.1416,3,7")
    with pytest.warns(QlwWarning, match="not v"):
        initial = read_problem(problem_file(file="u.csv", u=None, ut=5)).initial
    assert initial.project(EQUATION, 1).ut_hat[0] == 5


def box_rows():
    x, y = np.meshgrid(np.linspace(-2, 2, 9), 0.25 + np.arange(6) / 2)
    u = np.sin(np.pi * x / 2) * np.cos(2 * np.pi * y / 3 + 1)
    return ["u,y,x", *(f"{c},{b},{a}" for a, b, c in zip(x.flat, y.flat, u.flat, strict=True))]


def test_a_table_of_a_box(read):
    box = Equation(length=[4, 3])
    found = InitialData(**read("\n".join(box_rows()), (4, 3))).project(box, 3)
    assert (found - InitialData(u="sin(pi*x/2)*cos(2*pi*y/3 + 1)").project(box, 3)).norm() < 1e-13


def test_a_table_of_a_box_lists_each_point_once(read):
    with pytest.raises(InputError, match="53 points, but its 9 × 6"):
        read("\n".join(box_rows()[:-1]), (4, 3))
    with pytest.raises(InputError, match="row 55: this point is listed twice"):
        read("\n".join([*box_rows()[:-1], box_rows()[1]]), (4, 3))
    with pytest.raises(InputError, match="columns x, y, u and ut"):
        read("\n".join(lines()), (4, 3))


def test_coordinates_of_a_box_may_differ_by_round_off(read):
    header, *rows = (row.split(",") for row in box_rows())
    moved = [[u, y, repr(float(x) + 4e-16 * (k % 2))] for k, (u, y, x) in enumerate(rows)]
    text = "\n".join(map(",".join, [header, *moved]))
    assert read(text, (4, 3)) == read("\n".join(box_rows()), (4, 3))
