"""A picture from `svg`, as TikZ; and text, as LaTeX. Both compile with pdflatex."""

import re
from collections.abc import Iterable, Mapping
from xml.etree import ElementTree

# Points to a unit of the picture. Its ordinary letters then come out at about 10 points.
_POINTS = 0.6

_SPECIAL = {
    **{sign: f"\\{sign}" for sign in "#$%&_{}"},
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "−": "$-$",
    "→": r"$\to$",
    "∞": r"$\infty$",
    "≤": r"$\le$",
    "≥": r"$\ge$",
    "×": r"$\times$",
    "…": r"\ldots{}",
    "γ": r"$\gamma$",
    "ρ": r"$\rho$",
    "Δ": r"$\Delta$",
    "ₖ": "$_k$",
    **{small: f"$_{digit}$" for digit, small in enumerate("₀₁₂₃₄₅₆₇₈₉")},
}
_ANCHORS = {"start": "base west", "middle": "base", "end": "base east"}


def latex(text: str) -> str:
    """Text that LaTeX prints as it stands. Other scripts than Latin need xelatex or lualatex."""
    return " ".join(text.split()).translate(str.maketrans(_SPECIAL))


def tikz_picture(picture: str) -> str:
    """One ``tikzpicture``, which needs no package but TikZ."""
    root = ElementTree.fromstring(picture)
    *_, width, height = root.attrib["viewBox"].split()
    commands = [_command(shape, root.attrib | shape.attrib) for shape in root]
    colours = sorted(set(re.findall(r'(?:fill|stroke)="#(\w{6})"', picture)) | {"ffffff"})
    lines = [
        rf"\begin{{tikzpicture}}[x={_POINTS}pt, y=-{_POINTS}pt, line join=round]",
        *(rf"\definecolor{{c{colour}}}{{HTML}}{{{colour.upper()}}}" for colour in colours),
        rf"\useasboundingbox (0,0) rectangle ({width},{height});",
        *commands,
        r"\end{tikzpicture}",
    ]
    return "\n".join(lines)


def tikz_file(picture: str) -> str:
    """A document of one picture. With the package ``standalone``, slides can ``\\input`` it."""
    lines = [r"\documentclass[tikz]{standalone}", r"\begin{document}", tikz_picture(picture)]
    return "\n".join([*lines, r"\end{document}", ""])


def latex_handout(sections: Iterable[tuple[str, str, str]]) -> str:
    """An article. Each section has a heading, a paragraph, and a picture cut to fit the page."""
    lines = [
        r"\documentclass{article}",
        r"\usepackage[margin=2cm]{geometry}",
        r"\usepackage{tikz, adjustbox}",
        r"\setlength{\parindent}{0pt}",
        r"\begin{document}",
    ]
    for heading, paragraph, picture in sections:
        lines += [
            r"\begin{minipage}{\linewidth}",
            rf"\subsection*{{{latex(heading)}}}",
            latex(paragraph),
            r"\begin{center}",
            r"\begin{adjustbox}{max size={\linewidth}{0.35\textheight}}",
            tikz_picture(picture),
            r"\end{adjustbox}",
            r"\end{center}",
            r"\end{minipage}\bigskip",
            "",
        ]
    return "\n".join([*lines, r"\end{document}", ""])


def _command(shape: ElementTree.Element, look: Mapping[str, str]) -> str:
    if shape.tag == "text":
        return _node(shape, look)
    options = _paint(look)
    if shape.tag == "rect":
        x, y, width, height, radius = (float(look[n]) for n in ("x", "y", "width", "height", "rx"))
        options.append(f"rounded corners={_in_points(radius)}")
        path = f"({x:g},{y:g}) rectangle +({width:g},{height:g})"
    else:
        path = " -- ".join(f"({point})" for point in look["points"].split())
        if shape.tag == "polygon":
            path += " -- cycle"
    return rf"\path[{', '.join(options)}] {path};"


def _paint(look: Mapping[str, str]) -> list[str]:
    options = []
    if look["fill"] != "none":
        options.append(f"fill={_colour(look['fill'])}")
    if "stroke" in look:
        options.append(f"draw={_colour(look['stroke'])}")
        options.append(f"line width={_in_points(float(look['stroke-width']))}")
    if "stroke-dasharray" in look:
        on, off = map(float, look["stroke-dasharray"].split())
        options.append(f"dash pattern=on {_in_points(on)} off {_in_points(off)}")
    return options


def _node(shape: ElementTree.Element, look: Mapping[str, str]) -> str:
    size = float(look["font-size"])
    font = rf"\sffamily\fontsize{{{_in_points(size)}}}{{{_in_points(size)}}}\selectfont"
    if "font-weight" in look:
        font += r"\bfseries"
    words = latex(shape.text or "")
    if "text-decoration" in look:
        words = rf"\underline{{{words}}}"
    for subscript in shape:
        words += rf"\textsubscript{{{latex(subscript.text or '')}}}"
    options = [
        f"anchor={_ANCHORS[look['text-anchor']]}",
        "inner sep=0",
        f"text={_colour(look['fill'])}",
        f"font={font}",
    ]
    if look.get("stroke", "none") != "none":  # a halo, which keeps lines from crossing the letters
        options.append(f"fill={_colour(look['stroke'])}")
    baseline = float(look["y"]) + 0.35 * size
    return rf"\node[{', '.join(options)}] at ({look['x']},{baseline:.1f}) {{{words}}};"


def _colour(hexadecimal: str) -> str:
    return f"c{hexadecimal.removeprefix('#')}"


def _in_points(units: float) -> str:
    return f"{units * _POINTS:.2f}pt"
