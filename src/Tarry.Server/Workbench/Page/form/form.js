// A form over a JSON object, built from the fields that the engine declares (see Field.cs). It changes the object in place.
import { h } from "../common/dom.js";
import { group, groups, variant, variants } from "./nested.js";
import { numberControl } from "./number.js";
import { flagControl, namesControl, numbersControl, textControl } from "./simple.js";

const controls = {
  number: numberControl,
  wholeNumber: numberControl,
  flag: flagControl,
  text: textControl,
  numbers: numbersControl,
  names: namesControl,
  group,
  groups,
  variant,
  distribution: variant,
  distributions: variants,
};

/** units() gives { money, time }, and onChange(path) follows every change. An explained form always shows its descriptions. */
export function createForm({ value, units, distributions = [], isExplained = false, onChange }) {
  // By dotted path: where an error about it is shown.
  const slots = new Map();
  const labels = new Map();
  const unitLabels = new Map();

  const form = {
    distributions,
    isExplained,
    get: path => path.reduce((node, key) => node?.[key], value) ?? undefined,

    /** Undefined removes the key. */
    set(path, next) {
      const holder = path.slice(0, -1).reduce((node, key) => (node[key] = node[key] instanceof Object ? node[key] : {}), value);
      if (next === undefined) {
        delete holder[path.at(-1)];
      } else {
        holder[path.at(-1)] = next;
      }
      unitLabels.forEach((unit, element) => (element.isConnected ? fillUnit(element, unit) : unitLabels.delete(element)));
      onChange(path);
    },

    control(field, path = [field.name]) {
      labels.set(field.name, field.label);
      return controls[field.kind](field, path, form);
    },

    unit(unit) {
      const element = h("span.unit");
      unitLabels.set(element, unit);
      return fillUnit(element, unit);
    },

    /** The place for errors about a path, tied to the input that they concern. */
    errorSlot(path, input, id) {
      const element = h("p.error", { id, role: "alert", hidden: true });
      slots.set(path.join("."), { element, input });
      return element;
    },

    /** Shows a problem beside its field, or else beside the nearest group around it. Returns that field's input; null clears. */
    showProblem(problem) {
      for (const { element, input } of slots.values()) {
        element.hidden = true;
        input.ariaInvalid = null;
      }
      const steps = problem?.place?.split(".") ?? [];
      const slot = steps.map((_, cut) => slots.get(steps.slice(0, steps.length - cut).join("."))).find(found => found?.element.isConnected);
      if (!slot) {
        return null;
      }
      Object.assign(slot.element, { hidden: false, textContent: inFormWords(problem) });
      slot.input.ariaInvalid = "true";
      for (let fold = slot.element.closest("details"); fold; fold = fold.parentElement.closest("details")) {
        fold.open = true;
      }
      return slot.input;
    },

    /** The engine names inputs by their keys; a form shows labels. */
    withLabels: text => text.replace(/\b[a-z]+[A-Z][A-Za-z]*\b/g, key => (labels.has(key) ? `“${labels.get(key)}”` : key)),
  };

  function fillUnit(element, unit) {
    const { money, time } = units();
    element.textContent = unit.replaceAll("{money}", () => money).replaceAll("{time}", () => time);
    return element;
  }

  function inFormWords({ message, place }) {
    const text = message.replace(`${place}: `, "");
    if (text.startsWith("It is missing.")) {
      return "Enter a value.";
    }
    return /^Found the text .* Write a number/.test(text) ? "Enter a number, with a decimal point and no units." : form.withLabels(text);
  }

  return form;
}

/** A titled part of a form that folds away. */
export const fold = (title, content, isOpen = false) => h("details.fold", { open: isOpen }, h("summary", title), h("div.fields", content));
