// The pieces that all views are made of. Tiles, tables and charts look as they do in the reports (see Parts.cs and theme.css).
import { fill, h, icon } from "./dom.js";

export const notices = warnings => warnings.map(warning => h("p.notice", warning));

export function tiles(headlines) {
  const tone = value => (/^\+.*%$/.test(value) ? ".good" : "");
  return headlines.map(({ label, value, note }) => h("div.tile", h("dt", label), h(`dd.value${tone(value)}`, value), h("dd.note", note)));
}

/** Cells are text or elements. */
export function table({ title, header, numeric, rows }) {
  const alignment = column => (numeric[column] ? "number" : "text");
  return h("div.table", { tabindex: 0 }, h("table",
    title && h("caption", title),
    header && h("thead", h("tr", header.map((name, column) => h(`th.${alignment(column)}`, { scope: "col" }, name)))),
    h("tbody", rows.map(row => h("tr", row.map((cell, column) => h(`td.${alignment(column)}`, cell)))))));
}

/** Draws figures into a holder that is in the page, reusing the charts that it has. */
export function drawCharts(holder, figures) {
  const charts = [...holder.querySelectorAll(":scope > figure.chart")];
  [...holder.children].filter(child => !charts.slice(0, figures.length).includes(child)).forEach(child => child.remove());
  figures.forEach((figure, index) => window.TarryCharts.draw(charts[index] ?? holder.appendChild(h("figure.chart")), figure));
}

/** Stands in for what is loading. */
export const skeletons = (count, kind) => Array.from({ length: count }, () => h(`div.skeleton.${kind}`));

/** A whole area that is empty, or has failed. */
export function state(picture, title, text, ...actions) {
  return h("div.state", { role: picture === "alert" ? "alert" : null },
    h(`span.emblem.${picture}`, icon(picture)), h("h2", title), h("p", text), actions.length > 0 && h("div.actions", actions));
}

const headingOf = tag => (title, text, ...actions) => h("header.heading", h("div", h(tag, title), h("p.muted", text)), h("div.actions", actions));

export const [heading, subheading] = ["h1", "h2"].map(headingOf);

/** A place for an error, hidden while there is none. */
export function faultLine() {
  const element = h("p.fault", { role: "alert", hidden: true });
  return {
    element,
    show(fault, ...after) {
      element.hidden = !fault;
      fill(element, fault && [icon("alert"), h("span", fault.message ?? fault), after]);
    },
  };
}

/** A labelled bar, which is indeterminate until it is given a percentage. */
export function progressBar(label) {
  const bar = h("progress", { max: 100, "aria-label": label });
  const [stage, amount] = [h("span", { role: "status" }, label), h("span.muted")];
  return {
    element: h("div.progress", h("div", stage, amount), bar),
    show(progress) {
      if (progress.stage && stage.textContent !== progress.stage) {
        stage.textContent = progress.stage;
      }
      bar.value = progress.percent;
      amount.textContent = `${progress.percent}%`;
    },
  };
}
