// Starts the workbench, and shows the view that the address names: #/explore/EXAMPLE, #/plan, #/experiment or #/live/MARKET.
import { experimentView } from "./experiment/view.js";
import { exploreView } from "./explore/view.js";
import { liveView } from "./live/view.js";
import { planView } from "./plan/view.js";
import { getJson } from "./common/api.js";
import { button } from "./common/dom.js";
import { forgetKey, hasKey } from "./common/key.js";
import { state } from "./common/parts.js";

const makers = new Map([["explore", exploreView], ["plan", planView], ["experiment", experimentView], ["live", liveView]]);
const main = document.getElementById("main");

// Views stay in the page while hidden, so that a plan goes on being made and sliders keep their places.
const views = new Map();

function route(catalog) {
  const [, wanted, detail] = location.hash.split("/");
  const name = makers.has(wanted) ? wanted : "explore";
  if (!views.has(name)) {
    views.set(name, makers.get(name)(catalog));
    main.append(views.get(name).element);
  }
  const isNewView = views.get(name).element.hidden;
  for (const [other, view] of views) {
    view.element.hidden = other !== name;
  }
  for (const link of document.querySelectorAll("[data-view]")) {
    link.ariaCurrent = link.dataset.view === name ? "page" : null;
    if (link.ariaCurrent) {
      document.title = `${link.textContent} · Tarry`;
    }
  }
  if (isNewView) {
    scrollTo(0, 0);
  }
  views.get(name).show?.(detail);
}

async function start() {
  let catalog;
  try {
    catalog = await getJson("/workbench/catalog");
  } catch (fault) {
    main.replaceChildren(state("alert", "The workbench could not start", fault.message, button("Try again", start, "primary")));
    return;
  }
  main.replaceChildren();
  document.getElementById("demo").hidden = !catalog.demo;
  document.getElementById("forget-key").hidden = !hasKey();
  addEventListener("hashchange", () => route(catalog));
  route(catalog);
}

document.getElementById("skip").addEventListener("click", () => main.focus());
document.getElementById("forget-key").addEventListener("click", () => {
  forgetKey();
  location.reload();
});

// A file dropped beside its target would otherwise replace the page.
for (const type of ["dragover", "drop"]) {
  addEventListener(type, event => event.dataTransfer.types.includes("Files") && event.preventDefault());
}
start();
