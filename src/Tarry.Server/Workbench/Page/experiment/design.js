// Step 1: from a history and a question to a design.
import { getBlob } from "../common/api.js";
import { labelled } from "../common/dialog.js";
import { button, h, icon, select } from "../common/dom.js";
import { summaryPanel } from "./summary.js";
import { uploads } from "./uploads.js";

const roles = {
  logs: { name: "History", button: "Add a history", multiple: true },
  plan: { name: "Plan to test", button: "Add a plan to test" },
  zones: { name: "Zones", button: "Add zones" },
  settings: { name: "Settings", button: "Add settings" },
};

const units = [["city", "The whole city"], ["zone", "Each zone apart"], ["customer", "Each customer apart"]];

function tomorrow() {
  const day = new Date();
  day.setDate(day.getDate() + 1);
  return new Date(day - 60_000 * day.getTimezoneOffset()).toISOString().slice(0, 10);
}

/** start(text) is called with the experiment.json to be started. */
export function designStep(catalog, start) {
  const files = uploads(roles, catalog.limits);
  const startButton = summary => button([icon("pulse"), "Start it"], () => start(summary.files["experiment.json"]), "primary");
  const result = summaryPanel("Designing the test", "The test could not be designed", startButton);
  const number = (name, value, limits) => h("input.number", { type: "number", name, value, ...limits });
  const share = { min: 0.1, max: 50, step: "any", placeholder: "Not varied" };
  const example = async () => [new File([await getBlob("/workbench/example-log")], "synthetic-trips.csv")];

  const form = h("form.card.stack",
    h("h2", "The history"),
    h("p.help", "A trip log of the last few weeks shows how noisy the test will be. Settings bring guardrails and columns."),
    h("div.actions", files.buttons, button("Try a made-up log", () => files.add(example(), "logs"))),
    files.element,
    h("h2", "The question"),
    h("div.question-fields",
      labelled("Prices, ± %", number("price", 10, share), "Measures demand."),
      labelled("Pay, ± %", number("wage", null, share), "Measures supply."),
      labelled("Who switches together", select(units, "city", { name: "unit" }), "Only the whole city shows profit and waits."),
      labelled("First day", h("input", { type: "date", name: "from", value: tomorrow(), required: true })),
      labelled("Days", number("days", 28, { min: 1, max: 364, required: true }), "Whole fortnights are best."),
      labelled("Time zone", h("input", { name: "timeZone", placeholder: "The log's or the plan's", spellcheck: "false" })),
      labelled("Seed", number("seed", null, { min: 0, placeholder: "1" }), "Another gives another schedule.")),
    h("div.actions.onward", h("button.primary", "Design the test")));
  form.addEventListener("submit", event => {
    event.preventDefault();
    result.run((signal, handlers) => files.run("design", Object.fromEntries(new FormData(form)), signal, handlers));
  });

  // A design that no longer answers the form must not be started.
  form.addEventListener("input", result.clear);
  return { element: h("div.stack", form, result.element), add: dropped => files.add(dropped, "logs") };
}
