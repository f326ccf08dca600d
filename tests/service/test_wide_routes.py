"""Five wires and more, oracles and expressions over HTTP."""

import pytest
from live_server import answered, refused

import revsynth
from revsynth.service.schemas.reply_schemas import Synthesis

INCREMENT = [*range(1, 1024), 0]


def test_a_wide_table_is_solved_as_documented(server):
    reply = answered(server.synthesize(INCREMENT, timeout=0.5, formats=["latex"]))
    assert Synthesis.model_validate(reply, strict=True).model_dump(exclude_unset=True) == reply
    assert reply["size"] <= 10
    assert answered(server.post("/simulate", circuit=reply["circuit"], spec=INCREMENT))["matches"]


def test_oracles_in_a_batch_each_get_their_answer(server):
    specs = ["a & b & c & d", ["a ^ b", "a & b"], [0] * 4095 + [1], "a + b", [0] * 8192]
    *solved, unclear, too_wide = answered(
        server.post("/synthesize/batch", specs=specs, oracle=True)
    )["results"]
    assert [reply["size"] for reply in solved] == [1, 3, 1]
    for spec, reply in zip(specs, solved, strict=False):
        assert revsynth.simulate(reply["circuit"], spec, oracle=True)["matches"]
    assert "OR or XOR" in unclear["error"]["detail"]
    assert "13 inputs" in too_wide["error"]["detail"]


@pytest.mark.slow
def test_the_last_wide_spec_of_a_batch_gets_time_too(server):
    without_search = answered(server.synthesize("hwb6", timeout=1e-3))["size"]
    results = answered(server.post("/synthesize/batch", specs=["hwb6"] * 3, timeout=4))["results"]
    assert all(reply["size"] < without_search for reply in results)


def test_a_wide_search_waits_in_the_hard_lane_and_ends_with_its_client(server):
    with server.send("/synthesize", spec="hwb8", timeout=60):
        server.wait_for_jobs("hard", 1)
        assert answered(server.synthesize("rd32"))["size"] == 4
    server.wait_for_jobs("hard", 0)
    assert "the limit is 10" in refused(server.synthesize(list(range(2048))), 422)


def test_a_graph_is_taken_as_edges_or_as_text(server):
    cnot, bent = [0, 3, 2, 1, 4, 7, 6, 5], [[0, 2], [2, 1]]
    reply = answered(server.synthesize(cnot, connectivity=bent))
    assert reply == revsynth.synthesize(cnot, connectivity="1-2,0-2").to_dict()
    assert reply["size"] == 4
    batch = server.post("/synthesize/batch", specs=[cnot, "hwb4"], connectivity="0-2,2-1")
    solved, too_wide = answered(batch)["results"]
    assert solved == reply
    assert too_wide["error"]["status"] == 422
    counts = answered(server.get("/stats/distribution?wires=3&connectivity=0-2,2-1"))
    assert counts["rows"][1]["functions"] == 3 + 4 + 3


def test_a_bad_graph_is_refused_by_name(server):
    device = [[wire, wire + 1] for wire in range(5000)]
    assert "edge 3-4" in refused(server.synthesize(connectivity=device), 422)
    assert "edge [1, 2, 3]" in refused(server.synthesize(connectivity=[*device, [1, 2, 3]]), 422)
    assert "edge '1-'" in refused(server.get("/stats/distribution?connectivity=0-1,1-"), 422)
    off_graph = server.post("/optimize", circuit="CNOT(a,c)", connectivity=device)
    assert "CNOT(a,c), operation 1" in refused(off_graph, 422)
