// Draws a tree that can be folded. A subtree that has room is drawn as in a textbook.
// One that has not puts its children one below another, so the tree keeps to the width of its pane.

import { shape } from "./dom.js";

/**
 * The nodes come in preorder. A node that belongs to no one line has none. A text that is cut comes whole at the end.
 * @typedef {[
 *   parent: number | null, symbol: string, text: string, width: number, line: number | null, whole: string | null,
 * ]} NodeData
 * @typedef {{node: TreeNode, x: number, y: number, edge: string}} Placed
 */

const NODE_HEIGHT = 22;
const DROP = 16;
const GAP = 8;
const PADDING = 6;
const INDENTATION = 22;
const MARGIN = 12;
const CHARACTER_WIDTH = 7.85;
/** Even the deepest subtree gets this width, for which the pane then scrolls. */
const LEAST_ROOM = 200;

class TreeNode {
  /** @type {TreeNode[]} */
  children = [];
  isFolded = false;
  /** Whether the children were last placed one below another. */
  isStacked = false;
  /** The width of the subtree, if it is drawn as in a textbook. */
  span = 0;
  /** The number of nodes in the subtree. */
  size = 1;

  /**
   * @param {NodeData} data
   * @param {number} index
   */
  constructor([parent, symbol, text, width, line, whole], index) {
    this.index = index;
    this.parent = parent;
    this.symbol = symbol;
    this.text = text;
    this.whole = whole;
    this.captionWidth = width;
    this.line = line;
    /** The first and the last line of the subtree. */
    this.first = line ?? Infinity;
    this.last = line ?? 0;
  }

  get shown() {
    return this.isFolded ? [] : this.children;
  }

  /** A folded node says which lines it hides. */
  get sign() {
    if (!this.isFolded) return "";
    return this.last > this.first ? `+ ${this.first}–${this.last}` : "+";
  }

  get width() {
    return this.captionWidth + this.sign.length * CHARACTER_WIDTH + (this.isFolded ? PADDING : 0);
  }
}

export class Tree {
  /** @param {NodeData[]} data */
  constructor(data) {
    this.nodes = data.map((node, index) => new TreeNode(node, index));
    for (const node of [...this.nodes].reverse()) {
      if (node.parent === null) continue;
      const parent = this.nodes[node.parent];
      parent.children.unshift(node);
      parent.size += node.size;
      parent.first = Math.min(parent.first, node.first);
      parent.last = Math.max(parent.last, node.last);
    }
  }

  /** @param {boolean} isFolded */
  foldAll(isFolded) {
    for (const node of this.nodes) node.isFolded = isFolded && node.children.length > 0;
  }

  /** Unfolds all that is on a line, and the way to it. @param {number} line */
  unfoldLine(line) {
    for (const node of this.nodes) node.isFolded &&= line < node.first || line > node.last;
  }

  /**
   * Unfolds as much as fits, from the top down.
   * @param {number} width
   * @param {number} height
   */
  fit(width, height) {
    const [root] = this.nodes;
    // Folding a node that holds most of the program would leave nothing to see.
    for (const node of this.nodes) node.isFolded = node.size > 1 && node.size <= root.size / 2;
    if (this.layOut(width).height > height) return this.fitWidth(width);
    const queue = [root];
    for (const node of queue) {
      if (node.isFolded) {
        node.isFolded = false;
        const size = this.layOut(width);
        node.isFolded = size.width > width || size.height > height;
      }
      queue.push(...node.shown);
    }
  }

  /** A long list of statements must scroll anyway, so only what is too deep is folded. @param {number} width */
  fitWidth(width) {
    this.foldAll(false);
    for (const { node, x } of this.layOut(width).placed) {
      node.isFolded = node.size > 1 && node.isStacked && x + INDENTATION + LEAST_ROOM > width;
    }
  }

  /** @param {number} width */
  layOut(width) {
    /** @type {Placed[]} */
    const placed = [];
    measure(this.nodes[0]);
    const height = place(this.nodes[0], MARGIN, MARGIN, width - MARGIN, placed) + MARGIN;
    const right = placed.reduce((most, { node, x }) => Math.max(most, x + node.width), 0);
    return { placed, width: right + MARGIN, height };
  }

  /**
   * @param {SVGSVGElement} picture
   * @param {number} room
   */
  draw(picture, room) {
    const { placed, width, height } = this.layOut(room);
    picture.replaceChildren();
    picture.setAttribute("viewBox", `0 0 ${Math.max(width, room)} ${height}`);
    shape(picture, "path", { class: "edge", d: placed.map(({ edge }) => edge).join("") });
    placed.forEach((it) => drawNode(picture, it));
  }
}

/** @param {TreeNode} node */
function measure(node) {
  let row = -GAP;
  for (const child of node.shown) row += measure(child) + GAP;
  node.span = Math.max(node.width, row);
  return node.span;
}

/**
 * Places a subtree between `left` and `right`, and gives its bottom.
 * @param {TreeNode} node
 * @param {number} left
 * @param {number} top
 * @param {number} right
 * @param {Placed[]} placed
 */
function place(node, left, top, right, placed) {
  const own = { node, x: left, y: top, edge: "" };
  placed.push(own);
  const foot = top + NODE_HEIGHT;
  let bottom = foot;
  node.isStacked = node.span > Math.max(right - left, LEAST_ROOM);
  if (node.isStacked) {
    // The children hang from a trunk at the left.
    let fork = foot;
    for (const child of node.shown) {
      const [start, y] = [placed.length, bottom + GAP];
      bottom = place(child, left + INDENTATION, y, right, placed);
      own.edge += `M${left + INDENTATION / 2} ${fork}V${y + NODE_HEIGHT / 2}H${placed[start].x}`;
      fork = y + NODE_HEIGHT / 2;
    }
    return bottom;
  }
  // Edges that fan out widely get more height to do it in.
  const below = foot + DROP + (node.shown.length > 1 ? Math.round(node.span / 25) : 0);
  const axis = left + node.span / 2;
  let x = axis - node.shown.reduce((sum, child) => sum + child.span + GAP, -GAP) / 2;
  own.x = axis - node.width / 2;
  for (const child of node.shown) {
    own.edge += `M${axis} ${foot}L${x + child.span / 2} ${below}`;
    bottom = Math.max(bottom, place(child, x, below, Infinity, placed));
    x += child.span + GAP;
  }
  return bottom;
}

/**
 * @param {SVGSVGElement} picture
 * @param {Placed} placed
 */
function drawNode(picture, { node, x, y }) {
  const group = shape(picture, "g", { class: node.symbol ? "symbol" : "token" });
  if (node.children.length > 0) {
    group.dataset.node = String(node.index);
    group.setAttribute("role", "button");
    group.setAttribute("aria-expanded", String(!node.isFolded));
  }
  if (node.whole) group.dataset.about = node.whole;
  // A folded node stands for all the lines that it hides.
  const line = node.isFolded && node.last > 0 ? node.first : node.line;
  if (line !== null) group.dataset.line = String(line);
  if (node.isFolded) group.dataset.last = String(node.last);
  shape(group, "rect", { x, y, width: node.width, height: NODE_HEIGHT, rx: 5 });
  const text = shape(group, "text", { x: x + PADDING, y: y + NODE_HEIGHT / 2 + 4.5 });
  const pieces = [["plain", node.symbol], ["written", node.text], ["faint", node.sign]];
  pieces.filter(([, words]) => words).forEach(([style, words], index) => {
    shape(text, "tspan", { class: style }).textContent = index > 0 ? ` ${words}` : words;
  });
}
