// Builds elements. Text only ever enters the page as text nodes, so no name can become markup.

function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) node.addEventListener(name.slice(2), value);
    else if (value !== false && value != null) node.setAttribute(name, value === true ? "" : value);
  }
  for (const child of children.flat(Infinity)) if (child || child === 0) node.append(child);
  return node;
}

const html = (tag, attributes = {}, ...children) => filled(document.createElement(tag), attributes, children);

const svg = (tag, attributes = {}, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

const button = (attributes, ...children) => html("button", { type: "button", ...attributes }, children);

const byId = (id) => document.getElementById(id);

const filledIn = (template, values) => template.replace(/\{(\w+)\}/g, (_, name) => values[name]);

/** Gives `container` the first `step` items, and a button for more. Returns a function that reveals an item. */
function paged(container, items, build, step, label) {
  let shown = 0;
  const more = button({ class: "more", onclick: () => revealTo(shown + 4 * step)?.focus() });
  function revealTo(count) {
    const added = items.slice(shown, count).map(build);
    shown += added.length;
    more.remove();
    more.textContent = `${label} (${items.length - shown})`;
    filled(container, {}, [added, shown < items.length && more]);
    return added[0];
  }
  revealTo(step);
  return (item) => revealTo(Math.max(shown, items.indexOf(item) + 1));
}

/** Makes any element act as a button, for mouse and keyboard. */
function pressable(node, action) {
  node.classList.add("pressable");
  return filled(node, { tabindex: 0, onclick: action, onkeydown: (event) => event.key === "Enter" && action() }, []);
}

function groupedBy(items, key) {
  const groups = new Map();
  for (const item of items) {
    const name = key(item);
    groups.has(name) ? groups.get(name).push(item) : groups.set(name, [item]);
  }
  return groups;
}
