"""A page as its reader gets it."""

from html.parser import HTMLParser


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.elements = []
        self.parts = {"": ""}
        """The text under each second-level heading, with a bar before each cell."""
        self._part, self._tag = "", ""
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.elements.append((tag, dict(attributes)))
        self._tag = tag
        self.parts[self._part] += {"td": " | ", "tr": "\n", "li": "\n"}.get(tag, "")

    def handle_endtag(self, tag):
        self._tag = ""

    def handle_data(self, data):
        if self._tag == "h2":
            self.parts.setdefault(data, "")
            self._part = data
        elif self._tag != "style":
            self.parts[self._part] += data

    def count(self, classes):
        return sum(attributes.get("class") == classes for _, attributes in self.elements)

    def values(self, attribute):
        return [attributes[attribute] for _, attributes in self.elements if attribute in attributes]
