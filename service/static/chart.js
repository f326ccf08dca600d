// The size distribution. A size is the fewest gates, of all kinds, with the outputs in order.

import { byId, counted, element, headedRow } from "./dom.js";
import { scopeOf } from "./result.js";

const SIZE_TIMEOUT = 5;
const MOST_AXIS_STEPS = 4;

const exact = new Intl.NumberFormat("en");
const rough = new Intl.NumberFormat("en", {
  notation: "compact",
  compactDisplay: "long",
  maximumSignificantDigits: 3,
});
const percent = new Intl.NumberFormat("en", { style: "percent", maximumSignificantDigits: 2 });

export async function showChart(client, reply) {
  byId("chart").querySelector(".marked")?.classList.remove("marked");
  byId("chart-caption").textContent = "Finding this function's place…";
  try {
    const [distribution, place] = await Promise.all([
      client.distribution(reply.wires),
      findSize(client, reply),
    ]);
    if (!client.abandoned) draw(distribution, place, reply.wires);
  } catch (error) {
    if (client.abandoned) return;
    byId("chart-body").hidden = true;
    byId("legend").replaceChildren();
    byId("chart-caption").textContent = `The chart is not available: ${error.message}`;
  }
}

/** Under other options the circuit's length is not the function's size, so that is asked for. */
async function findSize(client, reply) {
  if (reply.oracle) return { reason: "Oracles are not marked." };
  if (reply.embedding || reply.spec.includes(null)) {
    return { reason: "This table stands for many functions, so none is marked." };
  }
  const { graph, relabelled } = scopeOf(reply);
  const isPlain = reply.objective === "gates" && reply.library === "mct" && !graph && !relabelled;
  const question = { spec: reply.spec, options: { timeout: SIZE_TIMEOUT } };
  const plain = isPlain ? reply : await client.synthesize(question).catch(() => null);
  return plain?.optimal === true
    ? { size: plain.size, isPlain }
    : { reason: "This function's size is not settled, so it is not marked." };
}

function draw({ rows, total }, place, wires) {
  const decades = Math.log10(Math.max(...rows.map((row) => row.functions)));
  const step = Math.ceil(decades / MOST_AXIS_STEPS) || 1;
  // The floor is below 1, so that a single function still has a bar.
  const floor = step / 4;
  const height = (power) => `${(100 * (power + floor)) / (decades + floor)}%`;

  const axis = element("div", { className: "axis" });
  for (let power = 0; power <= decades; power += step) {
    const label = power ? ["10", element("sup", {}, power)] : ["1"];
    const line = element("div", {}, element("span", {}, ...label));
    line.style.bottom = height(power);
    axis.append(line);
  }
  const columns = rows.map((row) => {
    const bar = element("div", { className: `bar ${row.source}` });
    bar.style.height = height(Math.log10(row.functions || 1));
    const scope = `of library mct on ${counted(wires, "wire")}`;
    const title = `${counted(row.size, "gate")} ${scope}: ${amount(row)} (${row.source})`;
    const className = row.size === place.size ? "column marked" : "column";
    return element("div", { className, title }, bar, element("span", {}, row.size));
  });
  byId("chart").replaceChildren(axis, ...columns);

  const kinds = new Set(rows.map((row) => row.source));
  const keys = [...kinds].map((kind) =>
    element("li", {}, element("span", { className: `bar ${kind}` }), kind),
  );
  byId("legend").replaceChildren(...keys);
  byId("chart-caption").textContent = caption(rows, total, place, wires);
  showCounts(rows);
  byId("chart-body").hidden = false;
}

function amount(row) {
  if (row.source === "estimated") return `about ${rough.format(row.functions)}`;
  return exact.format(row.functions);
}

function caption(rows, total, { size, isPlain, reason }, wires) {
  const row = rows.find((one) => one.size === size);
  if (!row) return reason ?? `This function's size, ${size}, is beyond the chart.`;
  const subject = isPlain ? "This function" : "With any wiring and its outputs in order, this function";
  const share = row.functions / total;
  const peers = share >= 0.001 ? `${amount(row)} (${percent.format(share)})` : amount(row);
  return (
    `${subject} needs ${counted(size, "gate")} of library mct on ${counted(wires, "wire")}. ` +
    `Of all functions on as many wires, ${peers} ` +
    `${row.functions === 1 ? "has" : "have"} that size.`
  );
}

function showCounts(rows) {
  const titles = ["Gates", "Functions", "95% margin", "Source"];
  const margin = (row) => (row.margin ? `± ${rough.format(row.margin)}` : "");
  byId("counts").replaceChildren(
    element("tr", {}, ...titles.map((title) => element("th", { scope: "col" }, title))),
    ...rows.map((row) => headedRow(row.size, amount(row), margin(row), row.source)),
  );
}
