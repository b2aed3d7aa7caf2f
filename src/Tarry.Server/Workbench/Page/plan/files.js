// Step 1: add the log's files.
import { getBlob, wasCancelled } from "../common/api.js";
import { button, fileButton, fill, h, icon, removeButton } from "../common/dom.js";
import { bytes } from "../common/format.js";
import { faultLine, progressBar } from "../common/parts.js";

const roles = { zones: "Zones", offers: "Offers", experiment: "Experiment" };
const promises = [
  ["Any export will do", "It needs a time for each trip. Zones, fares, pay, distances and drivers are used where it has them."],
  ["You set the limits", "Choose how far prices and pay may move, and see what each guardrail costs."],
  ["It stays with you", "The log goes only to the machine that runs Tarry, and is deleted when you close this page."],
];

/** onChange(wasAdded) follows each change of the files. */
export function filesStep(draft, limits, onChange, next) {
  const fault = faultLine();
  const [list, sending] = [h("div"), h("div.sending")];
  let control = null;

  async function add(files, role = "logs") {
    if (control) {
      return;
    }
    const before = draft.files.length;
    let succeeded = false;
    control = new AbortController();
    fault.show(null);
    try {
      for (const file of await files) {
        const bar = progressBar(`Sending ${file.name}`);
        fill(sending, bar.element, button("Cancel", () => control.abort()));
        await draft.add(file, role, control.signal, share => bar.show({ percent: Math.floor(100 * share) }));
        draw();
      }
      succeeded = true;
    } catch (problem) {
      fault.show(wasCancelled(problem) ? null : problem);
    }
    control = null;
    fill(sending);
    if (draft.files.length > before) {
      onChange(succeeded && role === "logs");
    }
  }

  async function remove(file) {
    await draft.remove(file).then(() => fault.show(null), fault.show);
    draw();
    onChange(false);
    zone.querySelector("button").focus();
  }

  function draw() {
    const line = file => h("li", icon("file"), h("span.name", file.name), roles[file.role] && h("span.badge", roles[file.role]), h("span.muted", bytes(file.size)),
      removeButton(file.name, () => remove(file)));
    const zones = draft.named("zones").length === 0 && fileButton("Add zones", ([file]) => add([file], "zones"));
    const offers = fileButton("Add offers", chosen => add(chosen, "offers"), { multiple: true });
    const tested = draft.named("experiment").length === 0 && fileButton("Add results", ([file]) => add([file], "experiment"));
    const extras = h("p.help",
      "Optional: zones, as GeoJSON or a table of ids and names; and for demand, a log of offers or an experiment's results.json.");
    fill(list, draft.files.length > 0 && [
      h("ul.files.card", draft.files.map(line)),
      h("div.actions.onward", extras, zones, offers, tested,
        draft.named("logs").length > 0 && button("Check the columns", next, "primary")),
    ]);
  }

  const example = async () => [new File([await getBlob("/workbench/example-log")], "synthetic-trips.csv")];
  const zone = h("div.dropzone",
    h("span.emblem", icon("upload")),
    h("h2", "Drop a trip log here"),
    h("p.muted", `CSV, JSON, Parquet, xlsx, gzip or zip, up to ${bytes(limits.fileBytes)} a file. Several files count as one log.`),
    h("div.actions", fileButton("Choose files", add, { look: "primary", multiple: true }), button("Try a made-up log", () => control || add(example()))));
  return {
    element: h("div.stack", zone, sending, fault.element, list, h("div.promises", promises.map(([title, text]) => h("div", h("h3", title), h("p.muted", text))))),
    add,
    lost(problem) {
      draw();
      fault.show(problem);
    },
  };
}
