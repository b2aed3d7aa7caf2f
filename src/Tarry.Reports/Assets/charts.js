// Draws Tarry's figures (see FigureJson.cs) with plotly.js, in the page's own colours. Reports and the workbench share it.
"use strict";
window.TarryCharts = (() => {
  const colourCount = 8;
  const drawn = new WeakMap();

  // plotly.js reads tags and entities in its labels; names must stay text.
  const plain = text => String(text).replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");

  function element(tag, className, text) {
    const made = document.createElement(tag);
    made.className = className;
    made.textContent = text ?? "";
    return made;
  }

  function trace(series, figure, colour) {
    const color = colour(`--series-${series.color % colourCount}`);
    const x = figure.categories ? series.x.map(place => plain(figure.categories[place] ?? place)) : series.x;
    const common = { name: plain(series.name), x, y: series.y, hovertemplate: "%{y:,.4~r}" };
    if (series.errors) {
      common.error_y = { type: "data", array: series.errors, color: series.style === "bars" ? colour("--ink") : color, thickness: 1.2, width: 4 };
    }
    switch (series.style) {
      case "bars":
        return { ...common, type: "bar", marker: { color } };
      case "points":
        return { ...common, mode: "markers", marker: { color, size: series.x.length > 60 ? 5 : 9, line: { color: colour("--card"), width: 1 } } };
      case "region":
        return { ...common, mode: "lines", fill: "toself", fillcolor: `${color}55`, line: { color, width: 1 }, hoveron: "fills", hoverinfo: "name", hovertemplate: undefined };
      default:
        return {
          ...common,
          mode: series.x.length > 1 ? "lines" : "markers",
          marker: { color },
          line: { color, width: 2.2, dash: series.style === "dashed" ? "dash" : "solid", shape: series.style === "steps" ? "hv" : "linear" },
        };
    }
  }

  function layout(figure, colour, font) {
    const axis = (label, log) => ({
      title: { text: plain(label), standoff: 8, font: { size: 12 } },
      type: log ? "log" : "linear",
      gridcolor: colour("--line"),
      zerolinecolor: colour("--muted"),
      linecolor: colour("--line"),
      exponentformat: "SI",
      minexponent: 4,
      separatethousands: true,
      automargin: true,
      fixedrange: true,
    });
    return {
      margin: { l: 8, r: 12, t: 8, b: 8 },
      font: { family: font, size: 12, color: colour("--muted") },
      paper_bgcolor: "transparent",
      plot_bgcolor: "transparent",
      showlegend: false,
      bargap: figure.categories?.length === 1 ? 0.75 : 0.35,
      hovermode: figure.series.some(series => series.style === "region") ? "closest" : "x unified",
      hoverlabel: { bgcolor: colour("--card"), bordercolor: colour("--line"), font: { color: colour("--ink") }, namelength: -1 },
      xaxis: { ...axis(figure.xLabel, figure.logX), showgrid: false, showline: true, zeroline: false, ...(figure.categories && { type: "category" }) },
      yaxis: { ...axis(figure.yLabel, figure.logY), rangemode: figure.fromZero ? "tozero" : "normal" },
    };
  }

  function legend(figure) {
    const list = element("ul", "legend");
    const named = new Map(figure.series.filter(series => series.name).map(series => [series.name, series]));
    for (const series of named.size > 1 ? named.values() : []) {
      const key = element("span", `key ${series.style}`);
      key.style.color = `var(--series-${series.color % colourCount})`;
      const item = element("li", "", series.name);
      item.prepend(key);
      list.append(item);
    }
    return list;
  }

  const resized = new ResizeObserver(entries => {
    for (const { target } of entries) {
      if (!target.isConnected) {
        resized.unobserve(target);
        Plotly.purge(target);
      } else if (target.offsetWidth > 0 && target.data) {
        Plotly.Plots.resize(target);
      }
    }
  });

  /** Fills a <figure class="chart">, or redraws it with new data. */
  function draw(holder, figure) {
    drawn.set(holder, figure);
    const styles = getComputedStyle(holder);
    const colour = name => styles.getPropertyValue(name).trim();
    const plot = holder.querySelector(".plot") ?? element("div", "plot");
    plot.setAttribute("role", "img");
    plot.setAttribute("aria-label", `${figure.title}. ${figure.caption ?? ""}`);
    holder.replaceChildren(element("h3", "", figure.title), legend(figure), plot, element("figcaption", "", figure.caption));
    resized.observe(plot);
    return Plotly.react(plot, figure.series.map(series => trace(series, figure, colour)), layout(figure, colour, styles.fontFamily), { displayModeBar: false });
  }

  /** Draws every chart on the page again, as after a change of theme. */
  function drawAll() {
    for (const holder of document.querySelectorAll("figure.chart")) {
      const figure = drawn.get(holder) ?? JSON.parse(holder.dataset.figure ?? "null");
      if (figure) {
        draw(holder, figure);
      }
    }
  }

  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", drawAll);
  document.addEventListener("DOMContentLoaded", drawAll);
  return { draw, drawAll };
})();
