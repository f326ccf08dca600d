"""Draws docs/distribution.svg from the shipped ledgers of the census."""

from pathlib import Path

from matplotlib import rc_context
from matplotlib.figure import Figure

from revsynth.studies.size_distribution import ALL_FUNCTIONS, distribution
from revsynth.tables.store import default_store

# Golubitsky, Falconer and Maslov, 2010: counts to size 9, then their sample of ten million.
PUBLISHED_COUNTS = [1, 32, 784, 16_204, 294_507, 4_807_552, 70_763_560, 932_651_938]
PUBLISHED_COUNTS += [10_804_681_959, 105_984_823_653]
PUBLISHED_SAMPLE = [392_108, 2_051_507, 5_110_943, 2_371_039, 17_191]
COLOURS = {"counted": "#2563a8", "estimated": "#8db8e3", "published": "#b9b9b9"}


def main() -> None:
    rows = distribution(default_store())["rows"]
    figure = Figure(figsize=(7.5, 3.6), layout="constrained")
    axes = figure.subplots()
    labels = {"published": "published in 2012"}
    for source, colour in COLOURS.items():
        own = [row for row in rows if row["source"] == source]
        sizes, heights = [row["size"] for row in own], [row["functions"] for row in own]
        axes.bar(sizes, heights, color=colour, label=labels.get(source, f"revsynth, {source}"))
    published = [*PUBLISHED_COUNTS, *(seen * ALL_FUNCTIONS // 10**7 for seen in PUBLISHED_SAMPLE)]
    axes.plot(published, "o", color="#c2410c", markersize=5, label="published in 2010")
    axes.set(yscale="log", xlabel="Fewest gates", ylabel="Functions", xticks=range(16))
    axes.set_ylim(bottom=0.3)
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(frameon=False)
    with rc_context({"svg.fonttype": "none", "svg.hashsalt": "revsynth"}):
        figure.savefig(Path(__file__).parents[2] / "docs/distribution.svg", metadata={"Date": None})


if __name__ == "__main__":
    main()
