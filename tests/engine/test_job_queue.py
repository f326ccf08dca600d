"""Each job of a queue is run once or withdrawn, and the bell tells of every outcome."""

import contextlib
import random
import select
import threading

import pytest
from small_tables import ladder_of

from revsynth.algebra import unpack
from revsynth.circuits import simulate
from revsynth.engine import DEFAULT_MODEL, Control, JobQueue, new_ticket
from revsynth.errors import Cancelled, OverBudget
from revsynth.synthesis import fewest_gates_call

pytestmark = [pytest.mark.sanitized, pytest.mark.threaded]


@pytest.fixture(scope="module")
def table():
    return ladder_of(DEFAULT_MODEL, 5, 2)


def rings(queue, seconds=0):
    return bool(select.select([queue.bell], [], [], seconds)[0])


def filled(queue, jobs):
    tickets = [new_ticket() for _ in jobs]
    for ticket, job in zip(tickets, jobs, strict=True):
        queue.add(ticket, job)
    return tickets


@contextlib.contextmanager
def served(queue, threads):
    """Yields the jobs that came out to Python."""
    seen = []
    started = [threading.Thread(target=seen.extend, args=[queue.serve()]) for _ in range(threads)]
    for thread in started:
        thread.start()
    try:
        yield seen
    finally:
        queue.stop()
        for thread in started:
            thread.join()


def collect_all(queue):
    done = []
    while len(queue):
        assert rings(queue, 30)
        done += queue.collect()
    return done


def test_the_bell_rings_for_a_bunch_or_a_short_queue():
    queue = JobQueue(bunch=3, reserve=2)
    filled(queue, range(7))
    queue.release()
    queue.stop()
    bunches = [queue.collect() for _ in queue.serve() if rings(queue)]
    assert bunches == [[0, 1, 2], [3, 4], [5]]
    assert rings(queue) and queue.collect() == [6]
    assert not rings(queue) and not len(queue)


def test_only_a_waiting_job_can_be_withdrawn():
    queue = JobQueue(bunch=1, reserve=0)
    done, running, waiting, _, held = filled(queue, "abcde")
    assert queue.withdraw(held)
    queue.release()
    queue.stop()
    jobs = queue.serve()
    assert [next(jobs), next(jobs)] == ["a", "b"]
    withdrawn = [queue.withdraw(ticket) for ticket in (done, running, waiting, waiting, held)]
    assert withdrawn == [False, False, True, False, False]
    assert list(jobs) == ["d"]
    assert queue.collect() == ["a", "b", "d"]


@pytest.mark.parametrize("threads", [1, 5])
def test_searches_among_other_jobs_and_withdrawals(table, threads):
    chance = random.Random(threads)
    queue, control = JobQueue(bunch=8, reserve=2), Control(threads=1)
    searches, kept, done = {}, set(), []
    with served(queue, threads) as seen:
        for number in range(3000):
            ticket = new_ticket()
            if chance.random() < 0.7:
                function = simulate(chance.choices(DEFAULT_MODEL.gates, k=number % 9))
                call = fewest_gates_call(bytes(unpack(function)), table, control)
                ticket, searches[number] = call.ticket, (function, call)
            queue.add(ticket, number)
            if chance.random() < 0.3:
                queue.release()
            if chance.random() < 0.8 or not queue.withdraw(ticket):
                kept.add(number)
            if chance.random() < 0.1:
                done += queue.collect()
        queue.release()
        done += collect_all(queue)
    assert sorted(done) == sorted(kept)
    assert sorted(seen) == sorted(kept - searches.keys())
    for number in kept & searches.keys():
        function, call = searches[number]
        assert call.result() == table.search([function], control).gates


def test_a_search_that_ends_early_gives_no_circuit(table):
    cancelled = Control()
    cancelled.cancel()
    controls = [Control(1e-9), Control(probe_budget=10), cancelled]
    values = bytes(int(digit, 16) for digit in "C56B90AD3EF84712")
    late, dear, dropped = calls = [fewest_gates_call(values, table, c) for c in controls]
    queue = JobQueue(bunch=1, reserve=0)
    with served(queue, 1):
        for call in calls:
            queue.add(call.ticket, call)
        queue.release()
        collect_all(queue)
    assert late.result() is None
    with pytest.raises(OverBudget):
        dear.result()
    with pytest.raises(Cancelled):
        dropped.result()
