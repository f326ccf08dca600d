// Ties the form to the service and to the answer. Only the newest question is ever answered.

import { Client, NEEDS_KEY, Problem } from "./api.js";
import { showChart } from "./chart.js";
import { byId } from "./dom.js";
import { copyOnClick, SERVICE_FORMATS, setUpExports, showExports } from "./exports.js";
import * as form from "./form.js";
import { fromFragment, toFragment } from "./link.js";
import { showOptimized } from "./optimized.js";
import { showResult } from "./result.js";

const FIRST_EXAMPLE = "PRESENT";
const CHARTED_WIRES = 4;
const ADVISES_OPTIMIZE = /optimize`? shortens/;
const ABOUT_GRAPH = /^connectivity /;

let client = null;
let searching = false;
let shown = null; // The question whose answer is on the page, its link and its summary.

const isOneColumn = () => byId("answer").offsetTop > byId("form").offsetTop;

/** `prepare` may first change the form. Whatever was under way is abandoned. */
async function ask({ prepare, remember = true, reveal = true } = {}) {
  client?.abandon();
  const mine = (client = new Client(byId("key").value.trim()));
  searching = true;
  showError(null);
  showState();
  try {
    await prepare?.(mine);
    if (mine.abandoned) return;
    const question = form.readQuestion();
    const fragment = toFragment(question);
    if (remember && (fragment ?? "") !== location.hash) {
      history.pushState(null, "", fragment ?? location.pathname);
    }
    const options = { ...form.optionsOf(question.settings), formats: SERVICE_FORMATS };
    const optimizing = question.settings.task === "optimize";
    const reply = await mine[optimizing ? "optimize" : "synthesize"]({ ...question, options });
    if (mine.abandoned) return;
    const summary = (optimizing ? showOptimized : showResult)(reply, options);
    shown = { question, fragment, summary };
    showExports(reply);
    byId("chart-card").hidden = optimizing || reply.wires > CHARTED_WIRES;
    if (!byId("chart-card").hidden) showChart(mine, reply);
  } catch (error) {
    if (mine.abandoned) return;
    shown = null;
    showError(error);
    if (!(error instanceof Problem)) reportError(error);
  }
  searching = false;
  showState();
  if (shown && reveal && isOneColumn()) byId("answer").scrollIntoView();
}

function cancel() {
  client.abandon();
  searching = false;
  shown = null;
  showState();
}

function showError(error) {
  const needsKey = error?.status === NEEDS_KEY;
  byId("error").textContent = error?.message ?? "";
  const isRefused = error?.status === 422;
  const isInEdges = isRefused && !byId("edges-field").hidden && ABOUT_GRAPH.test(error.message);
  byId("spec").ariaInvalid = String(isRefused && !isInEdges);
  byId("edges").ariaInvalid = String(isInEdges);
  if (isInEdges) byId("settings").open = true;
  byId("optimize-instead").hidden = !ADVISES_OPTIMIZE.test(error?.message ?? "");
  byId("key").ariaInvalid = String(needsKey);
  if (needsKey) {
    byId("key-field").hidden = false;
    byId("key").focus();
  }
  if (error) byId("error").scrollIntoView({ block: "nearest" });
}

function showState() {
  const outdated = Boolean(shown) && !sameQuestion(shown.question, form.readQuestion());
  const changed = "The input has changed. This is the answer to the earlier one.";
  const status = searching ? "Searching…" : outdated ? changed : (shown?.summary ?? "");
  if (byId("status").textContent !== status) byId("status").textContent = status;
  byId("answer").className = searching ? "searching" : outdated ? "outdated" : "";
  byId("result").hidden = !shown;
  byId("no-result").hidden = Boolean(shown);
  if (!searching && document.activeElement === byId("cancel")) byId("submit").focus();
  byId("cancel").hidden = !searching;
  byId("share").disabled = !shown?.fragment;
  byId("share").title = shown?.fragment ? "" : "This input is too large for a link.";
}

function sameQuestion(one, other) {
  const settings = ({ settings }) => JSON.stringify(settings);
  return one.spec === other.spec && one.file === other.file && settings(one) === settings(other);
}

function askAbout(spec) {
  form.setSpec(spec);
  ask();
}

function askAboutFile(files) {
  ask({
    async prepare(mine) {
      const file = await form.readFile(files);
      if (!mine.abandoned) form.setFile(file);
    },
  });
}

function followLink() {
  const example = [...byId("named").options].find((option) => option.text === FIRST_EXAMPLE);
  const question = () =>
    location.hash ? fromFragment(location.hash) : { spec: form.namedSpec(example), settings: {} };
  // Someone who brings no question starts at the form.
  const reveal = Boolean(location.hash);
  ask({ prepare: () => form.writeQuestion(question()), remember: false, reveal });
}

function acceptDroppedFiles() {
  for (const type of ["dragover", "dragleave", "drop"]) {
    addEventListener(type, (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      byId("form").classList.toggle("dropping", type === "dragover");
      if (type === "drop") askAboutFile([...event.dataTransfer.files]);
    });
  }
}

const on = (id, type, listener) => byId(id).addEventListener(type, listener);

on("form", "submit", (event) => {
  event.preventDefault();
  ask();
});
on("form", "input", showState);
on("form", "keydown", (event) => {
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  byId("form").requestSubmit();
});
on("options", "change", ({ target }) => {
  form.showRelevantOptions();
  if (target.value === "edges" && !byId("edges").value.trim()) return byId("edges").focus();
  const { file, spec } = form.readQuestion();
  // Scrolling would take the next field from under someone who is filling in the weights.
  const isTyping = byId("weights").contains(target) || target.value === "weighted";
  if (file || spec.trim()) ask({ reveal: !isTyping });
});
on("task", "change", () => {
  form.showRelevantOptions();
  showError(null);
  cancel();
});
on("optimize-instead", "click", () => {
  byId("task").value = "optimize";
  form.showRelevantOptions();
  ask();
});
on("spec", "input", form.showMatchingName);
on("named", "change", ({ target }) => {
  if (target.value) askAbout(form.namedSpec(target.selectedOptions[0]));
});
on("random", "click", () => askAbout(form.randomSpec(form.readQuestion().settings.library)));
on("open", "click", () => byId("picker").click());
on("picker", "change", ({ target }) => {
  if (target.files.length) askAboutFile([...target.files]);
  target.value = ""; // Otherwise the same file, once edited, could not be opened again.
});
on("remove-file", "click", () => {
  form.setFile(null);
  showError(null);
  cancel();
  byId("spec").focus();
});
on("cancel", "click", cancel);
addEventListener("popstate", followLink);
copyOnClick(byId("share"), () => new URL(shown.fragment, location.href).href);
acceptDroppedFiles();
setUpExports();
byId("settings").open = !isOneColumn();
followLink();
