"""The HTML reader and masking on broken markup, beside html5lib."""

from functools import cache

import html5lib

from hansieve import Rule, Sieve
from hansieve.markup.reader import read
from hansieve.markup.tokenizer import Tag, tokenize

# No tables, forms or formatting elements: for those a browser moves and copies nodes.
PARTS = [
    *"<<>>//&&;#=\"'!?- \n\0axpt1笨蛋",
    *"""笨蛋 笨蛋 <span <span> </span> <x-y> <div> </div> <p> </p> <br> </br> <img </ <!-- --> --!> <!DOCTYPE
    <![CDATA[ ]]> <script> </script> <SCRIPT </script <style> </style> <title> </title> </tit le> <xmp> </xmp>
    <textarea> </textarea> <iframe> </iframe> &amp &amp; &lt &not in; &fjlig; &nvlt; &# &#x &#31528 &#x86cb;
    &#0; &#128; &#1; &#xD800; &#99999999999; am""".split(),  # noqa: SIM905
    *(" alt=", " title='", ' alt="', "<img alt=", "<span title='", "'>", '">'),
]
# With these too, html5lib is no oracle, and only the offsets and the markup are checked.
WILD_PARTS = [
    *PARTS,
    *"""<svg> </svg> <math> <mi> <foreignObject> <desc> <template> </template> <noscript> </noscript> <plaintext>
    <table> <td> </table> <b> </b> <li> <h1> </h2> <select> <option> <input <style/> \ud800 😀""".split(),  # noqa: SIM905
    *(" value=", " type=", " shadowrootmode", "\r", "\f", "\u200b"),
]
BLOCKS = {"div", "p", "br", "xmp", "textarea"}


def browse(source):
    """The blocks, the labels and the elements that html5lib finds."""
    blocks, labels, elements = [""], [], []

    def visit(node):
        if isinstance(node.tag, str):
            elements.append((node.tag, len(node.attrib)))
            labels.extend(node.get(name, "") for name in ("alt", "title"))
            if node.tag in BLOCKS:
                blocks.append("")
            if node.tag == "title":
                labels.append(node.text or "")
            elif node.tag not in ("script", "style", "iframe"):
                blocks[-1] += node.text or ""
            for child in node:
                visit(child)
            if node.tag in BLOCKS:
                blocks.append("")
        blocks[-1] += node.tail or ""

    visit(html5lib.parseFragment(source, namespaceHTMLElements=False))
    return blocks, labels, elements


def tidy(texts):
    """A browser drops a line break after `<textarea>`."""
    return [kept for text in texts if (kept := text.lstrip("\n"))]


@cache
def exact_sieve():
    return Sieve([Rule(word, whole_word=False) for word in ("笨蛋", "蛋", "x", "j")], profile="exact")


@cache
def rich_sieve():
    rules = ["笨蛋", "赌*博", Rule("xp", requires=["蛋"], unless=["am"], within=4)]
    return Sieve(rules, profile="aggressive", allow=["笨蛋笨"], detect=["url", "qq"])


def tag_names(source):
    tags = (token for token in tokenize(source, 0, len(source), scripting=True) if isinstance(token, Tag))
    return [(tag.name, tag.is_end, list(tag.attributes)) for tag in tags]


def check(random):
    is_wild = random.random() < 0.3
    sieve = rich_sieve() if is_wild else exact_sieve()
    source = "".join(random.choices(WILD_PARTS if is_wild else PARTS, k=random.randint(1, 20 + 40 * is_wild)))
    hits = sieve.find(source, mode="all", markup="html")
    assert all(hit.text == source[hit.start : hit.end] for hit in hits), source
    replacement = random.choice([None, "", "", "p", "lt;", "1", "/", "<b>", "' \"=", "&", "!--", "]]>"])
    options = {"char": random.choice("*<&\"' p;]"), "replacement": replacement}
    masked = sieve.mask(source, markup="html", **options)
    assert tag_names(masked) == tag_names(source), (source, options)
    # After `<!--` and a NUL, html5lib stays in the comment's start state, against the standard.
    if is_wild or "<!--\0" in source or "<!---\0" in source:
        return "hits" if hits else "no hits"
    compare(source, masked, options)
    return "compared hits" if hits else "no hits"


def compare(source, masked, options):
    blocks, labels, elements = browse(source)
    visible = read(source)
    assert tidy(each.text for each in visible if each.is_running_text) == tidy(blocks), source
    assert sorted(tidy(each.text for each in visible if not each.is_running_text)) == sorted(tidy(labels)), (
        source
    )
    new_blocks, new_labels, new_elements = browse(masked)
    assert new_elements == elements, (source, options)
    if "<xmp" not in source:  # there, stand-ins take the place of escapes
        want = tidy(exact_sieve().mask(text, **options) for text in blocks + labels)
        assert tidy(new_blocks + new_labels) == want, (source, options)
