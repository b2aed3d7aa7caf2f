// A number, as a box to type in and a slider.
import { h } from "../common/dom.js";
import { readNumber, row } from "./row.js";

const tidy = value => Number(value.toPrecision(12));

/** A round range that has the value about a third of the way along, unless the field's own range is small. */
function sliderRange({ minimum, maximum, kind }, value) {
  const size = 3 * Math.abs(value || (maximum ?? 30) / 3);
  const power = 10 ** Math.floor(Math.log10(size));
  const reach = Math.max(Math.ceil(tidy(size / power)) * power, kind === "wholeNumber" ? 8 : 0);
  const min = Math.max(minimum ?? (value < 0 ? -Infinity : 0), -reach);
  const max = maximum !== null && maximum <= 1 ? maximum : Math.min(maximum ?? Infinity, value < 0 ? reach : min + reach);
  const step = 10 ** Math.floor(Math.log10(tidy(Math.max(max - min, Number.MIN_VALUE) / 50)));
  return { min: tidy(min), max: tidy(max), step: tidy(kind === "wholeNumber" ? Math.max(1, step) : step) };
}

export function numberControl(field, path, form) {
  const fallback = field.default ?? undefined;
  const box = h("input.number", {
    value: form.get(path),
    placeholder: field.optional ? fallback ?? "not set" : null,
    inputmode: (field.minimum ?? -1) >= 0 && field.choices.length === 0 ? "decimal" : null,
    autocomplete: "off",
  });
  const slider = h("input", { type: "range", "aria-label": `${field.label}, slider` });

  function placeSlider() {
    const given = form.get(path);
    const value = typeof given === "number" ? given : given === "infinity" ? undefined : fallback;
    if (!slider.max || value > Number(slider.max) || value < Number(slider.min) || (value && Math.abs(value) < 3 * slider.step && field.kind === "number")) {
      Object.assign(slider, sliderRange(field, value));
    }
    slider.value = value ?? (given === "infinity" ? slider.max : slider.min);
    paint();
  }

  function paint() {
    slider.classList.toggle("unset", typeof form.get(path) !== "number");
    slider.style.setProperty("--filled", `${100 * (slider.value - slider.min) / (slider.max - slider.min)}%`);
  }

  box.addEventListener("input", () => {
    form.set(path, readNumber(box.value));
    placeSlider();
  });

  // Half-typed numbers may have stretched the range, and a finished one sets it anew.
  box.addEventListener("change", () => {
    slider.max = "";
    placeSlider();
  });
  slider.addEventListener("input", () => {
    box.value = tidy(Number(slider.value));
    form.set(path, Number(box.value));
    paint();
  });
  placeSlider();
  return row(field, path, form, box, { after: field.name === "seed" ? null : slider });
}
