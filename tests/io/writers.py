"""A table as the bytes of each format and dialect, written without the product's help."""

import csv
import gzip
import io
import json
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import xlwt
from scipy import sparse
from scipy.io import savemat


def text(rows, separator=",", encoding="utf-8", decimal=".", ending="\n", quoting=csv.QUOTE_MINIMAL, title=None):
    file = io.StringIO()
    writer = csv.writer(file, delimiter=separator, lineterminator=ending, quoting=quoting)
    writer.writerows([[title], []] if title else [])
    writer.writerows(
        [repr(cell).replace(".", decimal) if isinstance(cell, float) else cell for cell in row] for row in rows
    )
    return file.getvalue().encode(encoding)


def saved(save):
    file = io.BytesIO()
    save(file)
    return file.getvalue()


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return saved(book.save)


def old_workbook(rows):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Sheet1")
    for (row, column), cell in np.ndenumerate(np.array(rows, dtype=object)):
        sheet.write(row, column, cell)
    return saved(book.save)


def zipped(files):
    def save(file):
        with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
            for name, content in files.items():
                archive.writestr(name, content)

    return saved(save)


def frame(rows):
    return pd.DataFrame(rows[1:], columns=rows[0])


TABLES = {
    "csv": text,
    "tsv": lambda rows: text(rows, "\t"),
    "bars": lambda rows: text(rows, "|", ending="\r"),
    "quoted": lambda rows: text(rows, quoting=csv.QUOTE_ALL, encoding="utf-8-sig", ending="\r\n"),
    "german": lambda rows: text(rows, ";", "utf-8", ",", "\r\n"),
    "unicode text": lambda rows: text(rows, "\t", "utf-16", ",", "\r\n"),
    "titled": lambda rows: text(rows, title="Survey results"),
    "margins": lambda rows: text([[""] * 5, *(["", *row, ""] for row in rows), [""] * 5]),
    "saved index": lambda rows: frame(rows).to_csv().encode(),
    "gzip": lambda rows: gzip.compress(text(rows)),
    "zip": lambda rows: zipped({"folder/table.csv": text(rows), "README.md": "Read me", "__MACOSX/._table.csv": "x"}),
    "xlsx": lambda rows: workbook(Sheet1=rows),
    "xls": old_workbook,
    "parquet": lambda rows: frame(rows).to_parquet(),
    "json": lambda rows: json.dumps(frame(rows).to_dict("records")).encode(),
    "json lines": lambda rows: "\n".join(map(json.dumps, frame(rows).to_dict("records"))).encode(),
}

ARRAYS = {
    "npy": lambda array: saved(lambda file: np.save(file, np.asfortranarray(array))),
    "npz": lambda array: saved(lambda file: np.savez_compressed(file, values=array)),
    "savetxt": lambda array: saved(lambda file: np.savetxt(file, array)),
    "bare csv": lambda array: text(array.tolist()),
    "json": lambda array: json.dumps(array.tolist()).encode(),
}

SPARSE = {
    form: lambda matrix, form=form: saved(lambda file: sparse.save_npz(file, sparse.coo_array(matrix).asformat(form)))
    for form in ("csr", "csc", "coo", "bsr", "dia")
}


def mat(**variables):
    return saved(lambda file: savemat(file, variables, do_compression=True))
