// Shows a reply of /synthesize: what is proven, the diagram, the metrics and the wires.

import { byId, counted, element, headedRow } from "./dom.js";

export const METRICS = {
  gates: { title: "Gates", less: "fewer gates" },
  toffoli: { title: "Toffoli count", less: "a lower Toffoli count" },
  quantum_cost: { title: "Quantum cost", less: "a lower quantum cost" },
  depth: { title: "Depth", less: "a lower depth" },
  toffoli_depth: { title: "Toffoli depth" },
  cnot: { title: "CNOTs" },
  weighted: { title: "Weighted cost", less: "a lower weighted cost" },
};
const GATES_BY_LIBRARY = { nct: "NOT, CNOT and TOF", linear: "NOT and CNOT" };
const DIAGRAM_SCALE = { least: 0.6, most: 1.25 };
const VALUES_IN_A_ROW = 16;
const MOST_SPOKEN = 500; // Characters of the diagram's text.

/** Returns a summary for screen readers. Every claim is the service's, in its own words. */
export function showResult(reply, options) {
  byId("facts").hidden = false;
  showValues(reply);
  showWires(reply);
  return showCircuit(
    { ...reply, meaning: reply.optimal === true ? meaning(reply, options) : "" },
    options,
  );
}

/** What a synthesis and an optimisation both show. */
export function showCircuit(reply, options) {
  const remarks = reply.remarks ?? [];
  Object.assign(byId("verdict"), {
    textContent: reply.claim,
    className: reply.optimal === true ? "proof" : "no-proof",
  });
  byId("claim").textContent = reply.meaning;
  Object.assign(byId("note"), { textContent: reply.note ?? "", hidden: !reply.note });
  byId("remarks").replaceChildren(...remarks.map((remark) => element("li", {}, remark)));
  showDiagram(reply);
  showMetrics(reply);
  showLowered(reply, options);
  return [reply.claim, ...remarks].join(" ");
}

/** From the reply and not the form, because a saved request brings options of its own. */
export const scopeOf = ({ claim }) => ({
  graph: / in a (line|ring)| on the graph \d+-\d+(,\d+-\d+)*/.exec(claim)?.[0] ?? "",
  relabelled: claim.includes("outputs in any order"),
});

/** The proof holds only under the options, so the sentence names those that narrow or widen it. */
function meaning(reply, options) {
  const { graph, relabelled } = scopeOf(reply);
  const all = reply.wires > 4 ? "NOT, CNOT and Toffolis of any width" : "NOT, CNOT, TOF and TOF4";
  const gates = GATES_BY_LIBRARY[reply.library] ?? all;
  const circuit = `circuit of ${gates} on ${counted(reply.wires, "wire")}`;
  const outputs = relabelled || reply.embedding ? "in any order" : "in this order";
  const free = reply.spec.includes(null) ? ", however the free entries are filled" : "";
  const tie = options.tie_break ? " None that ties with it has a lower quantum cost." : "";
  const { less } = METRICS[reply.objective];
  const task = reply.oracle ? "as this oracle" : `with the outputs ${outputs}`;
  const than = reply.lowered ? " than the circuit before lowering," : "";
  return `No ${circuit}${graph} has ${less}${than} ${task}${free}.${tie}`;
}

/** As an image, an SVG can run no script, whatever the wires are called. */
function showDiagram({ formats, circuit }) {
  if (!formats?.svg) {
    byId("diagram").replaceChildren("This circuit is too large to draw.");
    return;
  }
  const image = element("img", {
    src: `data:image/svg+xml,${encodeURIComponent(formats.svg)}`,
    alt: `Circuit diagram: ${circuit.slice(0, MOST_SPOKEN) || "no gates"}`,
  });
  const width = Number(/width="(\d+)"/.exec(formats.svg)[1]);
  image.style.minWidth = `${width * DIAGRAM_SCALE.least}px`;
  image.style.maxWidth = `${width * DIAGRAM_SCALE.most}px`;
  byId("diagram").replaceChildren(image);
  byId("diagram").scrollTo(0, 0);
}

function showMetrics({ metrics, objective, before }) {
  const tiles = Object.entries(metrics).map(([name, value]) =>
    element(
      "div",
      { className: name === objective ? "objective" : "" },
      element("dt", {}, METRICS[name]?.title ?? name),
      element("dd", {}, value, before ? element("small", {}, ` was ${before[name]}`) : ""),
    ),
  );
  byId("metrics").replaceChildren(...tiles);
}

export const VERIFIED = {
  unitary: "was compared with the input as a whole unitary",
  rotations: "was proven equal to the input by their Pauli rotations",
  sampled: "was compared with the input on sampled basis states, with their phases",
  pieces: "could not be compared with the input as a whole; only its pieces were checked",
};

function showLowered({ lowered }, { basis }) {
  byId("lowered").hidden = !lowered;
  if (!lowered) return;
  const { wires, cx, t, t_depth: depth } = lowered;
  // A saved request may bring a basis that the form does not show. T gates too are non-Clifford.
  const others = basis === "clifford_t" ? `${t} T` : counted(t, "non-Clifford one-qubit gate");
  const counts = t ? `${cx} CX, ${others} in depth ${depth}` : `${cx} CX`;
  byId("lowered").textContent =
    `Lowered: ${counts}, on ${counted(wires, "wire")}. ` +
    "The QASM formats hold that circuit. Its counts are not proven to be the least. " +
    `It ${VERIFIED[lowered.check]}. ` +
    "The diagram and the figures above are of the circuit before lowering.";
}

/** The function as the service read it. A row with any free bit shows as "?". */
function showValues({ spec }) {
  const values = spec.map((value) => value ?? "?");
  const offsets = [...values.slice(0, VALUES_IN_A_ROW).keys()];
  const isFolded = values.length > VALUES_IN_A_ROW;
  const rows = [headedRow(isFolded ? "i" : "x", ...offsets)];
  for (let first = 0; first < values.length; first += VALUES_IN_A_ROW) {
    const heading = isFolded ? `f(${first}+i)` : "f(x)";
    rows.push(headedRow(heading, ...values.slice(first, first + VALUES_IN_A_ROW)));
  }
  byId("values").replaceChildren(...rows);
  byId("values").classList.toggle("folded", isFolded);
}

function showWires({ wire_names: names, output_wires: outputWires, embedding, oracle }) {
  const rows = [headedRow("Wire", ...names)];
  if (embedding) {
    rows.push(
      headedRow("Takes", ...embedding.map((wire) => wire.input ?? `constant ${wire.constant}`)),
      headedRow("Gives", ...embedding.map((wire) => wire.output ?? "garbage")),
    );
  } else if (oracle) {
    const role = (wire) => (wire < oracle.inputs ? "kept" : `⊕f${wire - oracle.inputs}`);
    rows.push(headedRow("Ends", ...names.map((_, wire) => role(wire))));
  } else {
    rows.push(headedRow("Output", ...names.map((_, wire) => outputWires.indexOf(wire))));
  }
  byId("wires").replaceChildren(...rows);
}
