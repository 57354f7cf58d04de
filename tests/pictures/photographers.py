"""A homework with parts that a person marks, and invented students who answer with pictures."""

import base64
import io

from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from PIL import Image, ImageDraw

from tests.grading.classroom import Results, Work, empty_course, hidden, variates
from tests.publishing.small_course import KERNEL, graded, hidden_test, save
from variates_teach.release import release_homework

HEIC = b"\0\0\0\x18ftypheic" + bytes(40)
PDF = b"%PDF-1.7 a scan"
SVG = (
    '<svg width="31" height="20" onload="top.ran = 1"><script>top.ran = 1</script>'
    '<image href="https://example.invalid/a.png"/><circle cx="10" cy="10" r="9"/></svg>'
)
HOSTILE = (
    '<script>top.ran = 1</script><img src="x" onerror="top.ran = 1"> [a](javascript:top.ran=1) '
    '<p id="why" class="score" style="background: url(https://example.invalid/b)">styled</p> '
    '<link rel="stylesheet" href="https://example.invalid/c"><style>@import "//example.invalid"'
    '</style><table background="https://example.invalid/d"></table> '
    r"$\text{<img src=x onerror=top.ran=1>}$ $\href{javascript:top.ran=1}{b}$"
)
DERIVATION = r"""The cdf is $F(x) = 1 - e^{-\lambda x}$ for $0<x$, so with **one** uniform
\begin{align} u &= F(x) \\ x &= -\frac{\ln(1 - u)}{\lambda} \end{align}
and $\mathbb{E}[X] = \int_0^\infty x f(x)\,dx$. It costs \$2, for <n> draws."""


def picture(width, kind="PNG", height=20, **options):
    """Tests tell the pictures apart by their widths. The top left quarter is red."""
    image = Image.new("RGB", (width, height), "lightblue")
    ImageDraw.Draw(image).rectangle([0, 0, width // 2, height // 2], fill="red")
    image.save(file := io.BytesIO(), kind, **options)
    return file.getvalue()


def encoded(content):
    return base64.b64encode(content).decode()


def attached(name, width):
    return {name: {"image/png": encoded(picture(width))}}


def phone_photo():
    """Stored on its side, with the EXIF tag that says to turn it clockwise."""
    exif = Image.Exif()
    exif[0x0112] = 6
    return picture(4000, "JPEG", 3000, exif=exif) + bytes(3_000_000)


def homework():
    task = graded(
        new_markdown_cell(
            "## Part C: the rate $\\lambda$ (1 point)\nDiscuss.\n\n"
            "=== BEGIN MARK SCHEME ===\n## SECRET rubric\n=== END MARK SCHEME ==="
        ),
        "essay",
        points=1,
    )
    task.metadata.nbgrader.update(grade=False, task=True)
    model = new_markdown_cell("SECRET ![](attachment:image.png)")
    model.attachments = attached("image.png", 99)
    plot = "### BEGIN SOLUTION\nprint('SECRET')\n### END SOLUTION\n" + hidden("len('SECRET')")
    cells = [
        new_markdown_cell(
            "## Warm up\n\n![given](given.png) ![](https://example.invalid/logo.png)"
        ),
        graded(new_code_cell("two = 2"), "two", solution=True),
        hidden_test("two_test", "assert two == 2, 'SECRET words'", 1),
        new_markdown_cell("## Part A\n\nInclude a scan with `![](scan.png)`."),
        graded(model, "why", points=1, solution=True),
        new_markdown_cell("## Part B\n\nPlot it."),
        graded(new_code_cell(plot), "pic", points=1, solution=True),
        task,
        new_markdown_cell("### Your discussion"),
        new_markdown_cell("## The end"),
    ]
    return new_notebook(cells=cells, metadata=KERNEL)


def picture_course(folder):
    course = empty_course(folder)
    save(homework(), course.solutions / "lab1" / "lab1.ipynb")
    (course.solutions / "lab1" / "given.png").write_bytes(picture(10))
    release_homework(course, "lab1")
    return course


def work(course, **answers):
    return Work(course, {"two": "two = 2", "why": "Because.", "pic": "1", **answers}, "lab1")


def shown_in_markdown(course):
    text = [
        DERIVATION,
        "![my working](scan.png) ![](pics/page one.png) ![](pics/page%20two.PNG) ![][ref]",
        r"![](pics\_back.png) ![](C:\Users\orla\Desktop\laptop.png) ![](/media/o/a.gif 'title')",
        '<img src="attachment:s.png" width="300"> <IMG SRC=b.webp style="width: 50%">',
        f"![](attachment:my%20paste.png) ![](data:image/png;base64,{encoded(picture(22))})",
        "![$x$](c.bmp) ![](drawing.svg) [page 2](linked.png) ![](photo.jpg)",
        "[ref]: ./reference.png",
    ]
    notebook = work(course, why="\n\n".join(text))
    notebook["why"].attachments = attached("s.png", 20) | attached("my paste.png", 21)
    names = ["scan.png", "pics/page one.png", "pics/Page Two.png", "reference.png"]
    names += ["pics/_back.png", "pics/laptop.png", "linked.png"]
    return {
        "lab1.ipynb": notebook,
        **{name: picture(width) for width, name in enumerate(names, 11)},
        "a.gif": picture(18, "GIF"),
        "b.webp": picture(19, "WEBP"),
        "c.bmp": picture(23, "BMP"),
        "drawing.svg": SVG.encode(),
        "photo.jpg": phone_photo(),
    }


def shown_in_outputs(course):
    code = f"""from IPython.display import HTML, SVG, Image, Latex, Markdown, Math
class Symbolic:
    def _repr_latex_(self):
        return r"$\\displaystyle \\sqrt{{y}}$"
display(Math(r"\\frac{{1}}{{7}}"), Latex(r"Mean: \\(z^2\\)"), Symbolic(), SVG({SVG!r}))
display(Markdown("**Bold** $w$ ![](scan.png)"), HTML("<table><tr><td>cell</td></tr></table>"))
display(Image("photo.jpg"), Image("a.gif"), Image(url="linked.png"))"""
    plot = (
        "%config InlineBackend.figure_format = 'svg'\nimport matplotlib.pyplot as plt\n"
        "plt.figure(figsize=(3, 1.5))\nplt.plot([1, 3])\nplt.show()\nprint('drawn')"
    )
    notebook = work(course, pic=code).below("two_test", "from IPython.display import *\nMath('s')")
    notebook.cells[-1:-1] = [new_markdown_cell("My view of $r$."), new_code_cell(plot)]
    files = {"scan.png": picture(11), "linked.png": picture(17), "a.gif": picture(18, "GIF")}
    return {"lab1.ipynb": notebook, "photo.jpg": phone_photo(), **files}


def not_shown(course):
    text = (
        "![](scan.png) ![](a.heic) [proof](proof.pdf) ![](https://example.invalid/a.png) "
        "![](huge.png) ![](cut.jpg) ![](attachment:image.png) ![](q1/page.png)"
    )
    code = "display({'application/vnd.plotly.v1+json': {}, 'text/plain': 'Figure'}, raw=True)"
    Image.new("1", (8000, 8000)).save(huge := io.BytesIO(), "PNG")
    return {
        "lab1.ipynb": work(course, why=text, pic=code),
        "a.heic": HEIC,
        "proof.pdf": PDF,
        "huge.png": huge.getvalue(),
        "cut.jpg": picture(400, "JPEG", 400)[:900],
        "q2/page.png": picture(12),
    }


def hostile(course):
    code = f"from IPython.display import *\ntext = {HOSTILE!r}\n"
    code += "display(HTML(text), Markdown(text), Latex(text), Javascript('top.ran = 1'))"
    return {"lab1.ipynb": work(course, why=HOSTILE, pic=code)}


def grade(course, submissions):
    for student, files in submissions.items():
        for name, content in files.items():
            path = course.submitted("lab1", student) / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(bytes(content))
    results = Results(course, variates(course, "grade", "lab1"), "lab1")
    variates(course, "feedback", "lab1")
    return results
