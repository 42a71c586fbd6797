import base64
import pickle
import re
from html.parser import HTMLParser
from xml.etree import ElementTree

import pytest
from owltally.explain.differences import Hunk, hunks
from owltally.explain.html import html_page
from owltally.explain.markdown import markdown
from owltally.explain.model import Code, Explanation, Group, Link, Picture, Row, Table
from owltally.explain.page import Entry, Quote, Remedy, markdown_page, overview
from owltally.explain.picture import MARGIN, WIDTH, svg
from owltally.workspace.places import Lines
from owltally_grammars.document import Span, TextEdit

from tests.server.explain.support import Checked, manchester

ODD = "<b>a|b</b> `c` [d](e) & *f*"
BOX = manchester("\nClass: Box SubClassOf: r min 3,\n r max 2")


def shapes(picture, kind):
    root = ElementTree.fromstring(svg(picture))
    return [each for each in root.iter() if each.get("class") == kind]


def test_a_hover_has_the_sentence_the_table_with_links_and_the_picture():
    text = markdown(Checked(BOX).explanation(), lambda file, line: f"{file}#L{line}", picture=True)
    assert text.startswith("**`Box` cannot have any members: each needs 3 different `r` values")
    assert "| needed | &nbsp;3&nbsp;&nbsp; | at least 3 `r` values ([line 2](t.omn#L2)) |" in text
    image = re.search(r"!\[3 needed, 2 available, 1 left over\]\(data:[^,]*,(.*)\)", text)
    assert base64.b64decode(image[1]).startswith(b"<svg")


def test_an_explanation_can_cross_between_processes():
    explanation = Checked(BOX).explanation()
    assert pickle.loads(pickle.dumps(explanation)) == explanation


def test_names_stay_text_in_markdown():
    row = Row("needed", "1", (Code(ODD), Link("a]b", "my (old) file", 1)))
    text = markdown(Explanation((ODD,), (Table((row,)),)), lambda file, _: file)
    assert text.splitlines()[0] == r"**\<b\>a\|b\</b\> \`c\` \[d\](e) \& \*f\***"
    assert r"`` <b>a\|b</b> `c` [d](e) & *f* ``[a\]b](my%20%28old%29%20file) |" in text


def entry():
    picture = Picture((Group(ODD + "\x01", 2),), (Group("p", 1),))
    explanation = Explanation((Code(ODD), Link("line 2", ODD, 2)), picture=picture)
    fix = Remedy(ODD, ODD, (Hunk(2, ODD, ODD, ODD, ODD),))
    return Entry(ODD, ODD, 2, explanation, (Quote(ODD, 2, ODD),), (fix,))


def test_the_html_page_stands_alone_and_names_stay_text():
    tags = []
    parser = HTMLParser()
    parser.handle_starttag = lambda tag, attributes: tags.append((tag, dict(attributes)))
    parser.feed(html_page(ODD, ODD, [entry(), entry()]))
    assert "svg" in dict(tags) and not {"b", "script", "link", "img"} & dict(tags).keys()
    links = [attributes["href"] for _, attributes in tags if "href" in attributes]
    targets = ["#" + attributes["id"] for _, attributes in tags if "id" in attributes]
    assert sorted(links) == sorted(targets) != []


def test_the_markdown_page_has_fixes_and_axioms():
    page = markdown_page(
        "t.omn", "1 conflict", [entry()._replace(fixes=(Remedy("Raise `max 2`", ODD),))]
    )
    assert "\n1. Raise `max 2`\n" in page
    assert f"\n- line 2: `` {ODD} ``\n" in page


def test_the_overview_cuts_a_long_run_of_one_kind_short():
    many = [entry()._replace(kind="Many", line=line) for line in range(1, 31)]
    rows = overview([*many, entry()._replace(heading="Last")])
    assert rows[12:] == [(13, "Many: 18 more", "from line 13"), (31, "Last", "line 2")]


@pytest.mark.parametrize(
    "edits, expected",
    [
        ([(4, 5, "x"), (6, 7, "y")], [(2, "", "c d", "x y", "")]),
        ([(2, 3, ""), (9, 9, "z")], [(1, "a ", "b", "", ""), (3, "", "", "z", "e")]),
        ([(4, 9, "")], [(2, "", "c d\r\n", "", "")]),
    ],
)
def test_a_fix_is_shown_as_the_lines_that_it_changes(edits, expected):
    edits = [TextEdit(Span(start, end), new) for start, end, new in edits]
    assert list(hunks(Lines("a b\nc d\r\ne"), edits)) == expected


def test_the_picture_has_a_cell_for_each_and_only_the_missing_places_are_red():
    picture = Picture((Group(ODD, 3), Group("b", 2)), (Group("places", 3),))
    counts = [len(shapes(picture, kind)) for kind in ("need", "over", "place", "none")]
    assert counts == [5, 0, 3, 2]
    assert [each.text for each in shapes(picture, "label")] == [ODD, "b", "places"]


@pytest.mark.parametrize(("needed", "available"), [(10**6 + 1, 10**6), (10**30, 1), (2, 0)])
def test_what_is_left_over_stays_visible_and_inside_the_picture(needed, available):
    picture = Picture((Group("n" * 200, needed),), (Group("p", available),))
    for box in shapes(picture, "none"):
        assert float(box.get("width")) >= 8
        assert float(box.get("x")) + float(box.get("width")) <= WIDTH - MARGIN
    assert shapes(picture, "none")
