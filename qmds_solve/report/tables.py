"""The tables of the report, and their CSV and LaTeX forms. Text from certificates stays text in both."""

from __future__ import annotations

import csv
import io
import re
import unicodedata
from dataclasses import dataclass
from itertools import groupby

from qmds_solve.batch.entries import Entry
from qmds_solve.batch.names import numbers_of
from qmds_solve.certificates.model import CodeClaim, FamilyCode
from qmds_solve.certificates.wording import describe_claim, describe_code, format_ranges
from qmds_solve.report.listings import CREDIT, listings
from qmds_solve.report.survey import VERDICTS, CodeResult, Spectrum, Survey

_LATEX_SPECIALS = {char: f"\\{char}" for char in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",
    "]": "{]}",
    "*": "{*}",
    "²": r"\textsuperscript{2}",
    "–": "--",
}


@dataclass(frozen=True)
class Table:
    """Plain text. The first cell of a row stands for that row's certificate, if it has one."""

    header: list[str]
    rows: list[tuple[list[str], Entry | None]]


def spectra_table(spectra: list[Spectrum]) -> Table:
    rows: list[tuple[list[str], Entry | None]] = []
    for spectrum in spectra:
        code = spectrum.code
        name = f"q = {code.q}, d = {code.d}, {code.family}" if isinstance(code, FamilyCode) else describe_code(code)
        lists = [*map(spectrum.weights, VERDICTS), spectrum.unknown]
        rows.append(([name, *(format_ranges(weights).replace(",", ", ").replace("-", "–") for weights in lists)], None))
    return Table(["code", *VERDICTS.values(), "unknown"], rows)


def codes_table(results: list[CodeResult]) -> Table:
    def row(result: CodeResult) -> list[str]:
        origin = describe_claim(result.entry.claim) if result.derived else result.entry.provenance.method
        listing = listings().get(result.code)
        status = f"open; closed elsewhere: {listing.closed_by}" if listing and listing.closed_by else "open"
        return [describe_claim(result.code), result.verdict, origin, status if listing else ""]

    return Table(["code", "result", "method or source", "codetables.de"], [(row(r), r.entry) for r in results])


def results_csv(survey: Survey) -> str:
    """One row per certificate and run of weights. Runs get two columns, as a spreadsheet reads 7-9 as a date."""
    stream = io.StringIO()
    writer = csv.writer(stream, lineterminator="\n")
    writer.writerow(
        ["kind", "q", "d", "family", "first", "last", "status", "evidence", "method", "codetables", "file", "line"]
    )
    for entry in survey.entries:
        subject = entry.claim if isinstance(entry.claim, CodeClaim) else entry.claim.code
        listed = ""
        if isinstance(subject, CodeClaim):
            start: list[object] = ["code", subject.q, subject.d, ""]
            if listing := listings().get(subject):
                listed = "closed elsewhere" if listing.closed_by else "open"
        else:
            start = (
                ["weight", subject.q, subject.d, subject.family]
                if isinstance(subject, FamilyCode)
                else ["weight", "", "", "given"]
            )
        for _, run in groupby(enumerate(numbers_of(entry.claim)), lambda pair: pair[1] - pair[0]):
            numbers = [number for _, number in run]
            verdict = [entry.status, entry.level, _inert(entry.provenance.method), listed]
            writer.writerow([*start, numbers[0], numbers[-1], *verdict, _inert(entry.name), entry.line or ""])
    return stream.getvalue()


def _inert(text: str) -> str:
    """A spreadsheet would run a cell that starts like a formula, also after a semicolon that it takes for a break."""
    return re.sub(r"""(^|;)(?=[\s"]*[=+@-])""", r"\1'", _printable(text))


def _printable(text: str) -> str:
    return "".join(char if char.isprintable() else " " for char in text)


def latex_tables(survey: Survey) -> str:
    """A fragment to \\input, which needs the longtable package."""
    parts = ["% Written by qmds report. Needs \\usepackage{longtable}."]
    if survey.codes:
        caption = f"Quantum MDS codes. {CREDIT}"
        parts.append(_longtable(codes_table(survey.codes), caption, [0.17, 0.2, 0.19, 0.36]))
    if survey.spectra:
        caption = "Weights of the puncture codes P(C), and of given codes."
        parts.append(_longtable(spectra_table(survey.spectra), caption, [0.21, 0.18, 0.13, 0.11, 0.13, 0.13]))
    return "\n\n".join(parts) + "\n"


def _latex(text: str) -> str:
    if code := re.fullmatch(r"(\[\[[-0-9,]+)\]\]_([0-9]+)", text):
        return f"$[\\!{code[1][1:]}]\\!]_{{{code[2]}}}$"
    return "".join(_LATEX_SPECIALS.get(char) or _latex_letter(char) for char in _printable(text))


def _latex_letter(char: str) -> str:
    """pdfLaTeX stops at most characters but the accented letters of Latin-1, so the rest become code points."""
    return char if ord(char) < 256 and unicodedata.normalize("NFD", char)[0].isascii() else f"(U+{ord(char):04X})"


def _longtable(table: Table, caption: str, widths: list[float]) -> str:
    def line(cells: list[str]) -> str:
        return (
            " & ".join(rf"\raggedright {_latex(cell)}" if " " in cell else _latex(cell) for cell in cells)
            + r" \tabularnewline"
        )

    columns = "".join(f"p{{{width}\\linewidth}}" for width in widths)
    head = rf"\hline {line(table.header)} \hline"
    return "\n".join(
        [
            r"\begingroup \small \setlength{\tabcolsep}{3pt}",
            rf"\begin{{longtable}}{{{columns}}}",
            rf"\caption{{{_latex(caption)}}} \\",
            rf"{head} \endfirsthead",
            rf"{head} \endhead",
            *(line(cells) for cells, _ in table.rows),
            r"\hline \end{longtable} \endgroup",
        ]
    )
