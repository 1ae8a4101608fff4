"""A matrix or array environment of LaTeX."""

from __future__ import annotations

import re

from qmds_solve.errors import InputError
from qmds_solve.formats.limits import check_shape
from qmds_solve.formats.remarks import relation
from qmds_solve.formats.table import Table

_KIND = r"\{(?:[pbBvV]?(?:small)?matrix\*?|array|tabular)\}"
_BEGIN = re.compile(rf"\\begin ?{_KIND}(?:\[\w*\])?")
_END = re.compile(rf"\\end ?{_KIND}")
_COLUMN_TYPES = re.compile(r"\s*\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*+\})*+\})*+\}")
_ROW_END = re.compile(r"\\\\(?:\[[^\[\]]*\])?|\\cr\b")
_REWRITES = [
    (r"\\(?:[hv]?phantom|cline|hspace)\{[^{}]*\}", ""),
    (r"\\(?:hline|(?:top|mid|bottom)rule|left|right|q?quad|math(?:rm|bf|it|tt|sf)|text(?:rm|bf)?|boldsymbol|bm)\b", ""),
    (r"\\[,;:! ]|[~$]", " "),
    (r"\\(?:bar|overline) ?(?:\{ ?\\?(\w+) ?\}|\\?(\w+))", r" bar(\1\2)"),
    (r"\\(?:cdot|times)\b", "*"),
    (r"\\(?:var)?(?=[a-z])", " "),
    (r"\{\s*\}", ""),
    (r"\{\s*(\w+)\s*\}", r"\1"),
]


def is_latex(text: str) -> bool:
    return bool(_BEGIN.search(text)) or ("&" in text and "\\\\" in text)


def read_latex(text: str) -> Table:
    text = re.sub(r"(?<!\\)%.*", "", text)
    body, prose = _environment(text)
    lines = [line for line in map(_plain, _ROW_END.split(body)) if line]
    check_shape(len(lines), lines[0].count("&") + 1 if lines else 0)
    rows = [[cell.strip() for cell in line.split("&")] for line in lines]
    return Table("LaTeX", rows, relation=relation(_plain(prose)))


def _environment(text: str) -> tuple[str, str]:
    """The inside of the one matrix, and the text around it."""
    begin = _BEGIN.search(text)
    if not begin:
        return text, ""
    if _BEGIN.search(text, begin.end()):
        raise InputError("there is more than one matrix or array environment; keep one")
    end = _END.search(text, begin.end())
    if not end:
        raise InputError(f"{begin[0]} never ends; the file may be cut off")
    if re.match(r"[\s~]*(?:\\right ?\S\s*)?\^", text[end.end() :]):
        raise InputError("the matrix has a superscript, such as a transpose; write out the matrix that is meant")
    columns = None if "matrix" in begin[0] else _COLUMN_TYPES.match(text, begin.end())
    return text[(columns or begin).end() : end.start()], f"{text[: begin.start()]} ; {text[end.end() :]}"


def _plain(text: str) -> str:
    for pattern, replacement in _REWRITES:
        text = re.sub(pattern, replacement, text)
    return " ".join(text.replace("{", "(").replace("}", ")").split())
