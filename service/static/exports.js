// The circuit in each format, to copy or download.

import { byId, element } from "./dom.js";

const FORMATS = {
  text: { title: "Text", file: "circuit.txt" },
  qasm2: { title: "QASM 2", file: "circuit.qasm" },
  qasm3: { title: "QASM 3", file: "circuit-v3.qasm" },
  real: { title: ".real", file: "circuit.real" },
  tfc: { title: ".tfc", file: "circuit.tfc" },
  svg: { title: "SVG", file: "circuit.svg" },
  json: { title: "JSON", file: "circuit.json" },
};
const CONFIRMATION_MS = 1500;

export const SERVICE_FORMATS = Object.keys(FORMATS).filter((name) => name !== "json");

let texts = {};
const chosen = () => byId("formats").querySelector(":checked").value;
const showChosen = () => (byId("exported").textContent = texts[chosen()]);

export function showExports({ formats, ...reply }) {
  texts = { ...formats, json: `${JSON.stringify(reply)}\n` };
  showChosen();
}

/** Makes `button` copy what `textToCopy` returns, and say whether that worked. */
export function copyOnClick(button, textToCopy) {
  const label = button.textContent;
  let timer;
  button.ariaLive = "polite";
  button.addEventListener("click", async () => {
    button.textContent = (await copy(textToCopy())) ? "Copied" : "Copy failed";
    clearTimeout(timer);
    timer = setTimeout(() => (button.textContent = label), CONFIRMATION_MS);
  });
}

async function copy(text) {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    // Over plain HTTP, only loopback has the clipboard API.
    const supply = (event) => {
      event.clipboardData.setData("text/plain", text);
      event.preventDefault();
    };
    document.addEventListener("copy", supply);
    const copied = document.execCommand("copy");
    document.removeEventListener("copy", supply);
    return copied;
  }
}

function download() {
  const href = `data:application/octet-stream,${encodeURIComponent(texts[chosen()])}`;
  element("a", { href, download: FORMATS[chosen()].file }).click();
}

export function setUpExports() {
  for (const [value, { title }] of Object.entries(FORMATS)) {
    const checked = value === "text";
    const radio = element("input", { type: "radio", name: "format", value, checked });
    byId("formats").append(element("label", {}, radio, title));
  }
  byId("formats").addEventListener("change", showChosen);
  byId("download").addEventListener("click", download);
  copyOnClick(byId("copy"), () => texts[chosen()]);
}
