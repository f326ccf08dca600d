"""Small tables, made to order."""

from revsynth.building import build_in_memory
from revsynth.control import Control
from revsynth.models import model_for
from revsynth.native import Plan
from revsynth.options import parse_options

PLENTY = 2**40


def model_of(wires=4, **options):
    return model_for(parse_options(options), wires)


def table_of(
    model, depth, *, filtered=True, threads=0, scratch=PLENTY, filter_bits=4, floors=False
):
    """With `filtered`, only a filter holds the last level, as in the deep tables. It is thin, so
    that false hits are common. At even depths a coarse filter stands in front."""
    plan = Plan(depth, filter_bits, PLENTY, PLENTY, 0 if filtered else PLENTY, scratch, PLENTY)
    plan = plan._replace(coarse_bits=0 if depth % 2 else 3, floors=floors)
    return build_in_memory(model, plan, Control(threads=threads))
