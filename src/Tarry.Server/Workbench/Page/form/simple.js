// Inputs that are words, switches and short lists.
import { button, fill, h, removeButton, select } from "../common/dom.js";
import { label } from "../common/format.js";
import { readNumber, row } from "./row.js";

export function textControl(field, path, form) {
  const options = [...(field.optional ? [["", "Default"]] : []), ...field.choices.map(choice => [choice, label(choice)])];
  const input = field.choices.length > 0
    ? select(options, form.get(path) ?? "", {})
    : h("input", { value: form.get(path), placeholder: field.placeholder ?? field.default, autocomplete: "off" });

  // Half a word is never right, so text counts once it is finished.
  input.addEventListener("change", () => form.set(path, input.value.trim() || undefined));
  return row(field, path, form, input, { look: "field.words" });
}

export function flagControl(field, path, form) {
  const input = h("input", { type: "checkbox", role: "switch", checked: form.get(path) ?? field.default === true });
  input.addEventListener("change", () => form.set(path, input.checked));
  return row(field, path, form, input);
}

export function numbersControl(field, path, form) {
  const input = h("input", { value: [form.get(path) ?? []].flat().join(", "), placeholder: field.default?.join(", "), autocomplete: "off" });
  input.addEventListener("input", () => {
    const numbers = input.value.split(/[\s,;]+/).filter(Boolean).map(readNumber);
    form.set(path, numbers.length > 0 ? numbers : undefined);
  });
  return row(field, path, form, input, { look: "field.wide" });
}

/** Words of the user's choosing, each given one of the field's choices. */
export function namesControl(field, path, form) {
  const pairs = Object.entries(form.get(path) ?? {});
  const list = h("div.pairs");
  const store = () => form.set(path, Object.fromEntries(pairs.filter(([word]) => word)));

  function line(pair, index) {
    const edit = side => event => {
      pair[side] = event.target.value.trim();
      store();
    };
    const remove = () => {
      pairs.splice(index, 1);
      draw();
      add.focus();
      store();
    };
    return h("div.pair",
      h("input", { value: pair[0], "aria-label": `Word ${index + 1}`, placeholder: "Word", onchange: edit(0) }),
      select(field.choices.map(choice => [choice, label(choice)]), pair[1], { "aria-label": `Meaning ${index + 1}`, onchange: edit(1) }),
      removeButton(`word ${index + 1}`, remove));
  }

  const draw = () => fill(list, pairs.map(line));
  const add = button("Add a word", () => {
    pairs.push(["", field.choices[0]]);
    draw().lastChild.firstChild.focus();
  }, "link");
  return h("fieldset.nest", h("legend", field.label), h("p.help", field.description), draw(), add, form.errorSlot(path, add));
}
