// Helpers that find and make the page's elements.

/**
 * @template {Element} T
 * @param {string} selector
 * @param {new () => T} type
 */
export function find(selector, type) {
  const found = document.querySelector(selector);
  if (!(found instanceof type)) throw new Error(`the page has no ${selector}`);
  return found;
}

/**
 * Program text reaches the page only as text, or in a picture that the compiler escaped.
 * @param {string} tag
 * @param {string} className
 * @param {(Node | string)[]} children
 */
export function element(tag, className, children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  for (const child of children) made.append(child);
  return made;
}

/**
 * Adds a shape to a drawing.
 * @param {SVGElement} parent
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 */
export function shape(parent, tag, attributes) {
  const made = /** @type {SVGElement} */ (document.createElementNS(parent.namespaceURI, tag));
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  return parent.appendChild(made);
}

/**
 * Returns where a key leads from `index` in a list, or -1 if it is not a key for moving.
 * @param {KeyboardEvent} event
 * @param {string} back
 * @param {string} forward
 * @param {number} index
 * @param {number} length
 */
export function movedBy(event, back, forward, index, length) {
  if (event.altKey || event.ctrlKey || event.metaKey) return -1;
  return { [back]: index - 1, [forward]: index + 1, Home: 0, End: length - 1 }[event.key] ?? -1;
}
