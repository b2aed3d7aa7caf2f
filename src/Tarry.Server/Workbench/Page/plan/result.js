// Step 4: follow the plan being made, then read, download and publish it.
import { wasCancelled } from "../common/api.js";
import { button, fill, h, icon, save } from "../common/dom.js";
import { slug } from "../common/format.js";
import { faultLine, progressBar, state } from "../common/parts.js";
import { publish } from "../common/publish.js";
import { inPageWords } from "./remedies.js";

/** The report runs in a sandbox (see frame.html), so nothing in it can reach this page. */
function reportFrame(html) {
  const frame = h("iframe.report-frame", { title: "The plan's report", src: "/workbench/page/frame.html", sandbox: "allow-scripts" });
  frame.addEventListener("load", () => frame.contentWindow.postMessage(html, "*"), { once: true });
  addEventListener("message", function fit({ source, data }) {
    if (!frame.isConnected) {
      removeEventListener("message", fit);
    } else if (source === frame.contentWindow && data?.height > 0) {
      frame.style.height = `${data.height}px`;
    } else if (source === frame.contentWindow && data?.top >= 0) {
      scrollBy(0, frame.getBoundingClientRect().top + data.top - parseFloat(getComputedStyle(document.documentElement).scrollPaddingTop));
    }
  });
  return frame;
}

/** back(problem) returns to the settings, after a cancellation or with a problem that they may mend. */
export function resultStep(draft, catalog, back) {
  const element = h("div.stack");
  let control = null;

  function show({ outputs, timeZone }, report) {
    const fault = faultLine();
    const download = name => button([icon("download"), name], () => draft.output(name).then(file => save(name, file), fault.show));
    const name = slug(draft.named("logs")[0].split(".")[0], "plan");
    const goLive = () => publish({ name, body: () => draft.output("plan.json"), isPlan: true, needsTimeZone: !timeZone });
    fill(element,
      h("header.heading",
        h("h2", { role: "status" }, "Your plan is ready"),
        h("div.actions", outputs.map(download), button([icon("pulse"), "Publish"], goLive, "primary"))),
      fault.element,
      reportFrame(report));
  }

  function clear() {
    control?.abort();
    fill(element);
  }

  async function run() {
    clear();
    const { signal } = (control = new AbortController());
    const bar = progressBar("Waiting for a turn");
    const cancel = button("Cancel", () => back());
    fill(element, h("div.state.card", h("span.spinner"), h("h2", "Making the plan"), bar.element, h("p", "You can look at other views meanwhile."), cancel));
    try {
      let plan;
      await draft.run("plan", draft.settings, signal, { progress: bar.show, plan: made => (plan = made) });
      bar.show({ stage: "Writing the report", percent: 100 });
      const report = await (await draft.output("report.html")).text();
      signal.throwIfAborted();
      show(plan, report);
    } catch (problem) {
      if (!wasCancelled(problem) && !signal.aborted) {
        const actions = [button("Change the settings", () => back(problem), "primary"), button("Try again", run)];
        fill(element, h("div.card", state("alert", "The plan could not be made", inPageWords(problem.message, catalog), actions)));
      }
    }
  }

  return { element, run, clear };
}
