"""A table of results, written as plain text, Markdown, LaTeX, HTML or CSV. Names stay text in each."""

import html
import io
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from girsys.formats.writing import write_csv

Cell = str | int | float | None

_LATEX = {
    **{character: "\\" + character for character in "&%$#_{}"},
    **{character: "{" + character + "}" for character in "[]*"},  # After \\ these would be its arguments.
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "†": r"$\dagger$",
    "α": r"$\alpha$",
}
_MARKDOWN = re.compile(r"[\\`*_\[\]<>|&~$]")


@dataclass(frozen=True, slots=True)
class Marked:
    """How a cell stands out in a paper: in bold, and with a dagger."""

    best: bool = False
    significant: bool = False


@dataclass(frozen=True, slots=True)
class Table:
    """Floats are shown to `digits` places unless `formats` has their column, and in full in CSV. None is an empty cell.

    `marks` go by row and column, and show in Markdown and LaTeX.
    """

    header: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    note: str = ""
    formats: Mapping[str, Callable[[float], str]] = field(default_factory=dict)
    marks: Mapping[tuple[int, int], Marked] = field(default_factory=dict)
    digits: int = 4

    def text(self) -> str:
        lines = self._shown()
        widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
        justify = [str.rjust if numeric else str.ljust for numeric in self._numeric()]
        padded = ("  ".join(pad(cell, n) for pad, cell, n in zip(justify, line, widths, strict=True)) for line in lines)
        return "\n".join([*map(str.rstrip, padded), *filter(None, [self.note])]) + "\n"

    def markdown(self) -> str:
        header, *rows = self._marked(_markdown, "**{}**", "†")
        rule = ["---:" if numeric else "---" for numeric in self._numeric()]
        note = "\n" + _markdown(_printable(self.note)) + "\n" if self.note else ""
        return "".join(f"| {' | '.join(line)} |\n" for line in (header, rule, *rows)) + note

    def latex(self) -> str:
        """The note follows as a comment, ready to be moved into a caption."""
        # The dagger takes no width, so that the digits of a column stay aligned.
        marked = self._marked(_latex, r"\textbf{{{}}}", r"\rlap{$^\dagger$}")
        header, *rows = (" & ".join(line) + r" \\" for line in marked)
        columns = "".join("r" if numeric else "l" for numeric in self._numeric())
        lines = [rf"\begin{{tabular}}{{{columns}}}", r"\hline", header, r"\hline", *rows, r"\hline", r"\end{tabular}"]
        return "\n".join([*lines, *([f"% {_latex(_printable(self.note))}"] if self.note else [])]) + "\n"

    def html(self) -> str:
        sides = ["right" if numeric else "left" for numeric in self._numeric()]

        def row(line: list[str], tag: str) -> str:
            cells = zip(sides, map(html.escape, line), strict=True)
            return "<tr>" + "".join(f'<{tag} style="text-align:{s}">{cell}</{tag}>' for s, cell in cells) + "</tr>"

        header, *rows = self._shown()
        body = "\n".join(row(line, "td") for line in rows)
        note = f'<p class="note">{html.escape(self.note)}</p>' if self.note else ""
        # The two classes keep a notebook from reading dollar signs as mathematics.
        opening = '<table class="tex2jax_ignore mathjax_ignore">'
        return f"{opening}<thead>{row(header, 'th')}</thead><tbody>\n{body}\n</tbody></table>{note}"

    def csv(self) -> str:
        stream = io.StringIO()
        write_csv(stream, self.header, [["" if cell is None else cell for cell in row] for row in self.rows])
        return stream.getvalue()

    def _shown(self) -> list[list[str]]:
        formats = [self.formats.get(name, f"{{:z.{self.digits}f}}".format) for name in self.header]
        return [list(map(_show, row, formats)) for row in (self.header, *self.rows)]

    def _marked(self, escape: Callable[[str], str], bold: str, dagger: str) -> list[list[str]]:
        header, *rows = (list(map(escape, line)) for line in self._shown())
        for (row, column), mark in self.marks.items():
            cell = rows[row][column]
            rows[row][column] = (bold.format(cell) if mark.best else cell) + dagger * mark.significant
        return [header, *rows]

    def _numeric(self) -> list[bool]:
        return [not any(isinstance(row[n], str) for row in self.rows) for n in range(len(self.header))]


def _show(cell: Cell, number: Callable[[float], str]) -> str:
    return "" if cell is None else number(cell) if isinstance(cell, float) else _printable(str(cell))


def _printable(text: str) -> str:
    return "".join(character if character.isprintable() else " " for character in text)


def _markdown(text: str) -> str:
    return _MARKDOWN.sub(r"\\\g<0>", text)


def _latex(text: str) -> str:
    if re.fullmatch(r"-[\d.]+", text):
        return f"$-${text[1:]}"
    return re.sub(r"-(?=-)", "-{}", "".join(_LATEX.get(character, character) for character in text))
