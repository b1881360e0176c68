// The editor of the live page: a text area whose own text is clear, over the rows of the source pane.

import { find } from "./dom.js";
import { choose, point, source } from "./page.js";
import { panelOf } from "./pane.js";
import { readView } from "./view.js";

export class Editor {
  area = find("#editor", HTMLTextAreaElement);
  /** The pieces of each line that the server has coloured, by its text. @type {Map<string, import("./pane.js").Piece[]>} */
  colours = new Map();

  /** @param {() => void} onEdit */
  constructor(onEdit) {
    this.area.addEventListener("input", () => {
      this.draw();
      onEdit();
    });
    this.area.addEventListener("pointermove", ({ clientX, clientY }) => {
      const row = document.elementsFromPoint(clientX, clientY).find((it) => it.matches("[data-line]"));
      point(source, row instanceof HTMLElement ? row : null);
    });
    this.area.addEventListener("pointerleave", () => point(source, null));
    this.area.addEventListener("selectionchange", () => {
      const line = this.text.slice(0, this.area.selectionStart).split("\n").length;
      const hasMoved = document.activeElement === this.area && String(line) !== readView().line;
      if (hasMoved) choose(source, source.parts[line - 1]);
    });
    this.area.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || event.isComposing) return;
      event.preventDefault();
      const line = this.text.slice(0, this.area.selectionStart).split("\n").at(-1) ?? "";
      this.type(`\n${/^[ \t]*/.exec(line)?.[0]}`);
    });
  }

  get text() {
    return this.area.value;
  }

  set text(text) {
    this.area.value = text;
    this.draw();
  }

  /** Unlike an assignment, this can be undone. @param {string} text */
  type(text) {
    this.area.focus();
    document.execCommand("insertText", false, text);
  }

  /** @param {import("./pane.js").Panel} panel */
  colour({ sections }) {
    const lines = sections.flatMap(({ rows }) => rows).map(([, , ...pieces]) => pieces);
    this.colours = new Map(lines.map((pieces) => [pieces.map(([text]) => text).join(""), pieces]));
    this.draw();
  }

  /** Shows the text at once. A line that has changed stays plain until the server has seen it. */
  draw() {
    /** @type {import("./pane.js").Row[]} */
    const rows = this.text.split("\n").map((text, index) => [index + 1, null, ...(this.colours.get(text) ?? [[text, ""]])]);
    source.renew(panelOf(rows, null), "");
    source.light(readView().line);
    if (source.entry) source.entry.tabIndex = -1;
  }
}
