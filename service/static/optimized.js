// Shows a reply of /optimize: what was saved, and how the result was checked.

import { byId, counted } from "./dom.js";
import { METRICS, VERIFIED, showCircuit } from "./result.js";

const CHECKS = {
  ...VERIFIED,
  exhaustive: "was compared with the input on every state",
  random: "was compared with the input on random states",
  replacements: "had each replaced part compared with the part that it replaces",
};
const GRAPHS = { line: " in a line", ring: " in a ring" };
// Only circuits on up to four wires are proven, so TOF4 is the widest gate.
const TOF4_PRICES = {
  toffoli: ", counting TOF4 as 3, as with clean spare wires",
  quantum_cost: ", counting TOF4 as 13, as with no spare wire",
};

/** Returns a summary for screen readers. */
export function showOptimized(reply, options) {
  const { before, after, objective, finished } = reply;
  const change =
    before[objective] === after[objective]
      ? `${after[objective]}, as before`
      : `${before[objective]} → ${after[objective]}`;
  const allowsTof4 = reply.wires > 3 && ["mct", "peres"].includes(reply.library);
  const prices = (allowsTof4 && TOF4_PRICES[objective]) || "";
  const graph = options.connectivity ? (GRAPHS[options.connectivity] ?? " on this graph") : "";
  const scope = `library ${reply.library} on ${counted(reply.wires, "wire")}${graph}${prices}`;
  const stage = reply.lowered ? " before lowering" : "";
  const proof =
    reply.optimal === true
      ? `Proven optimal in ${objective}${stage && `${stage},`} for ${scope}.`
      : `Not proven optimal${stage}.`;
  const compared =
    options.use_constants && reply.check === "exhaustive"
      ? "was compared with the input on every state that has the declared constants"
      : CHECKS[reply.check];
  const check = `${reply.lowered ? "The circuit before lowering" : "It"} ${compared}.`;
  const unopened = Object.entries(reply.unopened).map(([name, count]) => `${count} × ${name}`);
  const left = unopened.length ? `Passed through unopened: ${unopened.join(", ")}.` : "";
  byId("facts").hidden = true;
  const shown = {
    ...reply,
    claim: `${METRICS[objective].title}${stage}: ${change}. ${proof}`,
    meaning: [check, left, finished ? "" : "Time ran out; a longer timeout may help."]
      .filter(Boolean)
      .join(" "),
    metrics: after,
  };
  return showCircuit(shown, options);
}
