"""A damaged record is refused with its line and columns, and never read as something else."""

import warnings

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from prodemog_core import ProdemogError, ProdemogWarning

pytestmark = pytest.mark.usefixtures("with_flags")


def over(lines, number, column, text):
    """The lines with some text typed over one of them, counting from 1."""
    line = lines[number - 1]
    changed = line[: column - 1].ljust(column - 1) + text + line[column - 1 + len(text) :]
    return [*lines[: number - 1], changed, *lines[number:]]


@pytest.mark.parametrize(
    ("name", "line", "column", "text", "message"),
    [
        ("TAFE", 3, 19, "  1x.5", "19-24: '1x.5' is not a number"),
        ("TAFE", 4, 19, "      ", "19-24: a value is missing"),
        ("TAFE", 3, 19, " 1 9.8", "19-24: '1 9.8' is not one whole figure"),
        ("TAFE", 3, 19, "  -3.2", "19-24: '-3.2' is negative"),
        ("TAFE", 3, 19, "   nan", "19-24: 'nan' is not a number"),
        ("TAFE", 3, 19, "  1498", "19-24: '1498' is above 1000"),
        ("TAFE", 3, 1, "O35930", "1-6: 'O35930' is not a code"),
        ("TAFE", 3, 1, "      ", "1-6: a value is missing"),
        ("TAFE", 4, 217, "      ", "217-222: a value is missing"),
        ("TAFE", 4, 223, "   0.1", "223-228: '0.1' is left over"),
        ("TAFEQ", 4, 13, " 1.2.3", "13-18: '1.2.3' is not a number"),
        ("FE", 3, 15, "   1,2;3  ", "15-24: '1,2;3' is not a number"),
        ("TF", 3, 23, "  99999", "23-29: '99999' is above .* survivors cannot rise"),
        ("TF", 3, 9, " 900000", "9-15: '900000' is not a radix"),
        ("LSWE", 4, 1, "X", "1-8: 'X0010102' is not a code"),
        ("AMF", 5, 14, "     9602?", "14-23: '9602\\?' is not a number"),
        ("QMF", 5, 1, "006", "1-3: '006' is not among the ages"),
        ("MF", 4, 1, "  0-4", "1-5: '0-4' is on line 3 too"),
        ("POP", 2, 15, "    1851", "19-22: '1851' breaks the rising order"),
        ("POP", 4, 39, "        ", "39-46: a value is missing"),
        ("QP", 3, 17, "195023", "17-22: '195023' is above 100000"),
        ("QU", 3, 15, "     484853.0", "15-27: '484853.0' is above 5"),
        ("CENSA", 4, 9, "  16x540", "9-16: '16x540' is not a number"),
        ("CENSA", 13, 1, "F99?01", "1-6: 'F99\\?01' stands where a census should begin"),
    ],
)
def test_the_error_names_line_and_columns(name, line, column, text, message, files, read):
    with pytest.raises(ProdemogError, match=rf"file\.txt: line {line}, columns {message}"):
        read(over(files[name], line, column, text))


def test_a_file_whose_only_record_is_damaged_is_still_known(files, cli, tmp_path):
    (tmp_path / "rates").write_text("\n".join(over(files["TAFE"][:3], 3, 1, "03x930  what")))
    outcome = cli("fit beta", tmp_path / "rates")
    assert outcome.status == 2 and "line 3, columns 1-6" in outcome.err


def test_a_damaged_first_record_is_not_taken_for_a_title(files, read):
    with pytest.raises(ProdemogError, match="line 1, columns 1-6"):
        read(over(files["TAFE"][2:], 1, 1, "ITALIA"))


def test_a_record_run_into_the_header_is_not_lost(files, read):
    title, header, first, second = files["TF"]
    with pytest.raises(ProdemogError, match=r"line 2, columns 142-.*line of its own"):
        read([title, header + first, second])


def test_a_file_cut_off_inside_its_last_figure(files, read):
    with pytest.raises(ProdemogError, match=r"line 4, columns 135-141: .*cut off"):
        read("\n".join(files["TF"])[:-2])


def test_a_respaced_record_that_lacks_a_figure(files, read):
    short = "\t".join(files["TAFEQ"][3].split()[:-1])
    with pytest.raises(ProdemogError, match=r"line 4, columns .*needs 9 fields"):
        read([*files["TAFEQ"][:3], short])


def test_a_missing_record(files, read):
    with pytest.raises(ProdemogError, match=r"line 6, columns 1-5: .*15-19 is missing"):
        read([*files["MF"][:5], *files["MF"][6:]])
    with pytest.warns(ProdemogWarning, match="0-4 to 90-94"):
        read(files["MF"][:-1])
    with pytest.raises(ProdemogError, match=r"line 21, columns 1-8"):
        read(files["CENSA"][:-2])


def test_a_census_is_checked_against_its_total(files, read):
    with pytest.warns(ProdemogWarning, match="M01466 add up to"):
        read(over(files["CENSA"], 3, 1, "  248000"))
    lines = list(files["CENSA"])
    lines[13] = lines[13][:20] + lines[13][21:]
    with pytest.raises(ProdemogError, match="line 14, columns"):
        read(lines)


@settings(max_examples=30)
@given(st.data())
def test_one_slip_changes_one_figure_at_most_or_is_reported(layout, files, read, draw):
    text = "\n".join(files[layout]) + "\n"
    at = draw.draw(st.integers(0, len(text) - 1))
    typed = draw.draw(st.sampled_from(["", *" \t\nx1.,-"]))
    changed = text[:at] + typed + text[at + draw.draw(st.integers(0, 1)) :]
    with warnings.catch_warnings(record=True, action="always") as caught:
        try:
            data = read(changed, "FILE.DOC")
        except ProdemogError:
            return
    plain = read(text)
    assert caught or (data.layout == layout and (data.values != plain.values).sum() <= 1)


@pytest.mark.filterwarnings("ignore::prodemog_core.ProdemogWarning")
@settings(max_examples=25)
@given(st.data())
def test_no_mutation_raises_anything_but_our_own_error(layout, files, read, write, draw):
    content = "\r\n".join(files[layout]).encode("cp1252")
    pieces = st.binary(max_size=4) | st.sampled_from([b"\n", b" ", b"9" * 400, b"1E+99", b"0"])
    for _ in range(draw.draw(st.integers(1, 4))):
        at = draw.draw(st.integers(0, len(content)))
        lost = draw.draw(st.sampled_from([0, 1, 6, 30, 300, len(content)]))
        content = content[:at] + draw.draw(pieces) + content[at + lost :]
    try:
        assert len(write(read(content, "FILE.DOC"))) > 2
    except ProdemogError as error:
        assert str(error)


def test_a_title_among_the_records_is_named(files, read):
    with pytest.raises(ProdemogError, match="line 4, columns 1-6: 'Sweden' stands among"):
        read([*files["TAFEQ"][:3], "Sweden", *files["TAFEQ"][3:]])


@pytest.mark.parametrize(("name", "code", "width"), [("TAFEQ", "035930", 6), ("FE", "1985", 10)])
def test_yearly_rates_per_woman_in_another_unit_are_doubted(name, code, width, files, read):
    rates = (0.001, 0.02, 0.11, 0.125, 0.095, 0.055, 0.02, 0.001)
    record = code + "".join(f"{rate:{width}.3f}" for rate in rates)
    with pytest.warns(ProdemogWarning, match="If these are yearly rates per woman"):
        read([*files[name][:2], record])


@pytest.mark.parametrize("name", ["POP", "CENSA"])
def test_codes_retyped_in_lower_case(name, files, read):
    data, proper = read([line.lower() for line in files[name]]), read(files[name])
    assert data.labels.rows() == proper.labels.rows()
    assert data.values.tolist() == proper.values.tolist()
