// Finding and making elements. Text only ever goes in as text.

/** @type {<T extends Element>(id: string, type: new () => T) => T} */
export function element(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`the page lacks #${id}`);
  return found;
}

/** @type {(id: string, text: string | number) => void} */
export function setText(id, text) {
  element(id, Element).textContent = String(text);
}

/** A copy of an element in the page's templates, with these attributes.
 * @type {(name: string, attributes?: Record<string, string | number>) => Element} */
export function stamp(name, attributes = {}) {
  const copy = element("templates", HTMLTemplateElement).content.querySelector(`.${name}`)?.cloneNode(true);
  if (!(copy instanceof Element)) throw new Error(`the page lacks the template .${name}`);
  for (const [key, value] of Object.entries(attributes)) copy.setAttribute(key, String(value));
  return copy;
}

/** Hands `receive` each paste or drop within `target`. @type {(target: Node, receive: (event: Event, files: File[], text: string) => void) => void} */
export function onPasteOrDrop(target, receive) {
  const unpack = (/** @type {Event} */ event) => {
    const data = event instanceof ClipboardEvent ? event.clipboardData : /** @type {DragEvent} */ (event).dataTransfer;
    // The browser would otherwise leave the page for a dropped file.
    if (data?.files.length) event.preventDefault();
    receive(event, [...(data?.files ?? [])], data?.getData("text/plain") ?? "");
  };
  for (const type of ["paste", "drop"]) target.addEventListener(type, unpack);
  target.addEventListener("dragover", (event) => event.preventDefault());
}

/** Scrolls the pane that holds `item` until it shows the item. The page stays where it is. @param {Element} item */
export function scrollWithinPane(item) {
  const { scrollX, scrollY } = window;
  item.scrollIntoView({ block: "nearest", inline: "nearest" });
  window.scrollTo(scrollX, scrollY);
}

/** @type {(count: number, noun: string) => string} */
export const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;
