// Builds elements. Strings only ever become text nodes, so nothing from a user's file can turn into markup.

const icons = {
  workforce: "M12 3v18M16.5 7.5c-.7-1.5-2.3-2.3-4.5-2.3-2.5 0-4.2 1.2-4.2 3.2 0 4.6 8.9 2.2 8.9 7 0 2.1-1.9 3.4-4.7 3.4-2.4 0-4.2-1-4.9-2.8",
  pooling: "M9 11a3.5 3.5 0 1 0 0-7 3.5 3.5 0 0 0 0 7ZM2.5 20a6.5 6.5 0 0 1 13 0M16 4.3a3.5 3.5 0 0 1 0 6.4M18 14.3a6.5 6.5 0 0 1 3.5 5.7",
  timing: "M12 21a9 9 0 1 0 0-18 9 9 0 0 0 0 18ZM12 7v5l3.5 2",
  matching: "M4 8h15M15 4l4 4-4 4M20 16H5M9 12l-4 4 4 4",
  stock: "M3 6h18v4a2 2 0 0 0 0 4v4H3v-4a2 2 0 0 0 0-4ZM15 6v2M15 11v2M15 16v2",
  upload: "M12 16V4M7 9l5-5 5 5M4 16v4h16v-4",
  download: "M12 4v12M7 11l5 5 5-5M4 17v3h16v-3",
  file: "M6 3h8l5 5v13H6ZM14 3v5h5M9.5 13h6M9.5 17h6",
  pulse: "M3 12h4l3-7 4 14 3-7h4",
  alert: "M12 4l9.500 16h-19ZM12 10v4.500M12 17.400v.1",
  key: "M8 16a4 4 0 1 0 0-8 4 4 0 0 0 0 8ZM12 12h9M18 12v3.500M21 12v2.500",
  cross: "M6 6l12 12M18 6L6 18",
};

let lastId = 0;

export const newId = () => `part-${++lastId}`;

/** h("p.note", { title }, "text", child): a tag with classes, optional attributes ("onclick" and the like are listeners), then children. */
export function h(selector, ...rest) {
  const [tag, ...classes] = selector.split(".");
  const element = document.createElement(tag);
  element.classList.add(...classes);
  const attributes = rest[0]?.constructor === Object ? rest.shift() : {};
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) {
      element.addEventListener(name.slice(2), value);
    } else if (value !== null && value !== undefined && value !== false) {
      element.setAttribute(name, value === true ? "" : value);
    }
  }
  return fill(element, ...rest);
}

/** Replaces an element's children, skipping the absent ones. */
export function fill(element, ...children) {
  element.replaceChildren(...children.flat(Infinity).filter(child => child || child === 0));
  return element;
}

/** Fills an element only when what it shows has changed, so that a refresh disturbs neither focus nor a selection. */
export function refill(element, data, build) {
  const signature = JSON.stringify(data ?? null);
  if (element.signature !== signature) {
    element.signature = signature;
    fill(element, build(data));
  }
}

export function icon(name) {
  const space = "http://www.w3.org/2000/svg";
  const picture = document.createElementNS(space, "svg");
  picture.setAttribute("viewBox", "0 0 24 24");
  picture.setAttribute("class", "icon");
  picture.ariaHidden = "true";
  picture.appendChild(document.createElementNS(space, "path")).setAttribute("d", icons[name] ?? icons.pulse);
  return picture;
}

export function button(label, onclick, look = "plain") {
  return h(`button.${look}`, { type: "button", onclick }, label);
}

export function removeButton(what, onclick) {
  return h("button.remove", { type: "button", "aria-label": `Remove ${what}`, title: "Remove", onclick }, icon("cross"));
}

/** A button that asks for files. */
export function fileButton(label, take, { look = "plain", accept, multiple } = {}) {
  const input = h("input", { type: "file", hidden: true, accept, multiple });
  input.addEventListener("change", () => {
    const files = [...input.files];
    input.value = "";
    if (files.length > 0) {
      take(files);
    }
  });
  return h("span.file-button", button(label, () => input.click(), look), input);
}

/** Hands over the files that are dropped on an element, which has the class "dropping" while they hover. */
export function takeDrops(element, take) {
  const hasFiles = event => event.dataTransfer.types.includes("Files");
  element.addEventListener("dragover", event => element.classList.toggle("dropping", hasFiles(event)));
  element.addEventListener("dragleave", () => element.classList.remove("dropping"));
  element.addEventListener("drop", event => {
    element.classList.remove("dropping");
    if (event.dataTransfer.files.length > 0) {
      take([...event.dataTransfer.files]);
    }
  });
}

/** options are [value, label] pairs. */
export function select(options, chosen, attributes) {
  const element = h("select", attributes, options.map(([value, label]) => h("option", { value }, label)));
  element.value = chosen;
  return element;
}

export function save(name, content) {
  const address = URL.createObjectURL(content instanceof Blob ? content : new Blob([content]));
  h("a", { href: address, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(address), 60_000);
}

export const saveJson = (name, value) => save(name, `${JSON.stringify(value, null, 2)}\n`);
