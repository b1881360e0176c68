// The explorer itself: shows the chosen stage, and keeps the panes on the same line.

import { element, find, movedBy } from "./dom.js";
import { Pane } from "./pane.js";
import { changeView, readView } from "./view.js";

/**
 * @typedef {import("./pane.js").Panel} Panel
 * @typedef {import("./pane.js").Part} Part
 * @typedef {{
 *   id: string, title: string, about: string, look: string, perBuild: boolean, panels: Panel[],
 *   differences: number[][][],
 * }} Stage
 * @typedef {{name: string, source: Panel, stages: Stage[], builds: string[], paired: boolean, isRejected: boolean}} Page
 */

const ZOOM_STEP = 1.25;
const NEVER_HAD_CODE =
  "This line makes no code of its own: it only declares, groups or comments, it goes on from the line " +
  "above, or the compiler settled it before LLVM.";

/** @type {import("./pane.js").Listener} */
export function point(pane, part) {
  light(part?.dataset.line ?? readView().line, part && pane);
  explain(part ?? chosen);
}

/** @type {import("./pane.js").Listener} */
export function choose(pane, part) {
  chosen = part ?? undefined;
  const line = chosen?.dataset.line;
  // A folded node stands for several lines, and Tab may have led to it from one of them.
  if (!part || !pane.lit.includes(part) || litLine !== readView().line) changeView({ line });
  if (pane === source) [first, second].forEach((other) => other.open(line));
  // A drawing may have new elements, which must be lit even if the line is the same.
  litLine = undefined;
  light(readView().line, pane);
  explain(chosen);
  panes.filter((other) => other !== pane && line).forEach((other) => other.enterAtLit());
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

/** The stage that the address names, if the page has it. */
export function currentStage() {
  return page.stages.find(({ id }) => id === readView().stage) ?? page.stages[0];
}

export function isPaired() {
  return (readView().compare ?? (page?.paired ? "yes" : "no")) === "yes";
}

/**
 * @param {Page} shown
 * @param {() => void} onChange Is called when the reader chooses another stage or build.
 */
export function showPage(shown, onChange) {
  [page, onViewChange] = [shown, onChange];
  document.title = `${page.name} · tinyc explorer`;
  find("#name", HTMLElement).textContent = find("#name", HTMLElement).title = page.name;
  if (tabs.map(({ id }) => id).join() !== page.stages.map(({ id }) => `tab-${id}`).join()) {
    tabs = page.stages.map(tabElement);
    find("#stages", HTMLElement).replaceChildren(...tabs);
  }
  menus.forEach((menu) => menu.replaceChildren(...page.builds.map((build) => new Option(build))));
  showStage();
}

export function showStage() {
  const [stage, view] = [currentStage(), readView()];
  for (const tab of tabs) {
    const isChosen = tab.id === `tab-${stage.id}`;
    tab.setAttribute("aria-selected", String(isChosen));
    tab.tabIndex = isChosen ? 0 : -1;
  }
  find("#stage", HTMLElement).setAttribute("aria-labelledby", `tab-${stage.id}`);
  find("#about", HTMLElement).textContent = stage.about;
  const isLive = document.body.classList.contains("is-live");
  const canPair = stage.perBuild && (isLive || page.builds.length > 1);
  menus.forEach((menu, index) => {
    const wanted = Number(view.builds?.split(",")[index]);
    menu.selectedIndex = wanted in page.builds ? wanted : index;
    menu.title = menu.value;
  });
  paired.checked = isPaired();
  const [a, b] = [stage.perBuild ? menus[0].selectedIndex : 0, menus[1].selectedIndex];
  const { picture, tree } = stage.panels[a] ?? {};
  find("#pairing", HTMLElement).hidden = !canPair;
  find("#zoom", HTMLElement).hidden = !picture && !tree;
  find("#unfold", HTMLElement).hidden = !tree;
  menus[0].hidden = find("#first-flags", HTMLElement).hidden = !stage.perBuild;
  if (stage.panels.length === 0) return;

  // The second pane comes or goes first, since a drawing must know its room.
  const panels = [stage.panels[a], canPair && paired.checked ? stage.panels[b] : undefined];
  const subject = [page.name, stage.id, a, panels[1] && b].join();
  const action = subject === lastSubject ? "renew" : "show";
  second[action](panels[1], stage.look);
  first[action](panels[0], stage.look);
  markDifferences(stage.differences[a]?.[b], second.panel && stage.differences[b]?.[a]);
  annotateSource();
  litLine = view.line;
  for (const pane of panes) {
    if (pane !== source) pane.open(litLine);
    if (pane !== source && subject !== lastSubject) pane.skipPreamble();
    pane.light(litLine);
    if (litLine) pane.enterAtLit();
    if (pane !== source || !isLive) pane.reveal();
  }
  lastSubject = subject;
  explain(source.lit[0]);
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

/** Beside code, a line of the source has its colour, or else a word on why it has no code. */
export function annotateSource() {
  const { id, look } = currentStage();
  const passes = page.stages.find((stage) => stage.id === "passes");
  const shown = [first, second].filter(({ panel }) => (look === "code" || id === "passes") && panel?.sections.length);
  const builds = shown.map((pane, index) => {
    // The passes know better which of them took a line's code, and why.
    const named = passes?.panels[menus[index].selectedIndex]?.gaps ?? {};
    const gaps = Object.entries(pane.panel?.gaps ?? {});
    return {
      label: second.panel ? `${menus[index].value}: ` : "",
      lines: new Set(look === "code" ? pane.parts.map((part) => part.dataset.line) : []),
      gaps: Object.fromEntries(gaps.map(([line, gap]) => [line, gap?.word.startsWith("no code") ? named[line] ?? gap : gap])),
      isCut: look !== "code" || Boolean(pane.panel?.note),
    };
  });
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
    changeView({ stage: stage.id });
    onViewChange();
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
let page;
/** @type {() => void} */
let onViewChange;
/** @type {HTMLElement[]} */
let tabs = [];
/** The part last clicked or focused. @type {Part | undefined} */
let chosen;
/** The line under the pointer or, if that is on none, the chosen one. @type {string | undefined} */
let litLine;
/** Says what the panes show, so that newer panels of the same need not move them. */
let lastSubject = "";

const panes = ["source", "first", "second"].map((id) => new Pane(id, point, choose));
export const [source, first, second] = panes;
const menus = [find("#first-build", HTMLSelectElement), find("#second-build", HTMLSelectElement)];
const paired = find("#paired", HTMLInputElement);
const footer = find("footer", HTMLElement);

for (const menu of menus) {
  menu.addEventListener("change", () => {
    changeView({ builds: menus.map(({ selectedIndex }) => selectedIndex).join() });
    onViewChange();
  });
}
paired.addEventListener("change", () => {
  changeView({ compare: paired.checked ? "yes" : "no" });
  onViewChange();
});
offerChange("smaller", (drawing) => drawing.zoom(1 / ZOOM_STEP));
offerChange("larger", (drawing) => drawing.zoom(ZOOM_STEP));
offerChange("fit", (drawing) => drawing.fit());
offerChange("unfold", (drawing) => {
  drawing.tree?.foldAll(false);
  drawing.draw();
});
addEventListener("popstate", () => onViewChange());
// A phone changes the height as it scrolls, and that should not undo the reader's folding.
let lastWidth = innerWidth;
addEventListener("resize", () => {
  if (first.drawing && innerWidth !== lastWidth) showStage();
  lastWidth = innerWidth;
});
offerThemes();
