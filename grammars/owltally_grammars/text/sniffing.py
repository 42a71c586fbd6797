"""Tell the syntax of a text by its content. The file name only settles what the content cannot."""

from __future__ import annotations

import re
from collections import Counter
from itertools import islice
from pathlib import PurePath

from owltally_grammars.document import Syntax

EXTENSIONS = {
    ".omn": Syntax.MANCHESTER,
    ".dl": Syntax.DL,
    ".ofn": Syntax.FUNCTIONAL,
    ".rdf": Syntax.RDF_XML,
    ".ttl": Syntax.TURTLE,
    ".nt": Syntax.TURTLE,
    ".owx": Syntax.OWL_XML,
    ".obo": Syntax.OBO,
    ".jsonld": Syntax.JSON_LD,
    ".trig": Syntax.TRIG,
}

_SAMPLE = 1 << 16
_MOST_VOTES = 100  # a file is sniffed again on every keystroke
_COMMENTS = re.compile(r"(?:[\s\ufeff\u200b]++|[#%][^\r\n]*+)*+")
_XML_START = re.compile(r"<[?!]|<[\w.-]+(?::[\w.-]+)?(?:\s+[\w.:-]+\s*=|\s*/>|>\s*<[^>]*[\s=])")
_XML_ROOT = re.compile(
    r"""(?:\s++|<\?.*?\?>|<!--.*?-->|<!(?:"[^"]*+"|'[^']*+'|[^>\["'])*+[>\[]|%[\w.-]+;|\]\s*>)*+"""
    r"<(?:[\w.-]+:)?(?P<name>[\w.-]+)(?P<attributes>[^>]*+)",
    re.DOTALL,
)
_IRI = r"(?:<[^<>\s]*+>|[\w.-]*+:[^\s()]*+)"
# What a line of each syntax can begin with, and a line of no other.
_LINE_STARTS = {
    Syntax.MANCHESTER: r"(?i:(?:Prefix|Namespace|Ontology|Import|Class|Individual|Datatype|Rule"
    r"|(?:Object|Data|Annotation) ?Property ?|(?:Disjoint|Equivalent)(?:Classes|Properties)"
    r"|SameIndividual|DifferentIndividuals|SubClassOf|EquivalentTo|Types|Facts|Annotations):)",
    Syntax.FUNCTIONAL: r"(?:Prefix\s*\(\s*[\w.-]*:|Ontology\s*\((?!\w+\))"
    r"|(?:Declaration|SubClassOf|(?:Equivalent|Disjoint)Classes|\w{1,30}Assertion)\s*\(\s*"
    rf"(?:{_IRI}|\w+\s*\())",
    Syntax.TURTLE: r"(?:@prefix|@base|(?i:prefix\s+[\w.-]*:\s*<|base\s+<)"
    rf"|(?:{_IRI}|\[)\s+(?:a\s+[<\w.-]*[:<]|(?:<[^<>\s]*+>|[\w.-]*+:\w\S*+)[^\S\r\n]++\S))",
    Syntax.DL: r"(?:(?><[^<>\s]*+>|[^\r\n\"#]){0,400}?"
    r"(?:[⊑⊒≡⊓⊔∃∀≠≉]|\[=|==|\ssub\s|\\(?:sq|equiv|begin\{))"
    r"|[¬~]?\w++\([\w, ]++\)|\w++ +: +\w)",
}
# `ontology:` and `import:` are also Manchester keywords, but in lower case and without `<`.
_OBO = re.compile(
    r"(?:\s*+(?:!|(?:ontology|import)[ \t]*+:[ \t]*+[^\s<])[^\r\n]*+)*+\s*+"
    r"(?:\[(?:Term|Typedef|Instance)\]|(?:(?:format|data)-version|default-namespace|saved-by"
    r"|auto-generated-by|subsetdef|synonymtypedef|idspace|owl-axioms)\s*+:)"
)
_OBO_STANZA = re.compile(r"\[(?:Term|Typedef)\]\s++id:")
_JSON = re.compile(r"""(?:\[\s*)?\{\s*["“][^"\n]*?["”]\s*:""")
_JSON_LD_KEY = re.compile(r'["“]@(?:context|id|graph|type)["”]')
_GRAPH = re.compile(rf"^[ \t]*(?:(?i:graph)\s+)?(?:{_IRI}\s*)?\{{(?!\|)", re.MULTILINE)
_FOREIGN = (
    (
        r"version https://(?:git-lfs|hawser)\.",
        "this is a Git LFS pointer, not the ontology itself: run `git lfs pull`",
    ),
    (r"(?:\.\./)*(?:\.git|)/annex/objects/", "this is a git-annex pointer: run `git annex get`"),
    (
        r"(?is:(?:<\?.*?\?>\s*|<!--.*?-->\s*)*+<(?:!doctype\s+html|html|head|body)[\s>])",
        "this is an HTML page, not an ontology: a download probably saved an error page or a "
        "preview in place of the raw file",
    ),
    (
        r"(?:40[0-4]|429|50[0-4]):? [A-Z][A-Za-z ]+\s*\Z",
        "this is a web server's error message, not an ontology: download the file again",
    ),
    (r"\{\\rtf\d", "this is an RTF document: save it as plain text"),
)


def detect(text: str, name: str = "") -> Syntax:
    hint = EXTENSIONS.get(PurePath(name).suffix.lower())
    sample = _after_comments(text)
    if _JSON.match(sample) or (hint is Syntax.JSON_LD and sample[:1] in "[{"):
        return Syntax.JSON_LD
    syntax = _of_text(sample, hint)
    if syntax is Syntax.TURTLE and hint is not syntax:
        is_trig = hint is Syntax.TRIG or ("{" in sample and _GRAPH.search(sample))
        return Syntax.TRIG if is_trig else syntax
    return syntax


def _of_text(sample: str, hint: Syntax | None) -> Syntax:
    if _XML_START.match(sample):
        return _xml_syntax(sample, hint)
    if _OBO.match(sample):
        return Syntax.OBO
    starts = {syntax: re.compile(pattern) for syntax, pattern in _LINE_STARTS.items()}
    for syntax in (Syntax.MANCHESTER, Syntax.FUNCTIONAL, Syntax.TURTLE):
        # `Class: C` may be an assertion in DL notation, so there the whole sample is heard.
        if starts[syntax].match(sample) and (syntax, hint) != (Syntax.MANCHESTER, Syntax.DL):
            is_obo = sample[0].islower() and syntax is Syntax.MANCHESTER and hint is Syntax.OBO
            return Syntax.OBO if is_obo else syntax
    if hint is Syntax.OBO or _OBO_STANZA.search(sample):
        return Syntax.OBO
    lines = map(str.lstrip, sample.splitlines())
    cast = (syntax for line in lines for syntax, start in starts.items() if start.match(line))
    votes = Counter(islice(cast, _MOST_VOTES))
    winner = max(starts, key=lambda syntax: (votes[syntax], syntax is hint))
    return winner if votes[winner] else hint or Syntax.MANCHESTER


def foreign(text: str) -> str | None:
    """What the text is, if it is known to be something other than an ontology that we read."""
    sample = text[:_SAMPLE].lstrip("\ufeff").lstrip()
    if _JSON.match(sample) and not _JSON_LD_KEY.search(text):
        return (
            "this is JSON, but not JSON-LD: convert OBO Graphs or the like to an OWL syntax first"
        )
    return next((message for pattern, message in _FOREIGN if re.match(pattern, sample)), None)


def _after_comments(text: str) -> str:
    comments = _COMMENTS.match(text)
    start = comments.end() if comments else 0
    return text[start : start + _SAMPLE]


def _xml_syntax(sample: str, hint: Syntax | None) -> Syntax:
    root = _XML_ROOT.match(sample)
    if root is None:
        return Syntax.OWL_XML if hint is Syntax.OWL_XML else Syntax.RDF_XML
    # RDF/XML may do without rdf:RDF when it describes one node, which can be the ontology.
    if root["name"] == "Ontology" and not re.search(r":about\s*=", root["attributes"]):
        return Syntax.OWL_XML
    return Syntax.RDF_XML
