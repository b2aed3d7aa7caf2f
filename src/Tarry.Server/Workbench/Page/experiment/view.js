// Experiment: design a test, start and watch it, and read it. The steps are days apart, so each can be reached by itself.
import { h, takeDrops } from "../common/dom.js";
import { heading } from "../common/parts.js";
import { designStep } from "./design.js";
import { readStep } from "./read.js";
import { watchStep } from "./watch.js";

const names = ["Design", "Start and watch", "Read"];
const [atDesign, atWatch, atRead] = names.keys();

export function experimentView(catalog) {
  let shown = atDesign;
  const read = readStep(catalog);
  const watch = watchStep(market => {
    go(atRead);
    read.ofMarket(market);
  });
  const design = designStep(catalog, text => {
    go(atWatch);
    watch.start(text);
  });
  const steps = [design, watch, read];
  const panels = steps.map((step, index) => h("section.step", { tabindex: -1, "aria-label": names[index] }, step.element));
  const tabs = names.map((name, index) =>
    h("button", { type: "button", onclick: () => go(index) }, h("span.count", String(index + 1)), h("span", name)));

  function show() {
    panels.forEach((panel, index) => (panel.hidden = index !== shown));
    tabs.forEach((tab, index) => (tab.ariaCurrent = index === shown ? "step" : null));
    if (shown === atWatch) {
      watch.look();
    }
  }

  function go(step) {
    shown = step;
    show();
    panels[step].focus({ preventScroll: true });
  }

  const element = h("div.view.experiment",
    heading("Test prices and pay", "A log cannot show how customers answer to a price. A few weeks of randomised prices can."),
    h("nav.stepper", { "aria-label": "Steps" }, tabs),
    panels);
  takeDrops(element, dropped => steps[shown].add?.(dropped));
  return { element, show };
}
