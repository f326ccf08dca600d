"""The page's routes, without a browser."""

import re

import pytest
from live_server import refused

from revsynth.formats import NAMED
from revsynth.options import OptimizeOptions, SynthesisOptions


@pytest.mark.parametrize("path", ["/", "/docs"])
def test_the_policy_allows_nothing_inline_or_from_outside(site, path):
    policy = site.get(path).headers["content-security-policy"]
    directives = {name: sources for name, *sources in map(str.split, policy.split(";"))}
    assert directives["default-src"] == ["'none'"]
    assert directives.pop("img-src") == ["'self'", "data:"]
    assert all(sources in (["'self'"], ["'none'"]) for sources in directives.values())


def test_an_unchanged_file_is_not_sent_again(site):
    tag = site.get("/static/main.js").headers["etag"]
    assert site.get("/static/main.js", headers={"if-none-match": tag}).status_code == 304
    assert site.get("/static/api.js", headers={"if-none-match": tag}).status_code == 200


@pytest.mark.parametrize("name", ["missing.js", "index.html", "..%2Fpage.py", "%00"])
def test_only_the_pages_files_are_served(site, name):
    assert "nothing at this path" in refused(site.get(f"/static/{name}"), 404)


def test_the_form_offers_every_option_and_named_function(site):
    html = site.get("/").text
    declared = {**OptimizeOptions.declared("page"), **SynthesisOptions.declared("page")}
    offered = re.findall(r'<(?:select|input)[^>]* name="(?!format")(\w+)"', html)
    assert sorted([*offered, "weights"]) == sorted([*declared, "task"])
    for name, option in declared.items():
        if choices := option.kind.schema.get("enum"):
            select = re.search(rf'name="{name}">(.*?)</select>', html, re.DOTALL)[1]
            values = re.findall(r'value="(\w*)"', select)
            assert values[0] == (option.default or "")
            assert set(values) - {""} == set(choices)
    assert all(f'<option value="{spec}">{name}</option>' in html for name, spec, _ in NAMED)
