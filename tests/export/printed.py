"""Read a saved figure as its reader would."""

import re
from xml.etree import ElementTree


def printed_words(path):
    """Each line of an SVG's text, once the figure is seen to be legible in one column."""
    drawing = ElementTree.parse(path).getroot()
    assert float(drawing.get("width").removesuffix("pt")) * 25.4 / 72 < 85.01
    lines = drawing.findall(".//{*}text")
    assert min(float(re.search(r"([\d.]+)px", each.get("style"))[1]) for each in lines) >= 7
    return [each.text for each in lines]
