// The explorer itself: shows the chosen stage, and keeps the panes on the same line.

import { element, find, movedBy } from "./dom.js";
import { Pane } from "./pane.js";

/**
 * @typedef {import("./pane.js").Panel} Panel
 * @typedef {import("./pane.js").Part} Part
 * @typedef {{
 *   id: string, title: string, about: string, look: string, perBuild: boolean, panels: Panel[],
 *   differences: number[][][],
 * }} Stage
 * @typedef {{name: string, source: Panel, stages: Stage[], builds: string[], paired: boolean}} Page
 */

const ZOOM_STEP = 1.25;
const NEVER_HAD_CODE =
  "This line makes no code of its own: it only declares, groups or comments, it goes on from the line " +
  "above, or the compiler settled it before LLVM.";

/** @type {import("./pane.js").Listener} */
function point(pane, part) {
  light(part?.dataset.line ?? chosen?.dataset.line, part && pane);
  explain(part ?? chosen);
}

/** @type {import("./pane.js").Listener} */
function choose(pane, part) {
  chosen = part ?? undefined;
  if (pane === source) first.open(chosen?.dataset.line);
  // A drawing may have new elements, which must be lit even if the line is the same.
  litLine = undefined;
  point(pane, part);
}

/**
 * @param {string | undefined} line
 * @param {Pane | null} origin The other panes scroll to the line; with no origin, none does.
 */
function light(line, origin) {
  if (line === litLine) return;
  litLine = line;
  panes.forEach((pane) => pane.light(line));
  if (origin) panes.filter((pane) => pane !== origin).forEach((pane) => pane.reveal());
}

/** Says in the footer what an instruction does, or why a line has no code. @param {Part | undefined} part */
function explain(part) {
  const hint = first.drawing?.tree
    ? "Click a node to fold or unfold it, or a line of the source to unfold its nodes."
    : first.drawing?.isOverview
      ? "Click the drawing, or a line of the source, to zoom in there."
      : "Point at a line to find it in the other panes, and click to keep it. Tab and the arrows do the same.";
  const sentence = part?.isConnected ? part.dataset.about : undefined;
  footer.textContent = sentence ?? hint;
  footer.classList.toggle("comment", !sentence);
}

function showStage() {
  const stage = page.stages.find(({ id }) => `#${id}` === location.hash) ?? page.stages[0];
  for (const tab of tabs) {
    const isChosen = tab.id === `tab-${stage.id}`;
    tab.setAttribute("aria-selected", String(isChosen));
    tab.tabIndex = isChosen ? 0 : -1;
  }
  find("#stage", HTMLElement).setAttribute("aria-labelledby", `tab-${stage.id}`);
  find("#about", HTMLElement).textContent = stage.about;
  find("#about", HTMLElement).title = stage.about;
  const canPair = stage.perBuild && page.builds.length > 1;
  const [a, b] = [stage.perBuild ? firstBuild.selectedIndex : 0, secondBuild.selectedIndex];
  const { picture, tree } = stage.panels[a];
  find("#pairing", HTMLElement).hidden = !canPair;
  find("#zoom", HTMLElement).hidden = !picture && !tree;
  find("#unfold", HTMLElement).hidden = !tree;
  firstBuild.hidden = !stage.perBuild;
  // The second pane comes or goes first, since a drawing must know its room.
  second.show(canPair && paired.checked ? stage.panels[b] : undefined, stage.look);
  first.show(stage.panels[a], stage.look);
  if (second.panel) markDifferences(stage.differences[a]?.[b], stage.differences[b]?.[a]);
  annotateSource(stage);
  first.open(chosen?.dataset.line);
  for (const pane of [first, second]) {
    pane.skipPreamble();
    pane.light(litLine);
    pane.reveal();
  }
  explain(chosen);
}

/**
 * @param {number[] | undefined} onlyFirst
 * @param {number[] | undefined} onlySecond
 */
function markDifferences(onlyFirst, onlySecond) {
  const tally = find("#differences", HTMLElement);
  tally.textContent = "";
  if (!onlyFirst || !onlySecond) return;
  first.mark(onlyFirst);
  second.mark(onlySecond);
  const [lost, gained] = [onlyFirst.length, onlySecond.length];
  tally.textContent = lost + gained > 0 ? `−${lost} +${gained} lines` : "No line differs";
}

/** Beside code, a line of the source has its colour, or else a word on why it has no code. @param {Stage} stage */
function annotateSource({ look }) {
  const builds = [first, second].filter(({ panel }) => look === "code" && panel?.sections.length).map((pane) => ({
    label: second.panel ? `${(pane === first ? firstBuild : secondBuild).value}: ` : "",
    lines: new Set(pane.parts.map((part) => part.dataset.line)),
    gaps: pane.panel?.gaps ?? {},
    isCut: Boolean(pane.panel?.note),
  }));
  for (const row of source.parts) {
    const line = row.dataset.line ?? "";
    const hasCode = builds.some(({ lines }) => lines.has(line));
    const gaps = builds.flatMap(({ label, gaps: { [line]: gap } }) => (gap ? [{ label, ...gap }] : []));
    const neverHad = !hasCode && builds.length > 0 && !builds.some(({ isCut }) => isCut);
    const about = gaps[0] ? gaps[0].label + gaps[0].sentence : neverHad && NEVER_HAD_CODE;
    row.classList.toggle("banded", hasCode);
    const areAlike = gaps.length === 2 && gaps[0].word === gaps[1].word;
    row.dataset.gap = areAlike ? gaps[0].word : gaps.map(({ label, word }) => label + word).join(", ");
    if (about) row.dataset.about = about;
    else delete row.dataset.about;
  }
}

/** @param {Stage} stage */
function tabElement(stage) {
  const tab = element("button", "", [stage.title]);
  tab.id = `tab-${stage.id}`;
  tab.setAttribute("role", "tab");
  tab.addEventListener("click", () => {
    history.replaceState(null, "", `#${stage.id}`);
    showStage();
  });
  tab.addEventListener("keydown", (event) => {
    const next = tabs[movedBy(event, "ArrowLeft", "ArrowRight", tabs.indexOf(tab), tabs.length)];
    next?.focus();
    next?.click();
  });
  return tab;
}

/**
 * @param {string} id
 * @param {(drawing: import("./drawing.js").Drawing) => void} change
 */
function offerChange(id, change) {
  find(`#${id}`, HTMLElement).addEventListener("click", () => {
    if (first.drawing) change(first.drawing);
    first.findParts();
    first.light(litLine);
    explain(undefined);
  });
}

function offerThemes() {
  const button = find("#theme", HTMLElement);
  button.textContent = matchMedia("(prefers-color-scheme: dark)").matches ? "Light" : "Dark";
  button.addEventListener("click", () => {
    const toDark = button.textContent === "Dark";
    document.documentElement.style.colorScheme = toDark ? "dark" : "light";
    button.textContent = toDark ? "Light" : "Dark";
  });
}

/** @type {Page} */
const page = JSON.parse(find("#data", HTMLScriptElement).text);
/** The part last clicked or focused. Its line is lit whenever the pointer is on no other.
 * @type {Part | undefined} */
let chosen;
/** @type {string | undefined} */
let litLine;

const panes = ["source", "first", "second"].map((id) => new Pane(id, point, choose));
const [source, first, second] = panes;
const tabs = page.stages.map(tabElement);
const firstBuild = find("#first-build", HTMLSelectElement);
const secondBuild = find("#second-build", HTMLSelectElement);
const paired = find("#paired", HTMLInputElement);
const footer = find("footer", HTMLElement);

document.title = `${page.name} · tinyc explorer`;
find("#name", HTMLElement).textContent = page.name;
find("#stages", HTMLElement).append(...tabs);
[firstBuild, secondBuild].forEach((menu, index) => {
  menu.append(...page.builds.map((build) => new Option(build)));
  menu.selectedIndex = index;
});
paired.checked = page.paired;
[firstBuild, secondBuild, paired].forEach((input) => input.addEventListener("change", showStage));
offerChange("smaller", (drawing) => drawing.zoom(1 / ZOOM_STEP));
offerChange("larger", (drawing) => drawing.zoom(ZOOM_STEP));
offerChange("fit", (drawing) => drawing.fit());
offerChange("unfold", (drawing) => {
  drawing.tree?.foldAll(false);
  drawing.draw();
});
addEventListener("hashchange", showStage);
// A phone changes the height as it scrolls, and that should not undo the reader's folding.
let lastWidth = innerWidth;
addEventListener("resize", () => {
  if (first.drawing && innerWidth !== lastWidth) showStage();
  lastWidth = innerWidth;
});
offerThemes();
source.show(page.source, "");
showStage();
