// Building elements. Children are always nodes or text, so nothing that a user wrote can become markup.

export function h(selector, attributes = {}, ...children) {
  const [tag, ...classes] = selector.split(".");
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value !== false && value != null) element.setAttribute(name, value === true ? "" : value);
  }
  element.classList.add(...classes);
  return fill(element, children);
}

export function fill(element, children) {
  element.replaceChildren(...[children].flat(Infinity).filter((child) => child || child === 0));
  return element;
}

let watchers = [];

// Runs `update` now, and again whenever one of the values of `reads` is another, while the element is on the page.
export function watch(element, reads, update) {
  const watcher = { element, reads, update, last: reads() };
  watchers.push(watcher);
  update(element);
  return element;
}

// An element whose children are made afresh when what it reads has changed.
export function slot(selector, reads, children) {
  return watch(h(selector), reads, (element) => keepingFocus(() => fill(element, children())));
}

export function refresh() {
  for (const watcher of [...watchers]) {
    if (!watcher.element.isConnected) continue;
    const now = watcher.reads();
    if (now.every((value, place) => value === watcher.last[place])) continue;
    watcher.last = now;
    watcher.update(watcher.element);
  }
  watchers = watchers.filter((watcher) => watcher.element.isConnected);
}

export const byPath = (path) => document.querySelector(`[data-path="${CSS.escape(path)}"]`);

function keepingFocus(change) {
  const focused = document.activeElement;
  change();
  if (!focused?.dataset.path || focused.isConnected) return;
  const heir = byPath(focused.dataset.path);
  heir?.focus({ preventScroll: true });
  if (heir?.type !== "text" || focused.type !== "text") return;
  if (focused.dataset.typing) heir.value = focused.value;
  heir.setSelectionRange(focused.selectionStart, focused.selectionEnd);
  heir.dispatchEvent(new Event("restored"));
}

const opened = new Set();

// Something folded away, which stays as the user left it when it is made afresh.
export function fold(name, summary, ...children) {
  const ontoggle = (event) => (event.target.open ? opened.add(name) : opened.delete(name));
  return h("details", { open: opened.has(name), ontoggle }, h("summary", {}, summary), children);
}

export function unfold(element) {
  for (let outer = element?.closest("details"); outer; outer = outer.parentElement.closest("details")) {
    outer.open = true;
  }
}

export const button = (selector, label, onclick, more = {}) =>
  h(`button${selector}`, { type: "button", onclick, ...more }, label);

// Resolves to the value of the button that was pressed, or to "" if the dialog was dismissed.
export function ask(children, choices) {
  const buttons = choices.map(([value, label, look = ""]) => button(look, label, () => dialog.close(value)));
  const dialog = h("dialog", {}, children, h("div.actions", {}, buttons));
  dialog.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.isComposing || event.target.tagName !== "INPUT") return;
    event.preventDefault();
    dialog.close(choices.at(-1)[0]);
  });
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) =>
    dialog.addEventListener("close", () => {
      dialog.remove();
      resolve(dialog.returnValue);
    }),
  );
}

export function download(name, address) {
  h("a", { href: address, download: name }).click();
}
