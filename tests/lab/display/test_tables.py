from girsys.lab.display.tables import Table


def test_text_aligns_numbers_to_the_right():
    table = Table(("run", "AP", "wins"), [("a", 0.5, 12), ("long", -1e-9, None)], "Note.")
    assert table.text() == "run       AP  wins\na     0.5000    12\nlong  0.0000\nNote.\n"


def test_names_stay_text_in_markdown():
    table = Table(("run",), [("a|b *c* <i>[x](y)\nz",)], "From <b>")
    assert table.markdown() == "| run |\n| --- |\n| a\\|b \\*c\\* \\<i\\>\\[x\\](y) z |\n\nFrom \\<b\\>\n"


def test_names_stay_text_in_latex():
    lines = Table(("run", "AP"), [("[1]_a&b%--\\input{x}", -0.25)], "one\n\\two").latex().splitlines()
    assert lines[0] == r"\begin{tabular}{lr}"
    assert lines[4] == r"{[}1{]}\_a\&b\%-{}-\textbackslash{}input\{x\} & $-$0.2500 \\"
    assert lines[-1] == r"% one \textbackslash{}two"


def test_names_stay_text_in_html_and_csv():
    table = Table(("<run>", "AP"), [("=1+1", -1 / 3)], "<script>")
    assert "&lt;run&gt;" in table.html()
    assert "<script>" not in table.html()
    assert table.csv() == "<run>,AP\n'=1+1,-0.3333333333333333\n"
