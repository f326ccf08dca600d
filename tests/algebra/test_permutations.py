"""Permutations, as lists and packed."""

import itertools
import random

from revsynth.algebra import (
    IDENTITY,
    compose,
    from_hex,
    inverse_permutation,
    invert,
    is_affine,
    is_odd,
    pack,
    to_hex,
    unpack,
)


def test_parity_is_that_of_the_inversions():
    for values in itertools.permutations(range(5)):
        assert is_odd(values) == sum(a > b for a, b in itertools.combinations(values, 2)) % 2


def test_the_affine_maps_on_three_bits_number_8_times_168():
    assert sum(map(is_affine, itertools.permutations(range(8)))) == 1344


def test_packed_permutations_act_as_their_lists():
    chance = random.Random(0)
    for _ in range(50):
        f, g = (chance.sample(range(16), 16) for _ in range(2))
        assert unpack(compose(pack(f), pack(g))) == tuple(f[value] for value in g)
        assert invert(pack(f)) == pack(inverse_permutation(f))
        assert compose(pack(f), invert(pack(f))) == IDENTITY
        assert from_hex(to_hex(pack(f))) == pack(f)
