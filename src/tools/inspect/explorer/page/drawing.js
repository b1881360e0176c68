// Fits and zooms the drawing of a stage: a tree, or a picture that the compiler drew.

import { Tree } from "./tree.js";

/** A tree shrinks this far, to show more of itself. */
const LEAST_TREE_SCALE = 0.85;
/** Below this scale a picture is only an overview, and a click zooms in. */
const LEGIBLE_SCALE = 0.7;
/** Below this scale not even its shapes can be made out. */
const LEAST_SCALE = 0.2;
const BOTTOM_PADDING = 12;

export class Drawing {
  /** At 1, the drawing's text is as large as the page's. */
  scale = 1;

  /**
   * @param {HTMLElement} frame The scrolling element that holds the picture.
   * @param {SVGSVGElement} picture
   * @param {import("./tree.js").NodeData[] | null} nodes
   */
  constructor(frame, picture, nodes) {
    this.frame = frame;
    this.picture = picture;
    this.tree = nodes && new Tree(nodes);
    this.fit();
  }

  /** Pixels to a unit of the drawing. */
  get pixels() {
    return (this.scale * parseFloat(getComputedStyle(document.body).fontSize)) / 14;
  }

  get isOverview() {
    return !this.tree && this.scale < LEGIBLE_SCALE;
  }

  /** A tree is folded until it fits the pane. A picture shrinks to the pane's width, or else to its height. */
  fit() {
    this.frame.scrollTo(0, 0);
    this.scale = 1;
    const bottom = this.frame.getBoundingClientRect().top + this.frame.clientHeight - BOTTOM_PADDING;
    const width = this.frame.clientWidth / this.pixels;
    const height = (bottom - this.picture.getBoundingClientRect().top) / this.pixels;
    if (this.tree) {
      this.tree.fit(width / LEAST_TREE_SCALE, height / LEAST_TREE_SCALE);
      const size = this.tree.layOut(width / LEAST_TREE_SCALE);
      this.scale = Math.max(LEAST_TREE_SCALE, Math.min(1, width / size.width, height / size.height));
    } else {
      const size = this.picture.viewBox.baseVal;
      const across = width / size.width;
      this.scale = Math.min(1, across < LEAST_SCALE ? Math.max(across, height / size.height) : across);
    }
    this.draw();
  }

  draw() {
    this.tree?.draw(this.picture, this.frame.clientWidth / this.pixels);
    this.picture.style.width = `${Math.floor(this.picture.viewBox.baseVal.width * this.pixels)}px`;
    this.picture.classList.toggle("overview", this.isOverview);
  }

  /**
   * The point of the window at `x` and `y` stays where it is. By default it is the pane's middle.
   * @param {number} factor
   * @param {{x: number, y: number}} [point]
   */
  zoom(factor, point) {
    const frame = this.frame.getBoundingClientRect();
    const { x, y } = point ?? { x: frame.x + frame.width / 2, y: frame.y + frame.height / 2 };
    const old = this.picture.getBoundingClientRect();
    this.scale *= factor;
    this.draw();
    const now = this.picture.getBoundingClientRect();
    this.frame.scrollBy(
      now.x + ((x - old.x) / old.width) * now.width - x,
      now.y + (Math.min(y - old.y, old.height) / old.height) * now.height - y,
    );
  }

  /** Makes an overview legible. @param {{x: number, y: number}} [point] */
  closeIn(point) {
    if (this.isOverview) this.zoom(1.1 / this.scale, point);
  }
}
