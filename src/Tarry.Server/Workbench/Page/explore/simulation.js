// Simulates on a click. A result is dropped as soon as the inputs move away from it.
import { follow, wasCancelled } from "../shared/api.js";
import { button, fill, h } from "../shared/dom.js";
import { drawCharts, faultLine, notices, progressBar, table } from "../shared/parts.js";

export function simulationCard(scenario) {
  const body = h("div.stack");
  const fault = faultLine();
  const toggle = button("Simulate", () => (control ? reset() : run()), "primary");
  let control = null;

  function reset() {
    control?.abort();
    control = null;
    toggle.textContent = "Simulate";
    fault.show(null);
    fill(body);
  }

  function show({ verdict, warnings, tables, footnote, figures }) {
    const charts = h("div.charts");
    reset();
    fill(body, h("p.verdict", { role: "status" }, verdict), notices(warnings), tables.map(table), charts, h("p.help", footnote));
    drawCharts(charts, figures);
  }

  async function run() {
    reset();
    control = new AbortController();
    toggle.textContent = "Cancel";
    const bar = progressBar("Simulating");
    fill(body, bar.element);
    try {
      await follow("/workbench/scenario/simulate", scenario, control.signal, { progress: bar.show, simulation: show });
    } catch (problem) {
      if (!wasCancelled(problem)) {
        reset();
        fault.show(problem);
      }
    }
  }

  const words = h("div", h("h2", "Does it hold up?"), h("p.muted", "Run these prices against simulated customers who choose in their own interest, and add up what they pay."));
  return { element: h("section.card.simulation", { "aria-label": "Simulation" }, h("header.heading", words, toggle), fault.element, body), reset };
}
