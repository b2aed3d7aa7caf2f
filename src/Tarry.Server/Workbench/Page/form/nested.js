// Inputs that hold other inputs: groups, lists, and objects whose "kind" picks their fields.
import { button, fill, h, removeButton, select } from "../common/dom.js";
import { asKind, starter } from "./starters.js";

const longestOpenList = 4;

// These parameters of a distribution are amounts, in the unit of the whole.
const amounts = ["min", "max", "mean", "median", "sd", "scale", "samples"];

const children = (fields, path, form) => fields.map(field => form.control(field, [...path, field.name]));

export function group(field, path, form) {
  const box = h("fieldset.nest", h("legend", field.label), children(field.fields, path, form));
  box.append(form.errorSlot(path, box));
  return box;
}

export function variant(field, path, form) {
  const kinds = field.kind === "variant" ? field.fields : form.distributions;
  const attributes = { name: [...path, "kind"].join("."), "aria-label": `${field.label}: kind` };
  const chooser = select(kinds.map(kind => [kind.name, kind.label]), form.get(path)?.kind, attributes);
  const body = h("div.fields");

  function draw() {
    const kind = kinds.find(known => known.name === form.get(path)?.kind);
    const inUnits = part => (field.kind !== "variant" && [...amounts, "parts"].includes(part.name) ? { ...part, unit: field.unit } : part);
    chooser.title = kind?.description ?? "";
    return fill(body, children(kind?.fields.map(inUnits) ?? [], path, form));
  }

  chooser.addEventListener("change", () => {
    form.set(path, asKind(form.get(path), chooser.value, field.kind));
    draw();
  });
  return h("fieldset.nest",
    h("legend", { title: field.description }, field.label),
    h("div.kind", chooser, h("div.sketch", { "data-sketch": path.join(".") })),
    draw(),
    form.errorSlot(path, chooser));
}

export const groups = (field, path, form) =>
  list(field, path, form, () => starter(field.fields, form), place => children(field.fields, place, form));

export const variants = (field, path, form) =>
  list(field, path, form, () => asKind(undefined, "normal"), place => variant({ ...field, label: "Distribution" }, place, form));

function list(field, path, form, first, controls) {
  const body = h("div.items");
  const items = () => (Array.isArray(form.get(path)) ? form.get(path) : []);

  function change(next) {
    form.set(path, next.length > 0 ? next : undefined);
    draw();
  }

  function entry(item, index) {
    const name = item?.name ?? `${field.label.replace(/s$/, "")} ${index + 1}`;
    const remove = () => {
      change(items().toSpliced(index, 1));
      add.focus();
    };
    return h("div.item",
      h("details.fold", { open: items().length <= longestOpenList }, h("summary", String(name)), h("div.fields", controls([...path, index]))),
      removeButton(name, remove));
  }

  const draw = () => fill(body, items().map(entry));
  const add = button("Add", () => {
    change([...items(), structuredClone(items().at(-1) ?? first())]);
    body.lastChild.firstChild.open = true;
  }, "link");
  add.ariaLabel = `Add to ${field.label}`;
  return h("fieldset.nest", h("legend", field.label), h("p.help", form.withLabels(field.description)), draw(), add, form.errorSlot(path, add));
}
