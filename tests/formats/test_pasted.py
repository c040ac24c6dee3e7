"""Matrices as people paste them from programs and papers."""

from fractions import Fraction

import numpy as np
import pytest

from certify import BadInput, load
from tests.formats.reading_help import doubts, payoffs, settled

WANTED = [[4, -2, Fraction(1, 2)], [-3, 5, 0]]
ARRAY = np.array([[4, -2, 0.5], [-3, 5, 0]])
BODY = r"4 & -2 & 0.5 \\ -3 & 5 & 0"


@pytest.mark.parametrize(
    "text",
    [
        "A = [4 -2 0.5; -3 5 0];",
        "[4 -2 1/2; -3 5 0]",
        "[4,-2,.5;-3,5,0]",
        "[ 4, -2, 0.5 ; -3, 5, 0 ; ]",
        ">> A = [4 -2 0.5; -3 5 0]",
        "% payoffs [1 2]\nclear; clc\nA = [ 4 -2 0.5;  % top\n     -3  5 0 ];\n",
        "A = [4 -2 0.5\n     -3 5 0]",
        "[4 -2 0.5\n-3 5 0]\n",
        "A = [\n 4 -2 ...\n 0.5\n -3 5 0\n];",
        "A=[4\t-2\t5e-1;-3\t+5\t0]",
        "A = [4 −2 0.5; −3 5 0]",
        "4 -2 0.5; -3 5 0",
        "4, -2, 0.5; -3, 5, 0",
        "4 -2 0.5;\n-3 5 0;\n",
        "A =\n\n    4.0000   -2.0000    0.5000\n   -3.0000    5.0000         0\n\n",
        "A = [4 -2 0.5; -3 5 0];\nB = [-4 2 -0.5; 3 -5 0];",
        "julia> A = [4 -2 1//2; -3 5 0]",
        "2×3 Matrix{Float64}:\n  4.0  -2.0  0.5\n -3.0   5.0  0.0",
        "     [,1] [,2] [,3]\n[1,]    4   -2  0.5\n[2,]   -3    5  0.0",
        str(ARRAY),
        repr(ARRAY),
        repr(ARRAY.astype("f4")),
        np.array2string(ARRAY, max_line_width=10),
        np.array_repr(ARRAY, max_line_width=18),
        np.array2string(ARRAY, formatter={"all": "{:.3e}".format}),
        str([list(row) for row in ARRAY]),
        ">>> print(A)\n" + str(ARRAY),
        ">>> A\n" + repr(ARRAY),
        "Out[3]: \n" + repr(ARRAY),
        "import numpy as np\nA = np.array([\n    [4, -2, 0.5],  # top\n    [-3, 5, 0],\n], dtype=float)",
        "A = np.array([[4, -2, 1 / 2], [-3, 5, 0]])",
        "payoffs = [[4, -2, Fraction(1, 2)], [-3, 5, 0]]",
        "[[4, -2, 1/2], [-3, 5, 0]]",
        "[[4., -2., .5], [-3., 5., 0.]]",
        "((4, -2, 0.5), (-3, 5, 0))",
        "[(4, -2, 0.5), (-3, 5, 0)]",
        "[[(4, -4), (-2, 2), (0.5, -0.5)], [(-3, 3), (5, -5), (0, 0)]]",
        "matrix([[ 4. , -2. ,  0.5],\n        [-3. ,  5. ,  0. ]])",
        "tensor([[ 4.0000, -2.0000,  0.5000],\n        [-3.0000,  5.0000,  0.0000]])",
        "Matrix([\n[ 4, -2, 1/2],\n[-3,  5,   0]])",
        "[  4  -2 1/2]\n[ -3   5   0]",
        "{{4, -2, 1/2}, {-3, 5, 0}}",
        "m = {{4, -2, 5.*^-1},\n  {-3, 5., 0}};",
        "(* a game *)\nIn[1]:= m = {{4, -2, 0.5`}, {-3, 5, 0}} // MatrixForm",
        "Out[2]= {{4,-2,Rational[1, 2]},{-3,5,0}}",
        "MatrixForm[{{4, -2, 1/2}, {-3, 5, 0}}]",
        "{\n {4, -2, 1/2},\n {-3, 5, 0}\n}",
        "{{{4, -4}, {-2, 2}, {1/2, -1/2}}, {{-3, 3}, {5, -5}, {0, 0}}}",
        "double a[2][3] = {{4, -2, 0.5}, {-3, 5, 0}};",
        rf"\begin{{pmatrix}} {BODY} \end{{pmatrix}}",
        rf"$$A_1 = \begin{{bmatrix}}{BODY}\\ \end{{bmatrix}}.$$",
        rf"\[ \left( \begin{{array}}{{rr|r}} {BODY} \end{{array}} \right) \]",
        rf"\begin{{pmatrix*}}[r] {BODY} \end{{pmatrix*}}",
        "\\begin{equation}\nA=\n\\begin{bmatrix}\n\\phantom{-}4 & - 2 & \\frac{1}{2} \\\\[2pt] % top\n"
        "{-3} & \\mathbf{5} & 0^*\n\\end{bmatrix}\n\\end{equation}",
        r"\begin{smallmatrix} \dfrac{8}{2} & -\tfrac42 & \frac12 \\ \frac{-6}{2} &"
        r" 0.5\times10^{1} & 0\end{smallmatrix}",
        r"\pmatrix{4 & -2 & 0.5 \cr -3 & 5 & 0}",
        r"\bordermatrix{ & l & m & r \cr a & 4 & -2 & 0.5 \cr b & -3 & 5 & 0 \cr}",
        r"\begin{array}{c|ccc} & B_1 & B_2 & B_3 \\ \hline A_1 & 4 & -2 & 0{,}5 \\ A_2 &"
        r" -3 & 5 & 0 \end{array}",
        r"\begin{tabular}{@{}lrrr@{}} \toprule & l & m & r \\ \midrule \textbf{a} & $4$ & $-2$ & 50\% \\"
        r" b & --3 & 5 & 0 \\ \bottomrule \end{tabular}",
        r"\begin{tabular}{cc|c|c|c|} & \multicolumn{1}{c}{} & \multicolumn{3}{c}{Player 2} \\"
        r" & \multicolumn{1}{c}{} & \multicolumn{1}{c}{$L$} & \multicolumn{1}{c}{$M$} & $R$ \\ \cline{3-5}"
        r" \multirow{2}*{Player 1} & $U$ & $(4,-4)$ & $(-2,2)$ & $(0.5,-0.5)$ \\ \cline{3-5}"
        r" & $D$ & $(-3,3)$ & $(5,-5)$ & $(0,0)$ \\ \cline{3-5} \end{tabular}",
        r"\begin{game}{2}{3}[I][II] & L & M & R \\ U & $4,-4$ & $-2,2$ & $.5,-.5$ \\ D &"
        r" $-3,3$ & $5,-5$ & $0,0$ \end{game}",
        r"\begin{tabular}{lccc} & l & m & r \\ a & $4 \pm 1$ & $-2\pm0.1$ & $0.5_{\pm"
        r" 0.1}$ \\ b & -3 $\pm$ 1 & 5 & 0\end{tabular}",
        "4 & -2 & 0.5 \\\\\n-3 & 5 & 0",
        "2 3\n4 -2 1/2\n-3 5 0",
        "2 3\n\n4 -2 1/2\n-3 5 0\n\n-4 2 -1/2\n3 -5 0\n",
        "2 3\n4 -2 1/2\n-3 5 0\n6 12 19/2\n13 5 10\n",
        "# sizes\n2\n3\n4 -2 0.5\n-3 5 0",
        "2,3,\n4,-2,0.5\n-3,5,0",
        "2 3\n4,-2,0.5\n-3,5,0",
        "2 3\n4 -2 0.5 -3 5 0",
        "2x3\n4 -2 0.5\n-3 5 0",
        "(4,-4),(-2,2),(0.5,-0.5)\n(-3,3),(5,-5),(0,0)",
        "(4, -4) (-2, 2) (1/2, -1/2)\n(-3, 3) (5, -5) (0, 0)",
        ",l,m,r\na,(4,-4),(-2,2),(0.5,-0.5)\nb,(-3,3),(5,-5),(0,0)",
        ',l,m,r\n"a",(4,-4),(-2,2),(0.5,-0.5)\n"b",(-3,3),(5,-5),(0,0)',
        'Title\n\n,l,m,r\na,"4,-4","-2,2","0.5,-0.5"\nb,"-3,3","5,-5","0,0"',
        "  l m r\na 4,-4 -2,2 0.5,-0.5\nb -3,3 5,-5 0,0",
        "a\t4, −4\t−2, 2\t0.5, −0.5\nb\t−3, 3\t5, −5\t0, 0",
        ";l;m;r\na;(4;-4);(-2;2);(0,5;-0,5)\nb;(-3;3);(5;-5);(0;0)",
        ',"(1,1)","(1,2)","(2,1)"\n"(1,1)","(4,-4)","(-2,2)","(.5,-.5)"\n"(2,2)","(-3,3)","(5,-5)","(0,0)"',
        "| | l | m | r |\n|:-:|:-:|:-:|:-:|\n| **a** | (4, 6) | (-2, 12) | (0.5, 9.5) |\n"
        "| **b** | (-3, 13) | (5, 5) | (0, 10) |",
        "4±1,-2±0.5,0.5±0.1\n-3±1,5±2,0±0",
        "a 4 ± 1 -2 ± 0.5 0.5 ± 0.1\nb -3 ± 1 5 ± 2 0 ± 0",
        ",l,m,r\na,4 +/- 1,-2 +/- 0.5,0.5 +- 0.1\nb,-3+/-1,5+-2,0",
        "\tl\tm\tr\na\t4 (1)\t-2 (0.5)\t50% (3%)\nb\t-3 (1.2)\t5 (±2)\t0 (0)",
        ";l;m;r\na;4,0 ± 1,1;-2,0 ± 0,5;0,5 ± 0,1\nb;-3,0 ± 1,0;5,0 ± 2,0;0,0 ± 0,0",
    ],
)
def test_pasted_forms_of_one_matrix(saved, text):
    assert payoffs(load(saved(text, "game.txt"))) == WANTED


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("A = [1 2; 3 4]';", "may change the matrix"),
        ("A = -[1 2; 3 4]", "may change the matrix"),
        ("A = 2*[1 2; 3 4]", "may change the matrix"),
        ("[1 2; 3 4]/3", "may change the matrix"),
        ("np.array([[1, 2], [3, 4]]).T", "may change the matrix"),
        ("Transpose[{{1, 2}, {3, 4}}]", "may change the matrix"),
        (r"\frac{1}{3}\begin{pmatrix} 1 & 2 \\ 3 & 4 \end{pmatrix}", "may change the matrix"),
        (r"A = -\begin{pmatrix} 1 & 2 \\ 3 & 4 \end{pmatrix}", "may change the matrix"),
        (r"\begin{pmatrix} 1 & 2 \\ 3 & 4 \end{pmatrix}^T", "may change the matrix"),
        (r"\begin{pmatrix} a & b \\ 3 & 4 \end{pmatrix}", "'a' is not a number"),
        (r"\begin{pmatrix} 2^3 & 1 \\ 3 & 4 \end{pmatrix}", "is not a number"),
        (r"\begin{pmatrix} \sqrt{2} & 1 \\ 3 & 4 \end{pmatrix}", "is not a number"),
        (r"\begin{pmatrix} 2{3} & 1 \\ 3 & 4", "never closed"),
        (r"\begin{pmatrix} 1 \end{pmatrix} \begin{pmatrix} 1 \end{pmatrix}", "one game"),
        ("A <- t(matrix(c(1, 2, 3, 4), nrow = 2))", "R code is not run"),
        ("A <- matrix(c(1, 2, 3, 4), nrow = 2) / 2", "R code is not run"),
        ("A <- matrix(c(1, 2, 3), nrow = 2)", "do not fill"),
        ("A <- matrix(c(1, 2), ncol = 3)", "do not fill"),
        ("\\begin{pmatrix} 1 & 2 \\\\ 3 & 4 \\end{pmatrix}\n^T", "may change the matrix"),
        ("rbind(c(1, 2), c(3))", "different lengths"),
        ("A = [3; 0;; 1; 2]", "blocks are not joined"),
        ("A = [[3;0], [1;2]];", "blocks are not joined"),
        (r"\lambda\begin{pmatrix} 1 & 2 \\ 3 & 4 \end{pmatrix}", "may change the matrix"),
        (r"\frac{1}{\sqrt{2}}\begin{pmatrix} 1 & 2 \\ 3 & 4 \end{pmatrix}", "may change the matrix"),
        ("[1 - 2 3; 4 5 6 7]", "'-' is not a number"),
        ("{{1 2, 3}, {4 5, 6}}", "two entries|several numbers"),
        ("A = [1 2; 3]", "ragged"),
        ("A = [1 2; 3 4", "never closed"),
        ("A = [1,,2; 3,,4]", "missing"),
        ("A = [1 2; 3 4]\nB = [1 2; 3 4]", "not constant-sum"),
        ("A = [1 2; 3 4]\nb = [1 2]", "another matrix"),
        (str(np.arange(10_000).reshape(100, 100)), "printed in part"),
        (str(np.arange(8).reshape(2, 2, 2)), "not a list of rows"),
        ("2 2\n\n3 0\n5 1\n\n3 5\n0 1", "not constant-sum"),
        ("(3,3) (0,5)\n(5,0) (1,1)", "not constant-sum"),
    ],
)
def test_what_would_change_a_pasted_matrix_is_refused(saved, text, message):
    with pytest.raises(BadInput, match=message):
        load(saved(text, "game.txt"))


def test_code_around_a_matrix_and_deviations_are_doubts(saved):
    assert "B = A'" in doubts(load(saved("A = [1 2; 3 4];\nB = A';")))[0]
    assert "deviations" in doubts(load(saved("1 ± 2,3 ± 1\n4 ± 1,0 ± 1")))[0]
    assert not doubts(load(saved("import numpy as np\nA = np.array([[1, 2], [3, 4]])")))


@pytest.mark.parametrize(
    "text",
    [
        "A <- matrix(c(1, 4, 2, 5, 3, 6), nrow = 2)",
        "A <- matrix(c(\n  1, 4,\n  2, 5,\n  3, 6\n), ncol = 3)",
        "matrix(data = c(1, 4, 2, 5, 3, 6), 2, 3, byrow = FALSE)",
        "> A = matrix(c(1, 2, 3, # up\n+ 4, 5, 6), byrow = T, ncol = 3, 2)",
        "rbind(c(1, 2, 3),\n      c(4, 5, 6))",
        "cbind(c(1, 4), c(2, 5), c(3, 6))",
        "> A <- matrix(c(a, b), 2)\n> A\n     [,1] [,2] [,3]\n[1,]    1    2    3\n[2,]    4    5    6",
    ],
)
def test_r_fills_a_matrix_by_columns_unless_told_otherwise(saved, text):
    assert payoffs(load(saved(text))) == [[1, 2, 3], [4, 5, 6]]


def test_an_array_with_an_empty_diagonal(saved):
    assert payoffs(settled(saved(str(np.array([[np.nan, 0.75], [0.25, np.nan]]))))) == [
        [0.5, 0.75],
        [0.25, 0.5],
    ]


@pytest.mark.parametrize(
    "code", ["A = A';", "A = A / 10", "A(1, 2) = 0;", "A[0][1] -= 2", "A *= -1", "A(:, 1) = [];"]
)
def test_a_later_line_that_changes_the_matrix_is_refused(saved, code):
    with pytest.raises(BadInput, match=r"line 3.*may change the matrix"):
        load(saved(f"A = [[1, 2], [4, 3]]\nprint(A)\n{code}"))


@pytest.mark.parametrize(
    "text",
    [
        "A = [[1, -0.5], [4, 3]]\nA = np.array(A)",
        "A = [[1, -0.5], [4, 3]]\nA == A.T",
        "In [4]: A\nOut[4]: \narray([[ 1. , -0.5],\n       [ 4. ,  3. ]])",
        "tensor([[1., -0.5], [4., 3.]], device='cuda:0', requires_grad=True)",
        "Out[3]= {{1, -(1/2)}, {4, 3}}",
    ],
)
def test_what_a_console_puts_around_a_matrix(saved, text):
    assert payoffs(load(saved(text))) == [[1, -0.5], [4, 3]]
