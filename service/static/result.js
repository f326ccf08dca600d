// Shows a reply of /synthesize: what is proven, the diagram, the metrics and the wires.

import { byId, counted, element, headedRow } from "./dom.js";

const METRICS = {
  gates: { title: "Gates", less: "fewer gates" },
  toffoli: { title: "Toffoli count", less: "a lower Toffoli count" },
  quantum_cost: { title: "Quantum cost", less: "a lower quantum cost" },
  depth: { title: "Depth", less: "a lower depth" },
  weighted: { title: "Weighted cost", less: "a lower weighted cost" },
};
const ALL_GATES = "NOT, CNOT, TOF and TOF4";
const GATES_BY_LIBRARY = { nct: "NOT, CNOT and TOF", linear: "NOT and CNOT" };
const DIAGRAM_SCALE = { least: 0.6, most: 1.25 };

/** Returns a summary for screen readers. */
export function showResult(reply, options) {
  const proven = reply.optimal === true;
  const verdict = proven ? "Proven optimal" : "Best found, without proof";
  Object.assign(byId("verdict"), { textContent: verdict, className: proven ? "proof" : "no-proof" });
  byId("claim").textContent = proven ? claim(reply, options) : bound(reply);
  Object.assign(byId("note"), { textContent: reply.note ?? "", hidden: !reply.note });
  showDiagram(reply);
  showMetrics(reply);
  showValues(reply);
  showWires(reply);
  return `${verdict}: ${counted(reply.size, "gate")}.`;
}

/** The proof holds only under the options, so the sentence names those that narrow or widen it. */
function claim(reply, options) {
  const line = options.connectivity === "line" ? " in a line" : "";
  const gates = GATES_BY_LIBRARY[options.library] ?? ALL_GATES;
  const circuit = `circuit of ${gates} on ${counted(reply.wires, "wire")}`;
  const outputs = options.relabel_outputs || reply.embedding ? "in any order" : "in this order";
  const free = reply.spec.includes(null) ? ", however the free entries are filled" : "";
  const tie = options.tie_break ? " None that ties with it has a lower quantum cost." : "";
  const { less } = METRICS[reply.objective];
  return `No ${circuit}${line} has ${less} with the outputs ${outputs}${free}.${tie}`;
}

function bound({ objective, metrics, lower_bound }) {
  const { title } = METRICS[objective];
  return `${title}: this circuit has ${metrics[objective]}, and the lower bound is ${lower_bound}.`;
}

/** As an image, an SVG can run no script, whatever the wires are called. */
function showDiagram({ formats, circuit }) {
  const image = element("img", {
    src: `data:image/svg+xml,${encodeURIComponent(formats.svg)}`,
    alt: `Circuit diagram: ${circuit || "no gates"}`,
  });
  const width = Number(/width="(\d+)"/.exec(formats.svg)[1]);
  image.style.minWidth = `${width * DIAGRAM_SCALE.least}px`;
  image.style.maxWidth = `${width * DIAGRAM_SCALE.most}px`;
  byId("diagram").replaceChildren(image);
}

function showMetrics({ metrics, objective }) {
  const tiles = Object.entries(metrics).map(([name, value]) =>
    element(
      "div",
      { className: name === objective ? "objective" : "" },
      element("dt", {}, METRICS[name].title),
      element("dd", {}, value),
    ),
  );
  byId("metrics").replaceChildren(...tiles);
}

/** The function as the service read it. A row with any free bit shows as "?". */
function showValues({ spec }) {
  byId("values").replaceChildren(
    headedRow("x", ...spec.keys()),
    headedRow("f(x)", ...spec.map((value) => value ?? "?")),
  );
}

function showWires({ wire_names: names, output_wires: outputWires, embedding }) {
  const rows = [headedRow("Wire", ...names)];
  if (embedding) {
    rows.push(
      headedRow("Takes", ...embedding.map((wire) => wire.input ?? `constant ${wire.constant}`)),
      headedRow("Gives", ...embedding.map((wire) => wire.output ?? "garbage")),
    );
  } else {
    rows.push(headedRow("Output", ...names.map((_, wire) => outputWires.indexOf(wire))));
  }
  byId("wires").replaceChildren(...rows);
}
