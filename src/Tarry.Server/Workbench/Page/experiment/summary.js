// Runs a design or an analysis, and shows what it found (see ExperimentJobs.cs).
import { wasCancelled } from "../common/api.js";
import { button, fill, h, icon, save } from "../common/dom.js";
import { drawCharts, notices, progressBar, state, subheading, table, tiles } from "../common/parts.js";

// The server's messages name the tool's flags.
const fieldNames = new Map([
  ["--price", "Prices"], ["--wage", "Pay"], ["--plan", "The plan"], ["--from", "First day"], ["--days", "Days"],
  ["--unit", "Who switches together"], ["--time-zone", "Time zone"], ["--largest-change", "largestChange in a settings file"],
]);

export const inPageWords = message =>
  message.replace(/--[a-z-]+/g, flag => (fieldNames.has(flag) ? `“${fieldNames.get(flag)}”` : flag));

/** actions(summary) gives any buttons beside the downloads. */
export function summaryPanel(doing, failure, actions = () => []) {
  const element = h("div.stack.summary");
  let control = null;

  function show(summary) {
    const charts = h("div.charts");
    const map = summary.map && h("figure.map");
    const downloads = Object.entries(summary.files).map(([name, text]) => button([icon("download"), name], () => save(name, text)));
    fill(element,
      subheading(summary.title, summary.lead, downloads, actions(summary)),
      h("dl.tiles", tiles(summary.headlines)),
      h("div.card.stack", summary.sentences.map(sentence => h("p", sentence))),
      notices(summary.warnings.map(inPageWords)),
      charts,
      map,
      summary.tables.map(table),
      summary.notes.map(note => h("p.muted", note)));
    drawCharts(charts, summary.figures);
    if (map) {
      TarryMaps.draw(map, summary.map);
    }
    element.querySelector("h2").role = "status";
    element.scrollIntoView({ block: "start" });
  }

  function clear() {
    control?.abort();
    fill(element);
  }

  /** start(signal, handlers) runs the job. */
  async function run(start) {
    clear();
    const { signal } = (control = new AbortController());
    const bar = progressBar("Waiting for a turn");
    fill(element, h("div.state.card", h("span.spinner"), h("h2", doing), bar.element, button("Cancel", clear)));
    try {
      await start(signal, { progress: ({ stage, percent }) => bar.show({ stage: stage ?? "Reading the log", percent }), summary: show });
    } catch (problem) {
      if (!wasCancelled(problem) && !signal.aborted) {
        fill(element, h("div.card", state("alert", failure, inPageWords(problem.message))));
      }
    }
  }

  return { element, run, clear };
}
