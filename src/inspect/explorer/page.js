// This script runs the explorer. An element with a `data-line` stands for that line of the source,
// and is lit (highlighted) together with it.

/**
 * @typedef {[text: string, style: string]} Piece
 * @typedef {[line: number | null, ...pieces: Piece[]]} Row
 * @typedef {{title: string | null, rows: Row[]}} Section
 * @typedef {{note: string | null, picture: string | null, sections: Section[]}} Panel
 * @typedef {{id: string, title: string, about: string, perBuild: boolean, panels: Panel[]}} Stage
 * @typedef {{name: string, source: Panel, stages: Stage[], builds: string[], paired: boolean}} Page
 * @typedef {HTMLElement | SVGElement} Part
 */

const ZOOM_STEP = 1.25;
/** A drawing shrinks to fit its pane only while its text stays legible. */
const LEAST_FIT = 0.75;

/**
 * @template {Element} T
 * @param {string} selector
 * @param {new () => T} type
 */
function find(selector, type) {
  const found = document.querySelector(selector);
  if (!(found instanceof type)) throw new Error(`the page has no ${selector}`);
  return found;
}

/**
 * Program text reaches the page only through here, or in a picture that the compiler escaped.
 * @param {string} tag
 * @param {string} className
 * @param {(Node | string)[]} children
 */
function element(tag, className, children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  for (const child of children) made.append(child);
  return made;
}

/** @param {Row} row */
function rowElement([line, ...pieces]) {
  const row = element("div", "", pieces.map(([text, style]) => element("span", style, [text])));
  if (line !== null) row.dataset.line = String(line);
  return row;
}

/**
 * @param {Section} section
 * @param {number} index
 */
function sectionElement({ title, rows }, index) {
  const body = element("div", "rows", rows.map(rowElement));
  if (title === null) return body;
  const details = element("details", "", [element("summary", "", [title]), body]);
  details.toggleAttribute("open", index === 0);
  return details;
}

/** A pane is one scrolling column, which shows the source or a stage. */
class Pane {
  /** @type {Part[]} */
  parts = [];
  /** @type {Part[]} */
  lit = [];
  /** Tab enters the pane at this part. @type {Part | undefined} */
  entry;

  /** @param {string} id */
  constructor(id) {
    this.frame = find(`#${id}`, HTMLElement);
    this.content = find(`#${id} .content`, HTMLElement);
    // Unlike `pointerover`, this ignores text that scrolls past a resting pointer.
    this.content.addEventListener("pointermove", (event) => {
      light(partOf(event)?.dataset.line ?? chosenLine, this);
    });
    this.content.addEventListener("pointerleave", () => light(chosenLine, null));
    this.content.addEventListener("click", (event) => this.choose(partOf(event)));
    this.content.addEventListener("focusin", (event) => this.choose(partOf(event)));
    this.content.addEventListener("keydown", (event) => this.step(event));
  }

  /** @param {Panel | undefined} panel Without one, the pane is hidden. */
  show(panel) {
    this.frame.hidden = !panel;
    this.content.innerHTML = panel?.picture ?? "";
    if (panel?.note) this.content.prepend(element("p", "note", [panel.note]));
    panel?.sections.forEach((section, index) => this.content.append(sectionElement(section, index)));
    this.content.scrollTo(0, 0);
    this.parts = [.../** @type {NodeListOf<Part>} */ (this.content.querySelectorAll("[data-line]"))];
    this.enterAt(this.parts[0]);
  }

  /** @param {Part | undefined} part */
  enterAt(part) {
    if (this.entry) this.entry.tabIndex = -1;
    this.entry = part ?? this.content;
    this.entry.tabIndex = 0;
  }

  /** @param {Part | null} part */
  choose(part) {
    if (!part) return;
    this.enterAt(part);
    chosenLine = part.dataset.line;
    light(chosenLine, this);
  }

  /** @param {KeyboardEvent} event */
  step(event) {
    const current = partOf(event);
    if (!current) return;
    const parts = this.parts.filter(isShown);
    const next = parts[movedBy(event, "ArrowUp", "ArrowDown", parts.indexOf(current), parts.length)];
    // Past the last part, the key scrolls as usual.
    if (!next || next === current) return;
    event.preventDefault();
    this.enterAt(next);
    next.focus();
  }

  /** @param {string | undefined} line */
  light(line) {
    this.lit.forEach((part) => part.classList.remove("lit"));
    this.lit = this.parts.filter((part) => part.dataset.line === line);
    this.lit.forEach((part) => part.classList.add("lit"));
  }

  /** Scrolls to what is lit, unless some of it is in sight. */
  reveal() {
    const frame = this.content.getBoundingClientRect();
    const shown = this.lit.filter(isShown);
    const isInSight = shown.some((part) => {
      const { top, bottom, left, right } = part.getBoundingClientRect();
      return top >= frame.top && bottom <= frame.bottom && right > frame.left && left < frame.right;
    });
    const inline = shown[0] instanceof SVGElement ? "center" : "start";
    if (!isInSight) shown[0]?.scrollIntoView({ block: "center", inline });
  }
}

/** @param {Event} event */
function partOf({ target }) {
  return /** @type {Part | null} */ (target instanceof Element ? target.closest("[data-line]") : null);
}

/** @param {Part} part */
function isShown(part) {
  return !part.closest("details:not([open])");
}

/**
 * Returns where a key leads from `index` in a list, or -1 if it is not a key for moving.
 * @param {KeyboardEvent} event
 * @param {string} back
 * @param {string} forward
 * @param {number} index
 * @param {number} length
 */
function movedBy(event, back, forward, index, length) {
  if (event.altKey || event.ctrlKey || event.metaKey) return -1;
  return { [back]: index - 1, [forward]: index + 1, Home: 0, End: length - 1 }[event.key] ?? -1;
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

function showStage() {
  const stage = page.stages.find(({ id }) => `#${id}` === location.hash) ?? page.stages[0];
  for (const tab of tabs) {
    const isChosen = tab.id === `tab-${stage.id}`;
    tab.setAttribute("aria-selected", String(isChosen));
    tab.tabIndex = isChosen ? 0 : -1;
  }
  find("#stage", HTMLElement).setAttribute("aria-labelledby", `tab-${stage.id}`);
  find("#about", HTMLElement).textContent = stage.about;
  const canPair = stage.perBuild && page.builds.length > 1;
  find("#pairing", HTMLElement).hidden = !canPair;
  firstBuild.hidden = !stage.perBuild;
  first.show(stage.panels[stage.perBuild ? firstBuild.selectedIndex : 0]);
  second.show(canPair && paired.checked ? stage.panels[secondBuild.selectedIndex] : undefined);
  fitPicture();
  for (const pane of [first, second]) {
    pane.light(litLine);
    pane.reveal();
  }
}

function fitPicture() {
  const picture = first.content.querySelector("svg");
  find("#zoom", HTMLElement).hidden = !picture;
  if (!picture) return;
  const natural = picture.viewBox.baseVal.width;
  const likeText = natural * (parseFloat(getComputedStyle(document.body).fontSize) / 14);
  const fitted = Math.min(likeText, first.content.clientWidth);
  const hasSmallPrint = picture.querySelector("text.synthesized") !== null;
  picture.style.width = `${Math.max(fitted, likeText * (hasSmallPrint ? 1.1 : LEAST_FIT))}px`;
  first.parts[0]?.scrollIntoView({ block: "nearest", inline: "nearest" });
}

/** @param {number} factor */
function zoom(factor) {
  const picture = find("#first svg", SVGSVGElement);
  const { scrollLeft, scrollTop, clientWidth, clientHeight } = first.content;
  picture.style.width = `${picture.getBoundingClientRect().width * factor}px`;
  // What was in the middle of the pane stays there.
  const shift = (factor - 1) / 2;
  first.content.scrollTo(scrollLeft * factor + clientWidth * shift, scrollTop * factor + clientHeight * shift);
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
/** This is the line last clicked or focused. It is lit whenever the pointer is on no other.
 * @type {string | undefined} */
let chosenLine;
/** @type {string | undefined} */
let litLine;

const panes = ["source", "first", "second"].map((id) => new Pane(id));
const [source, first, second] = panes;
const tabs = page.stages.map(tabElement);
const firstBuild = find("#first-build", HTMLSelectElement);
const secondBuild = find("#second-build", HTMLSelectElement);
const paired = find("#paired", HTMLInputElement);

document.title = `${page.name} · tinyc explorer`;
find("#name", HTMLElement).textContent = page.name;
find("#stages", HTMLElement).append(...tabs);
[firstBuild, secondBuild].forEach((menu, index) => {
  menu.append(...page.builds.map((build) => new Option(build)));
  menu.selectedIndex = index;
});
paired.checked = page.paired;
[firstBuild, secondBuild, paired].forEach((input) => input.addEventListener("change", showStage));
find("#smaller", HTMLElement).addEventListener("click", () => zoom(1 / ZOOM_STEP));
find("#larger", HTMLElement).addEventListener("click", () => zoom(ZOOM_STEP));
addEventListener("hashchange", showStage);
offerThemes();
source.show(page.source);
showStage();
