"""An error that cannot be unpickled makes a pool of processes wait for ever."""

import copy
import pickle

import pytest

from revsynth import InputError, RevsynthError, synthesize


@pytest.mark.parametrize("spec", ["0 0 1 9 x y", "0 0 1 9", "[0, 1, 3, 2].inverse()", ".i 2\n.o x"])
@pytest.mark.parametrize("again", [copy.copy, lambda error: pickle.loads(pickle.dumps(error))])
def test_a_refusal_crosses_between_processes(spec, again):
    with pytest.raises(InputError) as caught:
        synthesize(spec)
    error, twin = caught.value, again(caught.value)
    assert (type(twin), str(twin), vars(twin)) == (type(error), str(error), vars(error))


class WithOwnArguments(RevsynthError):
    def __init__(self, line, *, word):
        super().__init__(f"{word} on line {line}")
        self.line = line


def test_so_does_an_error_with_a_constructor_of_its_own():
    twin = pickle.loads(pickle.dumps(WithOwnArguments(3, word="x")))
    assert (str(twin), twin.line) == ("x on line 3", 3)
