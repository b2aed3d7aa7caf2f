// Simulates on a click. A result is dropped as soon as the inputs move away from it.
import { follow, wasCancelled } from "../common/api.js";
import { button, fill, h } from "../common/dom.js";
import { drawCharts, faultLine, notices, progressBar, subheading, table } from "../common/parts.js";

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

  const top = subheading("Does it hold up?", "Try these prices on simulated customers who choose in their own interest, and add up what they pay.", toggle);
  return { element: h("section.card.simulation", { "aria-label": "Simulation" }, top, fault.element, body), reset };
}
