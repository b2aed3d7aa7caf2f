// What a scenario comes to: headlines, the customer's menu, charts and tables. Each part is dimmed while it is out of date.
import { fill, h, refill } from "../common/dom.js";
import { drawCharts, faultLine, notices, skeletons, table, tiles } from "../common/parts.js";
import { phone } from "../common/phone.js";

function menuCard(scenario) {
  const screen = phone();
  const [switcher, caption] = [h("div.segments", { role: "group", "aria-label": "Situation" }), h("p.help")];
  let [menus, chosen] = [[], 0];

  function choose(index) {
    chosen = Math.min(index, menus.length - 1);
    [...switcher.children].forEach((segment, place) => (segment.ariaPressed = String(place === chosen)));
    caption.textContent = menus[chosen].description;
    screen.show(menus[chosen], scenario.name);
  }

  return {
    element: h("section.menu", { "aria-label": "The customer's menu" }, h("h2", "What the customer sees"), switcher, screen.element, caption),
    show(given) {
      menus = given;
      const segment = (name, index) => h("button", { type: "button", onclick: () => choose(index) }, name);
      refill(switcher, menus.map(menu => menu.situation), names => names.length > 1 && names.map(segment));
      choose(chosen);
    },
  };
}

export function resultsPanel(scenario, simulation) {
  const fault = faultLine();
  const warnings = h("div.stack");
  const headlines = h("dl.tiles", { "aria-live": "polite", "aria-atomic": "true" }, skeletons(6, "tile"));
  const menu = menuCard(scenario);
  const [firstChart, otherCharts] = [h("div.charts", skeletons(1, "chart")), h("div.charts")];
  const details = h("div.stack");
  const [quick, slow] = [[headlines, menu.element], [firstChart, otherCharts, details]];
  const mark = (parts, isStale) => parts.forEach(part => (part.ariaBusy = String(isStale)));
  const element = h("div.results",
    fault.element,
    h("div.stage", headlines, menu.element, firstChart, warnings),
    simulation,
    otherCharts,
    h("details.card.everything", h("summary", "In tables"), details));

  return {
    element,
    outdate: () => mark([...quick, ...slow], true),
    summary(summary, isCurrent) {
      element.classList.remove("failed");
      fault.show(null);
      fill(headlines, tiles(summary.headlines));
      fill(warnings, notices(summary.warnings));
      menu.show(summary.menus);
      mark(quick, !isCurrent);
    },
    figures(figures) {
      drawCharts(firstChart, figures.slice(0, 1));
      drawCharts(otherCharts, figures.slice(1));
      mark([firstChart, otherCharts], false);
    },
    results({ tables, footnote }) {
      fill(details, tables.map(table), h("p.help", footnote));
      mark([details], false);
    },
    failed(message, action) {
      element.classList.add("failed");
      fault.show(message, action);
    },
  };
}
