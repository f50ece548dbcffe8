"""Time and peak memory on large and hostile files: python measure_limits.py FOLDER [CASE ...]."""

import gzip
import os
import resource
import subprocess
import sys
import zipfile
from pathlib import Path

import numpy as np

MIB = 2**20
WPP = (
    "SortOrder,LocID,Notes,ISO3_code,ISO2_code,SDMX_code,LocTypeID,LocTypeName,ParentID,Location,"
    "VarID,Variant,Time,MidPeriod,AgeGrp,AgeGrpStart,AgeGrpSpan,PopMale,PopFemale,PopTotal\n"
)
_MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
_LINK = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def wpp(path, size):
    """WPP's layout, with made-up figures that differ from place to place."""
    chance = np.random.default_rng(1)
    letters = str.maketrans("0123456789", "klmnopqrsv".upper())
    figures = (f"{a:.3f},{b:.3f},{a + b:.3f}" for a, b in chance.uniform(100, 499, (15251, 2)))
    block = "".join(
        f"@,2,#,{year},{year}.5,{age},{age},1,{next(figures).translate(letters)}\n"
        for year in range(1950, 2101)
        for age in range(101)
    ).encode()
    with path.open("wb") as file:
        file.write(WPP.encode())
        while file.tell() < size:
            n = file.tell() // len(block)
            name = "Japan" if n == 0 else f'"Place {n}, Republic of"'
            digits = bytes.maketrans(b"KLMNOPQRSV", bytes(48 + chance.permutation(10).astype("u1")))
            place = f"{n},{n + 1000},,,,,4,Country/Area,906,{name}".encode()
            file.write(block.translate(digits).replace(b"@", place).replace(b"#", b"Medium"))


def ages_across(path, size):
    """A row for each place, with a total, and hardly a figure twice."""
    chance = np.random.default_rng(1)
    with path.open("w") as file:
        file.write(f"place,{','.join(map(str, range(100)))},100+,Total\n")
        while file.tell() < size:
            counts = chance.uniform(0, 10_000, 101).round(3)
            figures = ",".join(map(str, [*counts.tolist(), counts.sum().round(3)]))
            file.write(f"P{file.tell()},{figures}\n")


def workbook(path, rows):
    """A workbook whose one sheet has these pieces of XML."""
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as book:
        book.writestr(
            "xl/workbook.xml",
            f'<workbook xmlns="{_MAIN}" xmlns:r="{_LINK}"><sheets>'
            '<sheet name="Data" sheetId="1" r:id="a"/></sheets></workbook>',
        )
        for name, kind, target in (
            ("xl/_rels/workbook.xml.rels", "worksheet", "worksheets/sheet1.xml"),
            ("_rels/.rels", "officeDocument", "xl/workbook.xml"),
        ):
            link = f'<Relationship Id="a" Type="{_LINK}/{kind}" Target="{target}"/>'
            book.writestr(name, f"<Relationships>{link}</Relationships>")
        with book.open("xl/worksheets/sheet1.xml", "w") as sheet:
            sheet.write(f'<worksheet xmlns="{_MAIN}"><sheetData>'.encode())
            for row in rows:
                sheet.write(row.encode())
            sheet.write(b"</sheetData></worksheet>")


def far_corner(path):
    """6,000 rows that each have a cell in columns A and XFD."""
    cells = '<row r="{0}"><c r="A{0}"><v>1</v></c><c r="XFD{0}"><v>1</v></c></row>'
    workbook(path, map(cells.format, range(1, 6001)))


def long_sheet(path, size):
    """Ages across and a row for each series, up to a size in MiB."""
    columns = [a + b for a in ["", *"ABC"] for b in "ABCDEFGHIJKLMNOPQRSTUVWXYZ"][:101]
    head = "".join(f'<c r="{c}1"><v>{n}</v></c>' for n, c in enumerate(columns))
    row = "".join(f'<c r="{c}#"><v>#{900 - n}.5</v></c>' for n, c in enumerate(columns))

    def rows():
        yield f'<row r="1">{head}</row>'
        written, number = 0, 2
        while written < size * MIB:
            yield (text := f'<row r="#">{row}</row>'.replace("#", str(number)))
            written, number = written + len(text), number + 1

    workbook(path, rows())


def repeated(path, size):
    """One row over and over, packed."""
    path.write_bytes(gzip.compress(b"age,rate\n") + gzip.compress(b"15,0.12\n" * (MIB // 8)) * size)


CASES = {
    "one-country": ("wpp.csv", lambda path: wpp(path, 500_000_000), "--country", "Japan"),
    "all-countries": ("wpp100.csv", lambda path: wpp(path, 100_000_000)),
    "ages-across": ("wide.csv", lambda path: ages_across(path, 100_000_000)),
    "far-corner": ("corner.xlsx", far_corner),
    "large-sheet": ("300.xlsx", lambda path: long_sheet(path, 320)),
    "largest-sheet-read": ("256.xlsx", lambda path: long_sheet(path, 255)),
    "repeated-row": ("repeated.csv.gz", lambda path: repeated(path, 1000)),
}
READ = """
import sys, prodemog_core as prodemog
where = {"country": sys.argv[3]} if sys.argv[2:] else None
try:
    print(prodemog.read(sys.argv[1], prodemog.Population, where=where))
except prodemog.ProdemogError as error:
    print(str(error)[-150:])
"""


def measure(folder, name):
    """Read one case in a process that may have 2 GB: its outcome, CPU seconds and peak bytes."""
    file, make, *selection = CASES[name]
    if not (path := folder / file).exists():
        make(path)
    child = subprocess.Popen(
        [sys.executable, "-c", READ, path, *selection],
        stdout=subprocess.PIPE,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (2 * 10**9,) * 2),
    )
    with child:
        outcome, used = child.stdout.read().decode().strip(), os.wait4(child.pid, 0)[2]
    return outcome, used.ru_utime + used.ru_stime, used.ru_maxrss * 1024


if __name__ == "__main__":
    for case in sys.argv[2:] or CASES:
        outcome, seconds, peak = measure(Path(sys.argv[1]), case)
        print(f"{case}: {seconds:.1f} s of CPU, {peak / 1e6:.0f} MB. {outcome}")
