// The live page: sends each edit to the server, shows its answer, and follows and saves the user's file.

import { element, find } from "./dom.js";
import { Editor } from "./editor.js";
import { annotateSource, currentStage, first, isPaired, second, showPage, showStage } from "./page.js";
import { panelOf } from "./pane.js";
import { changeView, readView } from "./view.js";

/**
 * @typedef {import("./page.js").Page} Page
 * @typedef {{file: string | null, examples: string[][], builds: string[], paired: boolean, input: string}} Settings
 * @typedef {{text: string, version: string}} Contents
 * @typedef {{text: string, input: string}} Draft
 * @typedef {{drafts: Record<string, Draft>, open: string, builds: string[], loaded: Contents | null}} Work
 *   The user's own program has the name "". `loaded` is the file as the draft of that started from it.
 */

const TYPING_PAUSE_MS = 30;
const POLL_MS = 250;

/** @type {Settings} */
let settings;
/** @type {Work} */
let work;
/** @type {Editor} */
let editor;
/** The last page of a program without errors. @type {Page | undefined} */
let accepted;
/** The file as it is on the disk, if that is newer than `work.loaded`. @type {Contents | undefined} */
let newer;
let [questions, saves, timer] = [0, 0, 0];

const query = `${location.search}&page=${crypto.randomUUID()}`;
const flagBoxes = [find("#first-flags", HTMLInputElement), find("#second-flags", HTMLInputElement)];
const inputBox = find("#input", HTMLTextAreaElement);
const documents = find("#document", HTMLSelectElement);
const saveButton = find("#save", HTMLButtonElement);
const messages = find("#messages", HTMLElement);

/**
 * @param {string} method
 * @param {string} path
 * @param {object} [body]
 */
async function request(method, path, body) {
  const response = await fetch(path + query, { method, body: JSON.stringify(body) }).catch(() => {
    throw new Error("the explorer has stopped; your text is still here");
  });
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

/** Shows text below the editor, or hides that place. @param {(Node | string)[]} lines */
function say(...lines) {
  messages.replaceChildren(...lines);
  messages.hidden = lines.length === 0;
}

/** @param {string} lead */
const complain = (lead) => (/** @type {Error} */ error) => say(element("span", "error", [lead + error.message]));

/** Gives the page with one stage, unless a newer question has been asked since. @param {string} stage */
async function ask(stage) {
  const number = ++questions;
  const builds = work.builds.slice(0, isPaired() ? 2 : 1);
  const question = { example: work.open || null, source: editor.text, input: inputBox.value, builds, stage };
  const answer = await request("POST", "/stage", question);
  if (number !== questions) return undefined;
  if (answer.failure) throw new Error(answer.failure);
  return /** @type {Page} */ (answer);
}

async function refresh() {
  const wanted = readView().stage;
  const page = await ask(wanted);
  if (!page) return;
  editor.colour(page.source);
  const rows = page.stages.find(({ id }) => id === "messages")?.panels[0].sections[0].rows ?? [];
  say(...rows.map(([, , [text, style]]) => element("div", style, [text])));
  page.stages = page.stages.filter(({ id }) => id !== "messages");
  const has = (/** @type {Page} */ { stages }) => stages.some(({ id }) => id === wanted);
  if (!page.isRejected && !has(page)) {
    changeView({ stage: "assembly" });
    return refresh();
  }
  // While the program has errors, the last good stage stays in sight, and so do all the tabs.
  document.body.classList.toggle("is-stale", !has(page));
  if (!page.isRejected) accepted = page;
  else if (accepted) page.stages = accepted.stages.map((old) => page.stages.find(({ id }) => id === old.id) ?? old);
  const waiting = page.stages.find(({ id, panels }) => id === wanted && panels.length === 0);
  if (waiting) waiting.panels = [0, 1].map(() => panelOf([], "This stage needs a program without errors."));
  if (page.stages.length === 0) return;
  showPage({ ...page, builds: work.builds }, onViewChosen);

  // It takes the costliest stage to say which pass took a line's code, so that comes second.
  const hasGaps = [first, second].some(({ panel }) => Object.keys(panel?.gaps ?? {}).length > 0);
  const passes = page.stages.find(({ id }) => id === "passes");
  if (page.isRejected || !hasGaps || !passes || currentStage().look !== "code") return;
  const traced = (await ask("passes"))?.stages.find(({ id }) => id === "passes");
  if (!traced) return;
  passes.panels = traced.panels;
  annotateSource();
}

function refreshSoon() {
  questions += 1;
  clearTimeout(timer);
  timer = window.setTimeout(() => refresh().catch(complain("")), TYPING_PAUSE_MS);
}

function onViewChosen() {
  showStage();
  refreshSoon();
}

/** Keeps the work for a reload of this tab. */
function record() {
  work.drafts[work.open] = { text: editor.text, input: inputBox.value };
  work.builds = flagBoxes.map(({ value }) => value);
  const isFile = work.open === "" && work.loaded !== null;
  saveButton.textContent = isFile ? "Save" : "Download";
  saveButton.disabled = isFile && editor.text === work.loaded?.text;
  find("#load", HTMLElement).hidden = !isFile || !newer;
  sessionStorage.setItem(location.search, JSON.stringify(work));
}

function onEdit() {
  refreshSoon();
  record();
}

/** @param {string} name */
function openDocument(name) {
  [work.open, documents.value] = [name, name];
  ({ text: editor.text, input: inputBox.value } = work.drafts[name]);
  onEdit();
}

async function save() {
  if (work.open !== "" || !work.loaded) {
    const link = Object.assign(document.createElement("a"), { download: work.open || "program.tiny" });
    link.href = URL.createObjectURL(new Blob([editor.text]));
    return link.click();
  }
  saves += 1;
  work.loaded = await request("PUT", "/file", { text: editor.text, version: work.loaded.version }).finally(() => saves++);
  record();
}

/** Takes in what another editor has saved, unless that would lose an edit. */
async function followFile() {
  const savesBefore = saves;
  /** @type {Contents} */
  const file = await request("GET", "/file");
  if (saves !== savesBefore || saves % 2 === 1) return;
  const draft = work.drafts[""];
  newer = file.version === work.loaded?.version ? undefined : file;
  if (newer && (!work.loaded || [work.loaded.text, file.text].includes(draft.text))) {
    [work.loaded, draft.text, newer] = [file, file.text, undefined];
    if (work.open === "") openDocument("");
  }
  record();
}

function loadNewer() {
  if (!newer) return;
  [work.loaded, newer] = [newer, undefined];
  editor.area.select();
  editor.type(work.loaded.text);
}

/** @param {Settings} given */
export async function goLive(given) {
  settings = given;
  document.body.classList.add("is-live");
  const [, sample, sampleInput] = settings.file ? ["", "", ""] : settings.examples[0];
  const own = { text: sample, input: settings.input || sampleInput };
  const drafts = { "": own, ...Object.fromEntries(settings.examples.map(([name, text, input]) => [name, { text, input }])) };
  work = JSON.parse(sessionStorage.getItem(location.search) ?? "null") ?? { drafts, open: "", builds: settings.builds, loaded: null };
  if (settings.paired && !readView().compare) changeView({ compare: "yes" });

  editor = new Editor(onEdit);
  const examples = element("optgroup", "", settings.examples.map(([name]) => new Option(name)));
  examples.setAttribute("label", "Examples");
  documents.append(new Option(settings.file ?? "Your program", ""), examples);
  flagBoxes.forEach((box, index) => (box.value = work.builds[index]));
  [...flagBoxes, inputBox].forEach((box) => box.addEventListener("input", onEdit));
  documents.addEventListener("change", () => {
    changeView({ line: undefined });
    openDocument(documents.value);
  });
  saveButton.addEventListener("click", () => save().catch(complain("Not saved: ")));
  find("#load", HTMLElement).addEventListener("click", loadNewer);
  addEventListener("keydown", (event) => {
    if (event.key !== "s" || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    saveButton.click();
  });
  openDocument(work.open);
  while (settings.file) {
    // An editor that saves by renaming leaves no file for a moment, so a failure is no news.
    await followFile().catch(() => {});
    await new Promise((wake) => setTimeout(wake, POLL_MS));
  }
}
