// The frame of every single input: its label, unit, help and error.
import { h, newId } from "../common/dom.js";

export function row(field, path, form, input, { look = "field", after } = {}) {
  const id = newId();
  const isShare = field.kind === "number" && field.minimum === 0 && field.maximum === 1;
  const help = h("p.help", { id: `${id}-help`, hidden: !form.isExplained }, field.description);
  const toggle = h("button.hint", { type: "button", tabindex: -1, "aria-hidden": "true", title: field.description }, "?");

  // Keys defined further down the form are known only once it is built.
  toggle.addEventListener("click", () => Object.assign(help, { hidden: !help.hidden, textContent: form.withLabels(field.description) }));
  input.addEventListener("keydown", event => {
    if (event.key === "F1") {
      event.preventDefault();
      toggle.click();
    }
  });
  Object.assign(input, { id, name: path.join(".") });
  input.setAttribute("aria-describedby", `${id}-unit ${id}-error ${id}-help`);
  const unit = Object.assign(form.unit(field.unit ?? (isShare ? "share, from 0 to 1" : "")), { id: `${id}-unit` });
  return h(`div.${look}`,
    h("div.caption", h("label", { for: id }, field.label), field.description && toggle, unit),
    input, after, help, form.errorSlot(path, input, `${id}-error`));
}

/** What is not a number is passed on as text, for the engine to refuse beside the field. */
export function readNumber(text) {
  const trimmed = text.trim().replace("−", "-");
  if (trimmed === "") {
    return undefined;
  }
  return /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(trimmed) && Number.isFinite(Number(trimmed)) ? Number(trimmed) : trimmed;
}
