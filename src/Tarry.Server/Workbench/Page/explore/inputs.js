// The panel of a scenario's inputs.
import { createForm, fold } from "../form/form.js";
import { fill, h } from "../common/dom.js";

const text = (name, label, description, placeholder) => ({ name, label, description, placeholder, kind: "text", optional: true, choices: [] });
const naming = [
  text("name", "Name", "A title for reports and live markets."),
  text("currency", "Currency", "It names the amounts, and converts nothing.", "USD"),
  text("timeUnit", "Time unit", "The unit of every rate and time, such as “minute” or “15 minutes”. It converts nothing.", "hour"),
];

export function inputsPanel(scenario, model, catalog, onChange) {
  const units = () => ({ money: scenario.currency ?? "USD", time: scenario.timeUnit ?? "hour" });
  const form = createForm({ value: scenario, units, distributions: catalog.distributions, onChange });
  const isMain = field => field.name !== "at" && (!field.optional || (form.get([field.name]) !== undefined && field.name !== "samples"));
  const controls = fields => fields.map(field => form.control(field));
  const ticker = h("dl.ticker", { "aria-hidden": "true" });
  const element = h("aside.inputs.card", { "aria-label": "Inputs" },
    h("h2", "Inputs"),
    h("div.fields", controls(model.fields.filter(isMain))),
    fold("More options", controls(model.fields.filter(field => !isMain(field)))),
    fold("Name and units", controls(naming)),
    h("p.source", `After ${model.source}.`),
    ticker);

  function sketch({ bars, text: sentence }) {
    const tallest = Math.max(...bars.map(bar => bar.share)) || 1;
    const columns = bars.map(({ share, isUsual }) => {
      const column = h(isUsual ? "i.usual" : "i");
      column.style.height = `${100 * share / tallest}%`;
      return column;
    });
    return [h("div.bars", { "aria-hidden": "true" }, columns), h("p.help", sentence)];
  }

  return {
    element,
    showProblem: form.showProblem,
    withLabels: form.withLabels,
    show({ shapes, headlines }) {
      for (const holder of element.querySelectorAll("[data-sketch]")) {
        fill(holder, Object.hasOwn(shapes, holder.dataset.sketch) && sketch(shapes[holder.dataset.sketch]));
      }

      // On a phone the results are off the screen while a slider is on it.
      fill(ticker, headlines.slice(0, 3).map(({ label, value }) => h("div", h("dt", label), h("dd", value))));
    },
  };
}
