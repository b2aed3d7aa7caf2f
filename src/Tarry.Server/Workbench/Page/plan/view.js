// Plan: from a trip log to published prices, in four steps. A change in one step undoes those after it.
import { h, takeDrops } from "../common/dom.js";
import { heading } from "../common/parts.js";
import { columnsStep } from "./columns.js";
import { createDraft } from "./draft.js";
import { filesStep } from "./files.js";
import { resultStep } from "./result.js";
import { settingsStep } from "./settings.js";

const names = ["Log", "Columns", "Assumptions", "Plan"];
const [atFiles, atColumns, atSettings, atResult] = names.keys();

export function planView(catalog) {
  const draft = createDraft(catalog.limits);
  let [shown, furthest] = [atFiles, atFiles];

  const files = filesStep(draft, catalog.limits, wasAdded => {
    const hasLog = draft.named("logs").length > 0;
    if (!hasLog) {
      delete draft.settings.log;
    }
    allowUpTo(hasLog ? atColumns : atFiles);
    columns.restart();
    if (wasAdded) {
      go(atColumns);
    }
  }, () => go(atColumns));

  const columns = columnsStep(draft, catalog, {
    onChange: () => allowUpTo(atColumns),
    onRead(summary) {
      settings.setCurrency(summary.currency);
      furthest = Math.max(furthest, atSettings);
      draw();
    },
    next: () => go(atSettings),
  });

  const settings = settingsStep(draft, catalog, {
    onChange: () => allowUpTo(atSettings),
    onLoad() {
      allowUpTo(atSettings);
      columns.restart();
    },
    next() {
      allowUpTo(atResult);
      go(atResult);
      result.run();
    },
  });

  const result = resultStep(draft, catalog, problem => {
    allowUpTo(atSettings);
    go(atSettings);
    settings.showProblem(problem)?.focus();
  });

  const panels = [files, columns, settings, result].map((step, index) => h("section.step", { tabindex: -1, "aria-label": names[index] }, step.element));
  const tabs = names.map((name, index) => h("button", { type: "button", onclick: () => go(index) }, h("span.count", String(index + 1)), h("span", name)));

  function draw() {
    panels.forEach((panel, index) => (panel.hidden = index !== shown));
    tabs.forEach((tab, index) => {
      Object.assign(tab, { disabled: index > furthest, ariaCurrent: index === shown ? "step" : null });
      tab.classList.toggle("done", index < furthest);
    });
  }

  function go(step) {
    shown = step;
    draw();
    panels[step].focus({ preventScroll: true });
  }

  function allowUpTo(step) {
    [furthest, shown] = [step, Math.min(shown, step)];
    result.clear();
    draw();
  }

  draft.onLost = problem => {
    allowUpTo(atFiles);
    files.lost(problem);
  };
  const element = h("div.view.plan",
    heading("Plan prices and pay", "From your own trip log to prices, pay and menus for every zone and hour."),
    h("nav.stepper", { "aria-label": "Steps" }, tabs),
    panels);
  takeDrops(element, dropped => {
    go(atFiles);
    files.add(dropped);
  });
  draw();
  return { element };
}
