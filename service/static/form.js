// The form, read and written as a question: { spec or file, settings }.
// Settings are the text of the options that differ from their defaults, by the service's names.

import { Problem } from "./api.js";
import { byId, counted } from "./dom.js";

// Far above the service's default limit. It keeps a stray video from being read into memory.
const MAX_FILE_MIB = 64;

const WORDS = {
  synthesize: { title: "Function", submit: "Find the circuit", example: byId("spec").placeholder },
  optimize: { title: "Circuit", submit: "Optimise", example: "CNOT(a,b) TOF(c,d,e) CNOT(a,b)" },
};

const fields = byId("form").elements;
const weights = [...byId("weights").elements];
const controls = [...byId("form").querySelectorAll("[name]")];
const isCheckbox = (control) => control.type === "checkbox";
const textOf = (control) => (isCheckbox(control) ? String(control.checked) : control.value.trim());
const defaultOf = (control) =>
  isCheckbox(control) ? String(control.defaultChecked) : (control.options?.[0].value ?? "");

let openFile = null;

export function readQuestion() {
  const changed = controls.filter((one) => !one.disabled && textOf(one) !== defaultOf(one));
  const settings = Object.fromEntries(changed.map((one) => [one.name, textOf(one)]));
  if (settings.objective === "weighted") settings.weights = weights.map(textOf).join(",");
  if (settings.connectivity === "edges") settings.connectivity = textOf(fields.edges);
  return openFile ? { file: openFile, settings } : { spec: fields.spec.value, settings };
}

/** Refuses a setting that the form cannot show, rather than answer a different question. */
export function writeQuestion({ spec = "", file, settings }) {
  setSpec(spec);
  if (file) setFile(file);
  const { weights: givenWeights, ...others } = settings;
  if (givenWeights !== undefined) others.objective ??= "weighted";
  const isNamed = ["all", "line", "ring"].includes(others.connectivity ?? "all");
  fields.edges.value = isNamed ? "" : others.connectivity;
  if (!isNamed) others.connectivity = "edges";
  for (const control of controls) {
    const text = others[control.name] ?? defaultOf(control);
    if (isCheckbox(control)) control.checked = text === "true";
    else control.value = text;
    if (control.selectedIndex === -1) control.selectedIndex = 0;
  }
  const parts = givenWeights?.split(",");
  weights.forEach((input, at) => (input.value = parts ? (parts[at] ?? "") : input.defaultValue));
  showRelevantOptions();

  const taken = readQuestion().settings;
  for (const [name, text] of Object.entries(settings)) {
    const control = controls.find((one) => one.name === name);
    if (text !== (taken[name] ?? (control && defaultOf(control)))) {
      throw new Problem(`The link's option ${name}=${text} cannot be used.`);
    }
  }
}

/** Settings as the service's options. What is not a number stays text, for it to refuse by name. */
export function optionsOf(settings) {
  const number = (text) => (/^(\d+\.?\d*|\.\d+)$/.test(text) ? Number(text) : text);
  const { task, ...options } = settings;
  if ("weights" in settings) options.weights = settings.weights.split(",").map(number);
  for (const control of controls.filter(({ name }) => name in options)) {
    const { name, inputMode } = control;
    if (isCheckbox(control)) options[name] = settings[name] === "true";
    if (inputMode === "numeric") options[name] = number(settings[name]);
    // Some phone keypads have only a decimal comma. "1,000" stays ambiguous, and is refused.
    if (inputMode === "decimal") options[name] = number(settings[name].replace(/,(\d\d?)$/, ".$1"));
  }
  return options;
}

export function showRelevantOptions() {
  const task = fields.task.value;
  for (const part of byId("form").querySelectorAll("[data-task]")) {
    part.hidden = part.dataset.task !== task;
    if (part.matches("option")) part.disabled = part.hidden;
  }
  if (fields.objective.selectedOptions[0].hidden) fields.objective.selectedIndex = 0;
  for (const control of controls) control.disabled = Boolean(control.closest("label[hidden]"));
  fields.tie_break.disabled ||= fields.objective.value !== "gates";
  fields.relabel_outputs.disabled ||= fields.oracle.checked;
  fields.up_to_phase.disabled = !fields.basis.value;
  fields.ancillas.disabled = !fields.basis.value && task === "synthesize";
  byId("weights").hidden = fields.objective.value !== "weighted";
  byId("edges-field").hidden = fields.connectivity.value !== "edges";
  byId("spec-title").textContent = WORDS[task].title;
  byId("submit").textContent = WORDS[task].submit;
  fields.spec.placeholder = WORDS[task].example;
  // Folded away, the options must still show what they ask for.
  const { task: _, ...settings } = readQuestion().settings;
  const changed = Object.entries(settings).map((pair) => pair.join(": "));
  byId("changed").textContent = changed.join(", ");
}

export const namedSpec = ({ text, value }) => (text === value ? text : `# ${text}\n${value}`);

export function setSpec(text) {
  fields.spec.value = text;
  setFile(null);
}

/** A file stands in for the typed text, which comes back when the file is removed. */
export function setFile(file) {
  openFile = file;
  fields.spec.hidden = Boolean(file);
  byId("file").hidden = !file;
  byId("file-name").textContent = file?.name ?? "";
  byId("file-size").textContent = file ? counted(file.bytes.length, "byte") : "";
  showMatchingName();
}

export function showMatchingName() {
  const match = [...fields.named.options].find((one) => namedSpec(one) === fields.spec.value);
  fields.named.selectedIndex = match && !openFile ? match.index : 0;
}

export async function readFile(files) {
  if (files.length !== 1) throw new Problem("Drop one file at a time.");
  const [file] = files;
  if (file.size > MAX_FILE_MIB << 20) {
    throw new Problem(`${file.name} is larger than the page's limit of ${MAX_FILE_MIB} MiB.`);
  }
  try {
    return { name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) };
  } catch {
    throw new Problem(`${file.name} could not be read as a file.`);
  }
}

/** A random function that `library` can compute. */
export function randomSpec(library) {
  const below = (limit) => Math.floor(Math.random() * limit);
  const values = [...Array(16).keys()];
  if (library === "linear") {
    const affine = [below(16)];
    while (affine.length < 16) {
      const unused = values.filter((value) => !affine.includes(value));
      const column = affine[0] ^ unused[below(unused.length)];
      affine.push(...affine.map((value) => value ^ column));
    }
    return affine.join(", ");
  }
  let odd = false;
  const swap = (i, j) => {
    [values[i], values[j]] = [values[j], values[i]];
    if (i !== j) odd = !odd;
  };
  for (let last = 15; last > 0; last--) swap(last, below(last + 1));
  if (library === "nct" && odd) swap(0, 1);
  return values.join(", ");
}
