// The circuit in each format, to copy or download.

import { byId, element } from "./dom.js";

const CONFIRMATION_MS = 1500;
const MOST_SHOWN = 50_000; // Characters. Many more would make the page slow.

// The service writes a radio button for each format into the page.
const radios = [...byId("formats").querySelectorAll("input")];
const isAskedFor = (radio) => "asked" in radio.dataset;
export const SERVICE_FORMATS = radios.filter(isAskedFor).map((radio) => radio.value);

let texts = {};
const chosen = () => radios.find((radio) => radio.checked);

function showChosen() {
  const text = texts[chosen().value];
  const rest = text.length > MOST_SHOWN ? "\n… Copy or download it for the rest." : "";
  byId("exported").textContent = text.slice(0, MOST_SHOWN) + rest;
}

export function showExports({ formats, ...reply }) {
  texts = { ...formats, json: `${JSON.stringify(reply)}\n` };
  if (reply.format) texts[reply.format] ??= reply.circuit;
  // Not every format can hold a quantum gate, and a picture has a limit.
  for (const radio of radios) {
    radio.disabled = !(radio.value in texts);
    radio.parentElement.hidden = radio.disabled && !isAskedFor(radio);
  }
  const wanted = [reply.format, chosen()?.value, ...Object.keys(texts)].find((n) => n in texts);
  for (const radio of radios) radio.checked = radio.value === wanted;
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
  const href = `data:application/octet-stream,${encodeURIComponent(texts[chosen().value])}`;
  element("a", { href, download: chosen().dataset.file }).click();
}

export function setUpExports() {
  byId("formats").addEventListener("change", showChosen);
  byId("download").addEventListener("click", download);
  copyOnClick(byId("copy"), () => texts[chosen().value]);
}
