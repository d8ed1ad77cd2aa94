// The only ways in which text gets into the page. None of them parses markup.

/**
 * @template {Element} T
 * @param {ParentNode} parent
 * @param {string} selector
 * @param {new () => T} type
 * @returns {T}
 */
export function part(parent, selector, type) {
  const found = parent.querySelector(selector);
  if (found instanceof type) return found;
  throw new Error(`the page lacks ${selector}`);
}

/**
 * @param {string} tag
 * @param {...(string | Node)} children
 */
export function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {string} text
 */
export function svgElement(tag, attributes, text = "") {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.textContent = text;
  return made;
}

/** @param {number} count */
export const grouped = count => count.toLocaleString("en");

/** @param {string} path */
export function runScript(path) {
  return new Promise((onload, reject) => {
    const onerror = () =>
        reject(new Error(`${path} could not be loaded; it belongs beside this page.`));
    document.head.append(Object.assign(element("script"), {src: path, onload, onerror}));
  });
}

/**
 * Hands the user a file.
 * @param {Uint8Array} bytes
 * @param {string} name
 */
export function save(bytes, name) {
  const href = URL.createObjectURL(new Blob([bytes], {type: "application/octet-stream"}));
  Object.assign(element("a"), {href, download: name}).click();
  setTimeout(() => URL.revokeObjectURL(href), 60e3);
}
