// Step 3: the results, of a market's experiment or of any platform's own log.
import { follow } from "../common/api.js";
import { button, h } from "../common/dom.js";
import { summaryPanel } from "./summary.js";
import { uploads } from "./uploads.js";

const roles = {
  experiment: { name: "Design", button: "Add experiment.json" },
  logs: { name: "Trips", button: "Add the trips", multiple: true },
  offers: { name: "Offers", button: "Add the offers", multiple: true },
  zones: { name: "Zones", button: "Add zones" },
  settings: { name: "Settings", button: "Add settings" },
};

const analysisPath = market => `/workbench/markets/${encodeURIComponent(market)}/analyze`;

export function readStep(catalog) {
  const files = uploads(roles, catalog.limits);
  const result = summaryPanel("Analysing the test", "The test could not be analysed");
  const analyse = () => result.run((signal, handlers) => files.run("analyze", {}, signal, handlers));
  const own = h("div.card.stack",
    h("h2", "From your own log"),
    h("p.help", "For a test that ran on another system: its design, its trips so far and, for sharper elasticities, its offers."),
    h("div.actions", files.buttons),
    files.element,
    h("div.actions.onward", button("Analyse", analyse, "primary")));
  return {
    element: h("div.stack", result.element, own),
    ofMarket: market => result.run((signal, handlers) => follow(analysisPath(market), {}, signal, handlers)),
    add: dropped => dropped.forEach(file => files.add([file], file.name.endsWith(".json") ? "experiment" : "logs")),
  };
}
