"""Makes files, and reads them as `import` does."""

import csv
import io
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

import openpyxl

from haulage_files.imports.rows import BadRow, Row, open_import


def messages(path, kind="reads", **options):
    rows = list(open_import(kind, path, **options))
    assert [row for row in rows if not isinstance(row, Row)] == []
    return [row.message for row in rows]


def refusal(path, kind="reads"):
    (row,) = (row for row in open_import(kind, path) if isinstance(row, BadRow))
    return row


def parsed(text):
    return list(csv.DictReader(io.StringIO(text)))


def zipped(members, compression=ZIP_DEFLATED):
    target = io.BytesIO()
    with ZipFile(target, "w") as archive:
        for name, content in members.items():
            # With no time of its own, so that a seeded test damages the same bytes each run.
            archive.writestr(ZipInfo(name), content, compression)
    return target.getvalue()


def workbook(*sheets):
    book, target = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(target)
    return target.getvalue()


def asexml(*tables, count=None, prolog=""):
    transactions = "".join(
        f"""<Transaction transactionID="T{number}"><MeterDataNotification version="r25">
        <RecordCount>{count or table.count(chr(10)) - 1}</RecordCount>
        <CSVConsumptionData>
        {table}
        </CSVConsumptionData></MeterDataNotification></Transaction>"""
        for number, table in enumerate(tables)
    )
    return (
        f'<?xml version="1.0"?>{prolog}<ase:aseXML xmlns:ase="urn:aseXML:r25">'
        f"<Header><From>NETWORK</From></Header><Transactions>{transactions}</Transactions>"
        "</ase:aseXML>"
    )


CONSUMPTION = (
    "NMI,NMI_Checksum,RB_Reference_Number,Reason_for_Read,Gas_Meter_Number,Gas_Meter_Units,"
    "Previous_Index_Value,Previous_Read_Date,Current_Index_Value,Current_Read_Date,Volume_Flow,"
    "Average_Heating_Value,Pressure_Correction_Factor,Consumed_Energy,Type_of_Read,"
    "Estimation_Substitution_Type,Estimation_Substitution_Reason_Code,Meter_Status,"
    "Next_Scheduled_Read_Date,Hi_Low_Failure,Meter_Capacity_Failure,Adjustment_Reason_Code,"
    "Energy_Calculation_Date_Stamp,Energy_Calculation_Time_Stamp\n"
    "5500000278,4,,SCH,M77,M,1000,2018-07-10,1200,2018-10-09,200,39.81,1.0989,8749,A,,,"
    "Turned on,2019-01-08,N,N,NC,2018-10-10,02:30:00\n"
    "5600000278,2,,INI,M78,I,,,45,2018-08-01,0,0,0,0,A,,,Turned on,2018-11-01,N,N,NC,,\n"
    "5500003074,5,,,,,,2018-07-01,,2018-08-01,,,,4100,E,,,,,,,,,\n"
)
