"""The page and the API reference in headless Chromium, against a real server."""

import json
import re
from xml.etree import ElementTree

import pytest
from live_server import RD32, Server, answered, replay
from page_visitor import SWAP
from playwright.sync_api import expect

from revsynth.formats import NAMED, Holds, written_formats
from revsynth.tables.building import build_table

pytestmark = pytest.mark.slow

PRESENT = [int(digit, 16) for digit in "C56B90AD3EF84712"]
THREE_WIRES = "0 5 2 7 4 1 6 3"  # One CNOT, between wires that are not neighbours.
ADDER = ".i 3\n.o 2\n.ilb à b cin\n.ob sum carry\n" + "".join(
    f"{x:03b} {x.bit_count() & 1}{x.bit_count() >> 1}\n" for x in range(8)
)
MARKUP = "<img/src=x><b>"


def test_the_first_example_is_solved_and_charted(visitor, site):
    visitor.open()
    assert visitor.function() == PRESENT
    claim = "Proven optimal in gates (11) for library mct on 4 wires."
    assert visitor["verdict"].inner_text() == visitor["status"].text_content() == claim
    assert visitor.metrics()["Gates"] == 11
    assert len(re.findall("<title>", visitor.svg())) == 11
    assert visitor.marked_sizes() == [11]

    rows = answered(site.get("/stats/distribution"))["rows"]
    bars = visitor["chart"].locator(".bar")
    kinds = bars.evaluate_all("bars => bars.map(bar => bar.classList[1])")
    assert kinds == [row["source"] for row in rows]
    heights = bars.evaluate_all("bars => bars.map(bar => bar.offsetHeight)")
    assert 0 < heights[0] < heights[15] < heights[2] < heights[8] < heights[12]
    counts = visitor.table("counts")
    assert counts["2"] == ["784", "", "counted"]
    assert counts["12"][0].startswith("about ") and counts["12"][1].startswith("± ")


def test_every_claim_names_the_objective_the_library_and_the_wires(visitor):
    visitor.open(spec="0 1 2 7 5 4 6 3", objective="toffoli", library="nct")
    claim = "Proven optimal in toffoli (2) for library nct on 3 wires."
    assert visitor["verdict"].inner_text() == visitor["status"].text_content() == claim
    assert "NOT, CNOT and TOF on 3 wires has a lower Toffoli count" in visitor["claim"].inner_text()
    expect(visitor["chart-caption"]).to_contain_text("gates of library mct on 3 wires")
    visitor["formats"].get_by_label("JSON").check()
    assert json.loads(visitor["exported"].inner_text())["claim"] == claim


def test_a_saved_requests_own_options_narrow_the_claim(visitor):
    visitor.open(spec=json.dumps({"spec": THREE_WIRES, "connectivity": "line"}))
    assert "3 wires in a line has fewer gates" in visitor["claim"].inner_text()
    assert (visitor.metrics()["Gates"], visitor.marked_sizes()) == (4, [1])
    visitor.ask(json.dumps({"spec": SWAP, "relabel_outputs": True}))
    assert "in any order" in visitor["claim"].inner_text()


def test_typed_edges_serve_both_tasks_and_survive_a_link(visitor):
    visitor.open(spec=THREE_WIRES)
    assert visitor["edges"].is_hidden()
    visitor.choose(connectivity="edges")
    expect(visitor["edges"]).to_be_focused()
    visitor["edges"].fill("0-1, 1-x")
    visitor.ask(THREE_WIRES)
    assert "the edge '1-x'" in visitor["error"].inner_text()
    assert [visitor[each].get_attribute("aria-invalid") for each in ("edges", "spec")] == [
        "true",
        "false",
    ]
    visitor["edges"].fill("2-1, 1-0")
    visitor.ask(THREE_WIRES)
    assert "3 wires on the graph 0-1,1-2 has fewer gates" in visitor["claim"].inner_text()
    assert (visitor.metrics()["Gates"], visitor.marked_sizes()) == (4, [1])

    link = visitor.copied_by("share")
    visitor.page.goto("about:blank")
    visitor.page.goto(link)
    expect(visitor["verdict"]).to_contain_text("on the graph 0-1,1-2")
    assert visitor["edges"].input_value() == "2-1, 1-0"

    visitor.choose(task="optimize")
    visitor.ask("CNOT(a,b) CNOT(b,c) CNOT(a,b) CNOT(b,c)")
    assert "4, as before. Proven optimal" in visitor["verdict"].inner_text()
    assert visitor["verdict"].inner_text().endswith("wires on this graph.")
    visitor.ask("CNOT(a,c)")
    assert visitor["spec"].get_attribute("aria-invalid") == "true"
    visitor["spec"].fill("CNOT(a,d)")
    visitor.choose(connectivity="ring")
    assert visitor["verdict"].inner_text().endswith("on 4 wires in a ring.")


def test_remarks_are_shown_and_spoken_as_text(visitor):
    def add_remarks(route):
        route.fulfill(json=route.fetch().json() | {"remarks": [MARKUP, "Line 2 was skipped."]})

    visitor.page.route("**/synthesize", add_remarks, times=1)
    visitor.open(spec=SWAP)
    assert visitor["remarks"].locator("*").all_inner_texts() == [MARKUP, "Line 2 was skipped."]
    assert visitor["status"].text_content().endswith("Line 2 was skipped.")
    visitor.ask("1 0")
    assert visitor["remarks"].is_hidden()


def test_on_a_phone_every_answer_comes_into_view(visitor):
    def check():
        visitor.wait()
        expect(visitor["verdict"]).to_be_in_viewport(ratio=1)
        expect(visitor["diagram"]).to_be_in_viewport()
        visitor.page.evaluate("() => scrollTo(0, 0)")

    visitor.page.set_viewport_size({"width": 360, "height": 640})
    visitor.open(spec=SWAP, library="nct")
    check()
    assert visitor["changed"].inner_text() == "library: nct"
    visitor["named"].select_option(label="rd32")
    check()
    visitor.drop(("swap.txt", SWAP.encode()))
    check()
    visitor.page.get_by_role("heading", name="Options").click()
    visitor.choose(library="mct")
    check()
    visitor["random"].click()
    check()
    visitor.ask("0 0")
    expect(visitor["error"]).to_be_in_viewport()


def test_known_and_random_functions(visitor):
    visitor.open(spec=SWAP)
    for name, spec, _ in NAMED:
        if name in ("4bit-7-8", "GIFT"):
            visitor["named"].select_option(label=name)
            visitor.wait()
            assert visitor.function() == [int(digit, 16) for digit in spec]
    visitor["random"].click()
    visitor.wait()
    typed = json.loads(f"[{visitor['spec'].input_value()}]")
    assert visitor.function() == typed
    assert sorted(typed) == list(range(16))
    assert visitor["named"].input_value() == ""


def test_random_functions_are_within_the_library(visitor):
    visitor.open(spec=SWAP)
    drawn = visitor.page.evaluate(
        """async () => {
            const { randomSpec } = await import("./static/form.js");
            const draw = (library) => Array.from({ length: 50 }, () => `[${randomSpec(library)}]`);
            return [draw("nct"), draw("linear")];
        }"""
    )
    even, affine = ([json.loads(text) for text in texts] for texts in drawn)
    assert all(sorted(f) == list(range(16)) for f in even + affine)
    assert all(sum(f[i] > f[j] for j in range(16) for i in range(j)) % 2 == 0 for f in even)
    assert all(f[x ^ y] == f[x] ^ f[y] ^ f[0] for f in affine for x in range(16) for y in range(x))


def test_every_option_reaches_the_service_and_survives_a_link(visitor, site):
    visitor.open(spec=THREE_WIRES)
    plain_size = visitor.metrics()["Gates"]
    options = {"library": "nct", "connectivity": "line", "bit_order": "msb"}
    options |= {"relabel_outputs": True, "embed": True, "objective": "weighted"}
    visitor.choose(**options)
    visitor.page.get_by_label("Timeout").fill("20,5")
    visitor.page.get_by_label("Effort").fill("1.5")
    visitor.page.get_by_label("Seed").fill("7")
    visitor.page.get_by_label("CNOT", exact=True).fill("2")
    options |= {
        "weights": [1, 2, 5, 13],
        "timeout": 20.5,
        "effort": 1.5,
        "seed": 7,
        "formats": list(written_formats(Holds.TOFFOLIS)),
    }
    with visitor.page.expect_request(lambda request: "[1,2,5,13]" in (request.post_data or "")):
        visitor["submit"].click()
    visitor.wait()
    reply = answered(site.synthesize(THREE_WIRES, **options))
    assert visitor.metrics()["Weighted cost"] == reply["metrics"]["weighted"]
    assert visitor["claim"].inner_text() == (
        "No circuit of NOT, CNOT and TOF on 3 wires in a line has a lower weighted cost "
        "with the outputs in any order."
    )
    assert reply["size"] != plain_size
    assert visitor.marked_sizes() == [plain_size]

    link = visitor.copied_by("share")
    visitor.page.goto("about:blank")
    with visitor.page.expect_request("**/synthesize") as sent:
        visitor.page.goto(link)
    assert sent.value.post_data_json == {"spec": THREE_WIRES, **options}


def test_output_order_ties_and_the_back_button(visitor):
    visitor.open(spec=SWAP, tie_break="quantum_cost")
    assert "None that ties" in visitor["claim"].inner_text()
    visitor.choose(objective="depth", relabel_outputs=True)
    assert visitor.metrics()["Depth"] == 0
    assert visitor.table("wires") == {"Wire": ["a", "b"], "Output": ["1", "0"]}
    assert "output 1" in visitor.svg()
    assert visitor.marked_sizes() == [3]
    visitor.page.go_back()
    expect(visitor["claim"]).to_contain_text("lower depth with the outputs in this order")
    assert visitor.metrics()["Depth"] == 3


def test_a_table_with_free_rows_is_not_marked(visitor):
    visitor.open(spec=SWAP)
    assert visitor.marked_sizes() == [3]
    visitor.ask("0 2 ? ?")
    assert visitor.function() == [0, 2, None, None]
    assert visitor.marked_sizes() == []


def test_a_file_keeps_its_encoding_when_dropped_opened_or_shared(visitor):
    def check():
        assert visitor.metrics()["Gates"] == 4
        wires = visitor.table("wires")
        assert wires["Takes"] == ["à", "b", "cin", "constant 0"]
        assert sorted(wires["Gives"]) == ["carry", "garbage", "garbage", "sum"]
        assert visitor.marked_sizes() == []

    visitor.open(spec=SWAP)
    visitor.drop(("adder.pla", ADDER.encode("utf-16")))
    check()
    visitor["remove-file"].click()
    assert visitor["spec"].input_value() == SWAP
    assert visitor["result"].is_hidden()

    with visitor.page.expect_file_chooser() as chooser:
        visitor["open"].click()
    chooser.value.set_files({"name": "ü.pla", "mimeType": "", "buffer": ADDER.encode("cp1252")})
    expect(visitor["result"]).to_be_visible()
    check()
    visitor.page.reload()
    visitor.wait()
    check()
    assert visitor["file-name"].inner_text() == "ü.pla"

    visitor.drop(("long.pla", f"{'# a comment' * 4000}\n{ADDER}".encode()))
    check()
    assert visitor["share"].is_disabled()
    assert "#" not in visitor.page.url
    visitor.drop(("one", b"0 1"), ("two", b"1 0"))
    assert visitor["error"].inner_text() == "Drop one file at a time."


def test_each_format_is_copied_and_downloaded_exactly(visitor, site):
    visitor.open(spec="rd32")
    texts = answered(site.synthesize("rd32", formats=written_formats(Holds.TOFFOLIS)))["formats"]
    for name in [*texts, "json"]:
        visitor["formats"].locator(f"[value={name}]").check()
        with visitor.page.expect_download() as download:
            visitor["download"].click()
        saved = download.value.path().read_text()
        assert saved == visitor.copied_by("copy") == visitor["exported"].text_content()
        assert replay(json.loads(saved)) == RD32 if name == "json" else saved == texts[name]


def test_copying_works_without_the_clipboard_api(visitor):
    visitor.open(spec=SWAP)
    visitor.page.evaluate("() => { navigator.clipboard.writeText = undefined; }")
    visitor["share"].click()
    expect(visitor["share"]).to_have_text("Copied")
    assert visitor.page.evaluate("() => navigator.clipboard.readText()") == visitor.page.url


def test_errors_stand_beside_the_input_and_replace_the_answer(visitor):
    visitor.open(spec=SWAP)
    visitor.ask("0 1 1 3")
    assert "1 appears at positions 1 and 2" in visitor["error"].inner_text()
    assert visitor["spec"].get_attribute("aria-invalid") == "true"
    assert visitor["spec"].input_value() == "0 1 1 3"
    assert visitor["result"].is_hidden()
    spec, error = visitor["spec"].bounding_box(), visitor["error"].bounding_box()
    assert 0 < error["y"] - (spec["y"] + spec["height"]) < 20
    visitor.choose(embed=True)
    assert visitor["error"].inner_text() == ""
    assert visitor["result"].is_visible()

    visitor.page.get_by_label("Timeout").fill("soon")
    visitor.ask(SWAP)
    assert "timeout must be a positive number" in visitor["error"].inner_text()
    visitor.page.route("**/synthesize", lambda route: route.fulfill(status=502, body="<html>"))
    visitor.ask(SWAP)
    assert "status 502" in visitor["error"].inner_text()
    visitor.page.route("**/synthesize", lambda route: route.abort())
    visitor.ask(SWAP)
    assert "did not answer" in visitor["error"].inner_text()


def test_a_damaged_link_is_refused_not_guessed_at(visitor):
    for link, cause in [
        ({"spec": SWAP, "objective": "speed"}, "objective=speed"),
        ({"spec": SWAP, "colour": "red"}, "colour=red"),
        ({"spec": SWAP, "embed": "yes"}, "embed=yes"),
        ({"spec": SWAP, "weights": "1,2,3,4,5"}, "weights=1,2,3,4,5"),
        ({"spec": SWAP, "objective": "depth", "tie_break": "quantum_cost"}, "tie_break="),
        ({"file": "f.pla", "base64": "A"}, "cut short"),
    ]:
        visitor.open(**link)
        expect(visitor["error"]).to_contain_text(cause)
        assert visitor["result"].is_hidden()


def test_typed_markup_stays_text(visitor):
    visitor.open(spec=MARKUP)
    assert MARKUP in visitor["error"].inner_text()
    assert visitor["error"].locator("*").count() == 0
    visitor.drop((MARKUP, f".i 1\n.o 1\n.ilb {MARKUP}\n0 1\n1 0\n".encode()))
    assert visitor["file-name"].inner_text() == MARKUP
    assert visitor.table("wires")["Wire"] == [MARKUP]
    assert MARKUP in ElementTree.fromstring(visitor.svg()).itertext()
    visitor["formats"].get_by_label("SVG").check()
    assert visitor.page.locator("main :is(b, svg, img)").count() == 1  # The diagram.


def test_a_late_reply_never_replaces_a_newer_one(visitor):
    visitor.open(spec="1 0")
    assert visitor.marked_sizes() == [1]
    # Replies ignore the abort signal and wait to be released, as if already on their way.
    visitor.page.evaluate(
        """() => {
            const realFetch = fetch;
            window.held = [];
            window.fetch = async (path, init) => {
                const hold = window.holding && path.includes(window.holding);
                const response = await realFetch(path, { ...init, signal: null });
                const body = await response.json();
                if (hold) await new Promise((release) => held.push(release));
                return { ok: response.ok, status: response.status, json: async () => body };
            };
        }"""
    )
    for count, (path, spec) in enumerate(
        [("stats", "rd32"), ("synthesize", "rd32"), ("synthesize", "nonsense")], 1
    ):
        visitor.page.evaluate("path => { window.holding = path; }", path)
        visitor["spec"].fill(spec)
        visitor["spec"].press("Control+Enter")
        visitor.page.wait_for_function("count => held.length === count", arg=count)
    visitor["cancel"].click()
    assert visitor["result"].is_hidden()
    visitor.page.evaluate("() => { window.holding = null; }")
    visitor.ask(SWAP)
    assert visitor.marked_sizes() == [3]
    visitor.page.evaluate("() => { held.forEach(go => go()); return new Promise(setTimeout); }")
    assert visitor.function() == [0, 2, 1, 3]
    assert visitor.marked_sizes() == [3]
    assert visitor["error"].inner_text() == ""

    visitor["spec"].fill("1 0")
    assert "input has changed" in visitor["status"].inner_text()


def test_an_api_key_and_an_answer_without_proof(visitor, tmp_path):
    build_table(folder=tmp_path, depth=5)
    with Server(tmp_path, REVSYNTH_API_KEY="sesame") as locked:
        locked.wait_until_ready()
        visitor.url = locked.url
        visitor.open(spec="4b15g_1", timeout="0.5")
        assert "needs an API key" in visitor["error"].inner_text()
        expect(visitor["key"]).to_be_focused()
        for key, cause in [("barley", "key is wrong"), ("sésame…", "only ASCII"), ("sesame", "")]:
            visitor["key"].fill(key)
            visitor["key"].press("Enter")
            visitor.wait()
            assert cause in visitor["error"].inner_text()
        claim = visitor["verdict"].inner_text()
        assert claim.startswith("Not proven optimal") and claim == visitor["status"].text_content()
        assert visitor.marked_sizes() == []
        assert visitor["chart"].is_visible()
        assert "Proven" not in visitor.page.locator("body").inner_text()
        found, bound, wires = map(int, re.findall(r"\d+", claim))
        assert wires == 4 and "library mct" in claim
        assert bound < 15 <= found == visitor.metrics()["Gates"]
        assert "revsynth build" in visitor["note"].inner_text()
        assert "sesame" not in visitor.copied_by("share")


def test_by_keyboard_alone(visitor):
    visitor.open(spec=SWAP)
    assert visitor.marked_sizes() == [3]
    keyboard = visitor.page.keyboard
    reached = []
    while "Show the numbers" not in reached:
        assert len(reached) < 40
        keyboard.press("Tab")
        name = visitor.page.locator(":focus").evaluate("it => it.id || it.name || it.innerText")
        reached.append(name)
        if name == "spec":
            keyboard.press("Control+A")
            keyboard.type("rd32")
        elif name == "submit":
            keyboard.press("Enter")
            visitor.wait()
            assert visitor.marked_sizes() == [4]
        elif name == "format":
            keyboard.press("ArrowRight")
    assert visitor["exported"].inner_text().startswith("OPENQASM 2")
    assert {"named", "random", "open", "objective", "embed", "share", "copy", "download"} < {
        *reached
    }


def test_at_phone_width_in_light_and_dark(visitor):
    page = visitor.page
    page.set_viewport_size({"width": 320, "height": 640})
    visitor.open(spec="PRESENT")
    visitor["submit"].click()
    expect(visitor["diagram"]).to_be_in_viewport()
    assert visitor.marked_sizes() == [11]
    page.get_by_text("Show the numbers").click()
    assert page.evaluate("() => document.documentElement.scrollWidth") == 320
    visitor.drop(("n" * 200, b"x" * 200))
    assert page.evaluate("() => document.documentElement.scrollWidth") == 320

    def brightness(scheme):
        page.emulate_media(color_scheme=scheme)
        colour = visitor["form"].evaluate("form => getComputedStyle(form).backgroundColor")
        return sum(map(int, re.findall(r"\d+", colour))) / 3

    assert brightness("dark") < 50 < 200 < brightness("light")


def test_the_api_reference_lists_every_route_and_tries_one(visitor, site):
    page = visitor.page
    page.goto(f"{site.url}/docs")
    paths = answered(site.get("/openapi.json"))["paths"]
    expect(page.locator(".opblock")).to_have_count(len(paths))
    page.get_by_text("Find an optimal circuit", exact=True).click()
    expect(page.locator("textarea")).to_have_value(re.compile("spec"))
    with page.expect_response("**/synthesize") as response:
        page.get_by_role("button", name="Execute").click()
    assert replay(response.value.json()) == RD32
    expect(page.locator(".live-responses-table")).to_contain_text('"optimal": true')
