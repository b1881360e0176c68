// A pane is one scrolling column, which shows the source or a stage. An element with a `data-line`
// stands for that line of the source, and is lit (highlighted) together with it.

import { element, find, movedBy } from "./dom.js";
import { Drawing } from "./drawing.js";

/**
 * @typedef {[text: string, style: string]} Piece
 * @typedef {[line: number | null, sentence: number | null, ...pieces: Piece[]]} Row
 * @typedef {{title: string, tally: string, about: string | null, isOpen: boolean}} Heading
 * @typedef {{heading: Heading | null, rows: Row[]}} Section
 * @typedef {{word: string, sentence: string, section: number | null}} Gap
 * @typedef {{
 *   note: string | null, picture: string | null, tree: import("./tree.js").NodeData[] | null,
 *   sections: Section[], sentences: string[], gaps: Record<string, Gap | undefined>,
 * }} Panel
 * @typedef {HTMLElement | SVGElement} Part
 * @typedef {(pane: Pane, part: Part | null) => void} Listener
 */

const PARTS = "[data-line], [data-about]:not(summary), [data-node]";
const BANDS = 7;

export class Pane {
  /** @type {Panel | undefined} */
  panel;
  /** @type {Drawing | undefined} */
  drawing;
  /** What can be pointed at and stepped through. @type {Part[]} */
  parts = [];
  /** @type {Part[]} */
  lit = [];
  /** Tab enters the pane at this part. @type {Part | undefined} */
  entry;

  /**
   * @param {string} id
   * @param {Listener} onPoint The part is null when the pointer is on none.
   * @param {Listener} onChoose
   */
  constructor(id, onPoint, onChoose) {
    this.frame = find(`#${id}`, HTMLElement);
    this.content = find(`#${id} .content`, HTMLElement);
    this.scroller = this.frame.querySelector(".scroller") ?? this.content;
    /** @param {Event} event */
    const choose = (event) => {
      const part = partOf(event);
      if (!part) return;
      this.enterAt(part);
      onChoose(this, part);
    };
    // Unlike `pointerover`, this ignores text that scrolls past a resting pointer.
    this.content.addEventListener("pointermove", (event) => onPoint(this, partOf(event, "summary")));
    this.content.addEventListener("pointerleave", () => onPoint(this, null));
    this.content.addEventListener("focusin", choose);
    this.content.addEventListener("click", (event) => {
      this.drawing?.closeIn(event);
      this.toggle(partOf(event)) || choose(event);
    });
    this.content.addEventListener("keydown", (event) => this.step(event));
  }

  /**
   * @param {Panel | undefined} panel Without one, the pane is hidden.
   * @param {string} look
   */
  show(panel, look) {
    this.panel = panel;
    this.frame.hidden = !panel;
    this.content.className = `content ${look}`;
    this.content.innerHTML = panel?.picture ?? (panel?.tree ? '<svg class="picture"></svg>' : "");
    if (panel?.note) this.content.prepend(element("p", "note", [panel.note]));
    panel?.sections.forEach((section) => this.content.append(sectionElement(section, panel)));
    const picture = this.content.querySelector("svg");
    this.drawing = picture ? new Drawing(this.content, picture, panel?.tree ?? null) : undefined;
    this.content.scrollTo(0, 0);
    this.findParts();
  }

  /**
   * Shows a newer panel of the same stage, and stays where the reader was.
   * @param {Panel | undefined} panel
   * @param {string} look
   */
  renew(panel, look) {
    const { scrollLeft, scrollTop } = this.scroller;
    this.show(panel, look);
    this.scroller.scrollTo(scrollLeft, scrollTop);
  }

  /** Scrolls to the first open section or the first function, leaving the row before it in sight. */
  skipPreamble() {
    const start = this.content.querySelector("details[open], .code .rows > div:has(.heading)");
    const above = start?.previousElementSibling;
    if (above?.previousElementSibling) above.scrollIntoView({ block: "start", inline: "start" });
  }

  /** Must follow each change to a drawing, since that replaces its elements. */
  findParts() {
    this.parts = [.../** @type {NodeListOf<Part>} */ (this.content.querySelectorAll(PARTS))];
    this.enterAt(this.parts.find(isShown));
  }

  /** Marks the rows with these indices as lacking in the other build. @param {number[]} indices */
  mark(indices) {
    const rows = this.content.querySelectorAll(".rows > div");
    indices.forEach((index) => rows[index].classList.add("differs"));
  }

  /** @param {Part | undefined} part */
  enterAt(part) {
    if (this.entry) this.entry.tabIndex = -1;
    this.entry = part ?? this.content;
    this.entry.tabIndex = 0;
  }

  /** Folds or unfolds a node of a tree, and tells whether the part was one. @param {Part | null} part */
  toggle(part) {
    const index = part?.dataset.node;
    const node = this.drawing?.tree?.nodes[Number(index)];
    if (!part || !node) return false;
    const { top } = part.getBoundingClientRect();
    node.isFolded = !node.isFolded;
    this.drawing?.draw();
    this.findParts();
    const redrawn = this.parts.find((other) => other.dataset.node === index);
    this.enterAt(redrawn);
    redrawn?.focus({ preventScroll: true });
    this.content.scrollBy(0, (redrawn?.getBoundingClientRect().top ?? top) - top);
    return true;
  }

  /** Brings out what the pane has of a line: its nodes, or the pass that took its code. @param {string | undefined} line */
  open(line) {
    if (!line) return;
    const sections = [...this.content.querySelectorAll("details")];
    const holding = sections.filter((section) => section.querySelector(`[data-line="${line}"]`));
    const section = sections[this.panel?.gaps[line]?.section ?? -1] ?? holding.find(({ open }) => open) ?? holding[0];
    if (section) sections.forEach((other) => other.toggleAttribute("open", other === section));
    if (!this.drawing) return;
    this.drawing.closeIn();
    this.drawing.tree?.unfoldLine(Number(line));
    this.drawing.draw();
    this.findParts();
  }

  /** @param {KeyboardEvent} event */
  step(event) {
    const current = partOf(event);
    if (!current && event.target !== this.content) return;
    if (["Enter", " "].includes(event.key) && this.toggle(current)) return event.preventDefault();
    const parts = this.parts.filter(isShown);
    const next = parts[movedBy(event, "ArrowUp", "ArrowDown", current ? parts.indexOf(current) : -1, parts.length)];
    // Past the last part, the key scrolls as usual.
    if (!next || next === current) return;
    event.preventDefault();
    this.enterAt(next);
    next.focus();
  }

  /** @param {string | undefined} line */
  light(line) {
    /** @param {Part} part */
    const holds = ({ dataset }) => Number(dataset.line) <= Number(line) && Number(line) <= Number(dataset.last ?? dataset.line);
    this.lit.forEach((part) => part.classList.remove("lit"));
    this.lit = this.parts.filter(holds);
    this.lit.forEach((part) => part.classList.add("lit"));
  }

  /** Makes Tab enter the pane at what is lit, so that it chooses no other line. */
  enterAtLit() {
    this.enterAt(this.lit.find(isShown));
  }

  /** Scrolls to what is lit, unless some of it is in sight. */
  reveal() {
    const frame = this.scroller.getBoundingClientRect();
    const shown = this.lit.filter(isShown);
    const isInSight = shown.some((part) => {
      const { top, bottom, left, right } = part.getBoundingClientRect();
      return top >= frame.top && bottom <= frame.bottom && right > frame.left && left < frame.right;
    });
    const inline = shown[0] instanceof SVGElement ? "center" : "start";
    if (!isInSight) shown[0]?.scrollIntoView({ block: "center", inline });
  }
}

/**
 * @param {Row[]} rows
 * @param {string | null} note
 * @returns {Panel}
 */
export function panelOf(rows, note) {
  return { note, picture: null, tree: null, sections: [{ heading: null, rows }], sentences: [], gaps: {} };
}

/**
 * @param {Section} section
 * @param {Panel} panel
 */
function sectionElement({ heading, rows }, { sentences }) {
  const body = element("div", "rows", rows.map((row) => rowElement(row, sentences)));
  if (heading === null) return body;
  const summary = element("summary", "", [heading.title, " ", element("span", "tally", [heading.tally])]);
  const details = element("details", "", [summary, body]);
  if (heading.about) {
    summary.dataset.about = heading.about;
    summary.after(element("p", "about", [heading.about]));
  }
  details.toggleAttribute("open", heading.isOpen);
  return details;
}

/**
 * @param {Row} row
 * @param {string[]} sentences
 */
function rowElement([line, sentence, ...pieces], sentences) {
  const row = element("div", "", pieces.map(([text, style]) => element("span", style, [text])));
  if (sentence !== null) row.dataset.about = sentences[sentence];
  if (line !== null) {
    row.dataset.line = String(line);
    // A line has the same colour in every stage and build.
    row.dataset.band = String(line % BANDS);
  }
  return row;
}

/**
 * @param {Event} event
 * @param {string[]} others Selectors that count too.
 */
function partOf({ target }, ...others) {
  const part = target instanceof Element ? target.closest([PARTS, ...others].join()) : null;
  return /** @type {Part | null} */ (part);
}

/** @param {Part} part */
function isShown(part) {
  return !part.closest("details:not([open])");
}
