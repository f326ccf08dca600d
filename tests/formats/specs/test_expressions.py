"""Expressions and callables, against Python's own evaluation."""

import random

import pytest

import revsynth
from revsynth.errors import InputError
from revsynth.formats import read_problem, with_inputs


def random_expression(chance, depth):
    if not depth:
        return chance.choice("pqr")
    left, right, last = (random_expression(chance, chance.randrange(depth)) for _ in range(3))
    signs = [f"{left} {sign} {right}" for sign in ("&", "|", "^", "and", "or")]
    others = [f"({left})", f"(not {left})", f"(({left}) == ({right}))"]
    return chance.choice([*signs, *others, f"({left} if ({right}) else {last})"])


def test_precedence_is_pythons():
    chance = random.Random(0)
    for _ in range(300):
        text = f"lambda p, q, r: {'not ' * chance.randrange(2)}{random_expression(chance, 4)}"
        assert read_problem(text).values == read_problem(eval(text)).values, text


@pytest.mark.parametrize(
    ("spec", "inputs", "function"),
    [
        ("(a & b) ^ ~c", "a b c", lambda a, b, c: (a & b) ^ ~c),
        ("a & b", "a b", lambda a, b: a & b),
        ("a | b | 0", "a b", lambda a, b: a | b),
        ("!a && b || c", "a b c", lambda a, b, c: ~a & b | c),
        ("NOT a AND b XOR True", "a b", lambda a, b: (~a & b) ^ 1),
        ("not (a and b)", "a b", lambda a, b: ~(a & b)),
        ("not(a) or b", "a b", lambda a, b: ~a | b),
        ("¬a ∧ b ⊕ c", "a b c", lambda a, b, c: ~a & b ^ c),
        ("x & ~cin", "cin x", lambda cin, x: x & ~cin),
        ("x10 & ~x2", "x2 x10", lambda a, b: b & ~a),
        ("x[1] & ~x[0]  # a remark", "x[0] x[1]", lambda a, b: b & ~a),
        ("f(q, p, unused) = q & ~p", "q p unused", lambda a, b, _: a & ~b),
        ("s(b, a) = a ^ b\nc(b, a) = a & ~b", "b a", lambda b, a: (a ^ b, a & ~b)),
        ("f(a, b) = b, a", "a b", lambda a, b: (b, a)),
        ("sum = a ^ b; carry = a & b", "a b", lambda a, b: (a ^ b, a & b)),
        ("p = a & 1\r\nq = b | 0\r\n", "a b", lambda a, b: (a, b)),
        ("b = a ^ b\na = a", "a b", lambda a, b: (a, a ^ b)),
        ("a &\n b\n | c\n~a", "a b c", lambda a, b, c: (a & b | c, ~a)),
        ("(a, a ^ b)", "a b", lambda a, b: (a, a ^ b)),
        (["a & b", "a"], "a b", lambda a, b: (a & b, a)),
        ('{"spec": ["a & b", "a"]}', "a b", lambda a, b: (a & b, a)),
        ("\ufeffa & b".encode("utf-16"), "a b", lambda a, b: a & b),
    ],
)
def test_spellings(spec, inputs, function):
    table = read_problem(spec)
    assert table.input_names == tuple(inputs.split())
    assert table[:4] == read_problem(function)[:4]
    if "spec" not in str(spec):
        assert read_problem(spec, "msb", oracle=True)[:4] == table[:4]


def test_remarks_give_the_order_and_the_traps():
    assert read_problem("a & b").remarks == ("The inputs, from the first wire on, are a and b.",)
    assert "put 'lambda c, a, b:' in front" in read_problem("c ^ a & b").remarks[0]
    assert "applied before 'not'" in read_problem("not a & b").remarks[0]
    assert len(read_problem("not (a & b) or ~c").remarks) == 1


@pytest.mark.parametrize("oracle", [False, True])
@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a & b &", "needs a name.*but has ended"),
        ("a & b\nc d", "needs an operator after 'c'"),
        ("(a & b", r"needs an operator or \)"),
        ("a + b", "may mean OR or XOR"),
        ("a' & b", "write ~ in front"),
        ("a & b == c", "brackets around each side"),
        ("a == b == c", "brackets around each side"),
        ("t = a & b; y = t ^ c", "'t' is an output and appears again"),
        ("a = a ^ b\nb = a ^ b", "old or its new value"),
        ("lambda a: a & b", "'b' is not among the inputs"),
        ("lambda a, a: ~a", "two inputs are named"),
        ("__import__('os').getcwd() and a", "needs an operator"),
        ("(" * 5000 + "~a" + ")" * 5000, "nested more than"),
        (" & ".join(f"x{n}" for n in range(13)), "13 inputs; the limit"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_faulty_expressions(text, cause, oracle):
    with pytest.raises(InputError, match=cause):
        read_problem(text, oracle=oracle)


def test_tables_and_gates_with_the_same_signs_stay_what_they_are():
    assert read_problem("not(a)").inputs == read_problem("not(a), not(b)").inputs == 4
    assert read_problem("1 | x | 0 | x").cares == (3, 0, 3, 0)
    assert read_problem("p | q\nT | F\nF | T").values == (1, 0)
    assert read_problem("in & 0 & 1\nout & 1 & 0").values == (1, 0)
    assert read_problem("CNOT(a,b) NOT(a)", oracle=True).inputs == 4
    with pytest.raises(InputError, match="line 3"):
        read_problem("p | q | r\nT | T | T\nT | F\nF | T | F\nF | F | F")


@pytest.mark.parametrize("text", ["NOT a\nNOT b", "1 | xx | 0 | x", "T | F | F"])
def test_a_slip_in_gates_or_a_row_is_no_expression(text):
    with pytest.raises(InputError):
        read_problem(text)


@pytest.mark.slow
def test_callables():
    assert revsynth.synthesize(lambda x: x + 1 & 7, inputs=3).function == [*range(1, 8), 0]
    assert read_problem(with_inputs(lambda x: x > 2, 2), oracle=True)[:3] == (2, 1, (0, 0, 0, 1))
    assert read_problem(with_inputs(lambda x: x ^ x >> 1, 2), "msb").values == (0, 3, 2, 1)
    assert read_problem(lambda a, b: (a, None) if b else None).cares == (0, 0, 1, 1)
    oracle = revsynth.synthesize(lambda p, q: p and q, oracle=True)
    assert oracle.circuit == "wires: p q f0\nTOF(p,q,f0)"
    assert revsynth.synthesize_many([lambda x: x ^ 1, "rd32"], inputs=2)[0].circuit == "NOT(a)"
    for function, options, cause in [
        (lambda x: x, {}, "needs inputs"),
        (lambda x: x, {"inputs": 99}, "the limit is 10"),
        (lambda x: x / 1, {"inputs": 1}, "position 0 holds 0.0"),
        (lambda a, b: a + b, {}, "on a=1, b=1"),
        (lambda a, b: a, {"inputs": 3}, "takes 2 bits"),
        ([0, 1], {"inputs": 1}, "only with a Python function"),
    ]:
        with pytest.raises(InputError, match=cause):
            revsynth.synthesize(function, **options)
