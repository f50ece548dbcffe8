"""A fault in a file gets a message that names its cause, never a guess."""

import gzip
import io
import zipfile

import pytest

import prodemog_core as prodemog

pytestmark = pytest.mark.usefixtures("with_flags")

OLE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(500)


def archive(*names, content="x"):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as packed:
        for name in names:
            packed.writestr(name, content)
    return file.getvalue()


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ("age,rate|15,.1|16,.2|16,.3|17,.1", "age 16 is given twice, on line 3 and line 4"),
        ("age,rate,f|15,.1,a|16,.2,a|16,.3,b|17,.1,a", "age 16 is given twice"),
        ("age,rate,n2|15,.1,1|16,.2,2|16,.3,3|17,.1,4", "age 16 is given twice"),
        ("year,15,16,17|1990,.1,.2,.1|1990,.1,.1,.1", "In 1990, the age 16 is given twice"),
        ("year,15,16,16,17|1990,.1,.2,.1,.1", "age 16 is given twice among the column names"),
        ("age,1990,1990|15,.1,.1|16,.2,.2", "'1990' is given twice"),
        ("age,count|<1,5|0,6|1-4,20", "age 0 is given twice"),
        ("age,rate|15,.1|16,.2|18,.1|19,.1", "gap in the ages: 16 is followed by 18"),
        ("age,count|0-4,5|5-9,5|15-19,5", "gap in the ages: 5-9 is followed by 15-19"),
        ("age,count|0-4,5|5-9,5|15+,5", r"gap in the ages: 5-9 is followed by 15\+"),
        ("age,count|0,5|1,5|2,5|3,5|5,5", "gap in the ages: 3 is followed by 5"),
        ("age,qx|0,.1|1,.1|10,.1|15,.1|20,1", "gap in the ages: 1 is followed by 10"),
        ("age,count|0-4,5|3-9,5|10-14,5", "0-4 and 3-9 overlap"),
        ("age,rate|15,.1|16,-.2|17,.1", "-0.2 at age 16 is negative"),
        ("age,rate|15,.1|16,0.2x|17,.1", "line 3, '0.2x' in column 'rate' is not a number"),
        ("age,rate|15,.1|16,1_0|17,.1", "'1_0' in column 'rate' is not a number"),
        ("age,rate|15,.1|16,1e999|17,.1", "infinite"),
        ("age,rate|15,|16,NA", "Every value in 'rate' is missing"),
        ("age,rate|15,.1|l6,.2|17,.1", "line 3, the age 'l6' is not understood"),
        ("age,rate|15,.1|16,.2|l7,O.1", "line 4, the age 'l7' is not understood"),
        ("age,rate|15,.1|16,.2|,.3", "line 4, there are figures but no age"),
        ("age,count|0,5|1,5|998,10", "the age '998' is not understood"),
        ("age,count|#DIV/0!,5|1,5|2,10", "the age '#DIV/0!' is not understood"),
        ("age,count|0-4,5|45421,5|10-14,5", "the age '45421' is a date"),
        ("age,count|0-2,5|03-May,5|6-8,5", "the age '03-May' is a date"),
        ("age;rate|15;0,1|16;0.2|17;0,1", "'0.2' in column 'rate' is not a number with a decimal"),
        ("age,rate|15,0,1|16,0,2|17,0,1", "Line 2 has 3 cells, but the table has 2 columns"),
        ("age lx qx|0 1000 .1|1 .5|2 450 1", "Line 3 has 2 cells.*missing value as a dot"),
        ('age,rate,x1|15,.1,"a|16,.2,b|16,.1,c', "age 16 is given twice"),
        ("age,rate|15,.1|16,1.5|17,.1|18,.1", "1.5 at age 16 is over one birth"),
        ("age,rate|15,.6|20,1.3|25,1.4|30,1.1", "suits neither"),
        ("age,rate|15,10|20,40|25,30|30,20", "add up to 100"),
        ("age,rate|0,.05|1,.002|5,.1", "children under 5.*--column mx=rate"),
        ("age,lx|0,1000|1,900|2,950", "at age 2 .*cannot rise"),
        ("age,rate,asfr|15,.1,.2|16,.1,.2", "Both 'rate' and 'asfr'.*--column rate=asfr"),
        ("age,p,q|0,5,7|1,4,8|2,3,9", "The columns are 'age', 'p', 'q'. Give --column count=p"),
        ("name,size|Ann,4|Bob,7", "No column of ages was found"),
        ("A B|1 2|3 4|1 2 3 4 5 6 7 8", "No table of figures was found"),
        ("age,rate", "No table of figures was found"),
        ("Deaths by age|age,male,female|0,5,4|1,2,1", "deaths alone. Give the population"),
        ("age,rate,lx|15,.1,98000|20,.1,97000|25,.1,96000", "look like survivors"),
        ('{"format_version": 1, "tables": {}}', "This is JSON"),
    ],
)
def test_the_cause_is_named(lines, message):
    with pytest.raises(prodemog.ProdemogError, match=message):
        prodemog.read(lines.replace("|", "\n").encode())


@pytest.mark.parametrize(
    ("column", "message"),
    [("rate=asfr", "no column 'asfr'. The columns are 'age', 'rate'"), ("size=rate", "no role")],
)
def test_a_mistyped_column(column, message):
    with pytest.raises(prodemog.ProdemogError, match=message):
        prodemog.read(b"age,rate\n15,.1\n16,.2\n", column=column)


@pytest.mark.parametrize(
    ("content", "kind", "message"),
    [
        (b"age,lx\n0,1000\n1,900\n", prodemog.Fertility, "holds life tables"),
        (b"age,value\n0,100000\n1,90000\n2,80000\n", prodemog.Population, "holds life tables"),
        (
            b"age,value\n0,.01\n1,.002\n5,.2\n",
            prodemog.LifeTable,
            "qx=value for probabilities.*mx=value",
        ),
        (b"age,male,female\n0,51,49\n1,52,50\n", prodemog.Fertility, "holds population|not clear"),
    ],
)
def test_the_wrong_kind_of_table(content, kind, message):
    with pytest.raises(prodemog.ProdemogError, match=message):
        prodemog.read(content, kind)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (OLE + "WordDocument".encode("utf-16-le"), "Word document .* save it as Plain Text"),
        (OLE + "Workbook".encode("utf-16-le"), "workbook is damaged"),
        (OLE, "Word or old Excel file"),
        (rb"{\rtf1\ansi ITALY 035960 0.6}", r"Word document \(RTF\)"),
        (archive("word/document.xml", "a"), r"Word document \(docx\)"),
        (archive("content.xml", "mimetype"), "is no workbook"),
        (archive("a.csv", "b.csv"), "No other sheet serves"),
        (archive("xl/workbook.xml"), "workbook is damaged"),
        (archive("a.csv")[:30], "damaged"),
        (gzip.compress(b"age,rate\n15,.1\n")[:15], "damaged"),
        (b"%PDF-1.7 ...", "PDF"),
        (b"<!DOCTYPE html><p>Please log in</p>", "web page"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_other_formats_are_told_apart(content, message, tmp_path):
    (tmp_path / "TAFE1.DOC").write_bytes(content)
    with pytest.raises(prodemog.ProdemogError, match=message):
        prodemog.read(tmp_path / "TAFE1.DOC")


@pytest.mark.parametrize(
    "pack", [lambda text: archive("xl/workbook.xml", content=text), gzip.compress]
)
def test_the_unpacked_size_is_limited(pack, monkeypatch):
    monkeypatch.setattr(prodemog, "MAX_FILE_BYTES", 2**20)
    with pytest.raises(prodemog.ProdemogError, match="Unpacked, this file is over the limit of 1"):
        prodemog.read(pack(b"0" * (2**20 + 1)))


def test_the_number_of_series_is_limited(monkeypatch):
    monkeypatch.setattr(prodemog, "MAX_SERIES", 2)
    with pytest.raises(prodemog.ProdemogError, match="3 series are over the limit of 2"):
        prodemog.read(b"year,15,16,17\n1,0,0,0\n2,0,0,0\n3,0,0,0\n")


def test_columns_and_ages_are_limited():
    with pytest.raises(prodemog.ProdemogError, match="over the limit of 16,384 columns"):
        prodemog.read(b"age" + b",a" * 16384 + b"\n15" + b",1" * 16384)
    with pytest.raises(prodemog.ProdemogError, match="1,001 different ages are over the limit"):
        prodemog.read({"age": [n / 10 for n in range(1001)], "count": 1})


def test_a_sparse_file_is_refused_before_its_grid_is_made():
    lines = "".join(f"c{n},{n},5\n" for n in range(3000))
    with pytest.raises(prodemog.ProdemogError, match="scattered over 3,000 series"):
        prodemog.read(f"country,year,population\n{lines}".encode())
