// Draws maps of zones (see MapFigure.cs) as SVG. Reports and the workbench share it. Names only ever become text nodes.
"use strict";
window.TarryMaps = (() => {
  const svgSpace = "http://www.w3.org/2000/svg";
  const steps = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 };
  const zoomKeys = { "+": 2, "=": 2, "-": 0.5 };
  const maps = new WeakMap();

  function element(tag, className, ...children) {
    const made = document.createElement(tag);
    made.className = className;
    made.append(...children);
    return made;
  }

  function shape(tag, attributes) {
    const made = document.createElementNS(svgSpace, tag);
    Object.entries(attributes).forEach(([name, value]) => made.setAttribute(name, value));
    return made;
  }

  function button(text, action, label) {
    const made = element("button", "", text);
    made.type = "button";
    made.ariaLabel = label ?? null;
    made.addEventListener("click", action);
    return made;
  }

  /** The part of the map that is in sight, with a ruler to match. */
  function camera(svg, ruler, { width, height, unitsPerKm }) {
    const margin = 1.06;
    const closest = Math.max(width, height) / 100;
    const view = { x: width / 2, y: height / 2, zoom: 1 };
    const pixelsPerUnit = () => (view.zoom / margin) * Math.min(svg.clientWidth / width, svg.clientHeight / height);

    function show() {
      view.x = view.zoom > 1 ? Math.min(width, Math.max(0, view.x)) : width / 2;
      view.y = view.zoom > 1 ? Math.min(height, Math.max(0, view.y)) : height / 2;
      const [across, down] = [width, height].map(length => (length * margin) / view.zoom);
      svg.setAttribute("viewBox", `${view.x - across / 2} ${view.y - down / 2} ${across} ${down}`);
      svg.classList.toggle("zoomed", view.zoom > 1);
      const pixelsPerKm = pixelsPerUnit() * unitsPerKm;
      const decade = 10 ** Math.floor(Math.log10(100 / pixelsPerKm));
      const kilometres = [5, 2, 1].map(times => times * decade).find(length => length * pixelsPerKm <= 100);
      ruler.textContent = pixelsPerKm > 0 && kilometres ? `${Number(kilometres.toPrecision(1))} km` : "";
      ruler.style.width = `${kilometres * pixelsPerKm}px`;
    }

    function centre(path) {
      const box = path.getBBox();
      Object.assign(view, { x: box.x + box.width / 2, y: box.y + box.height / 2 });
      show();
    }

    svg.addEventListener("pointermove", event => {
      if (event.buttons === 1 && view.zoom > 1) {
        view.x -= event.movementX / pixelsPerUnit();
        view.y -= event.movementY / pixelsPerUnit();
        show();
      }
    });
    new ResizeObserver(show).observe(svg);
    show();
    return {
      centre,
      zoom(factor, path) {
        view.zoom = Math.min(closest, Math.max(1, view.zoom * factor));
        centre(path);
      },
    };
  }

  function create(holder, first) {
    let figure = first;
    const chosen = { layer: 0, band: 0, area: 0 };

    // The area that was last clicked or reached by key. The pointer only borrows the figures from it.
    let pinned = 0;
    const paths = first.areas.map(area => shape("path", { class: "area", d: area.path, role: "img", tabindex: -1, "data-zone": area.key }));
    const largestFirst = paths.map((_, place) => place).sort((one, other) => first.areas[other].size - first.areas[one].size);
    const highlight = shape("path", { class: "chosen" });
    const svg = shape("svg", { role: "group", "aria-label": `${first.title}. The arrow keys move between zones, the busiest first.` });
    svg.append(shape("path", { class: "blank", d: first.blank }), ...largestFirst.map(place => paths[place]), highlight);
    const ruler = element("div", "map-ruler");
    const view = camera(svg, ruler, first);
    const zoom = factor => view.zoom(factor, paths[pinned]);
    const layerButtons = first.layers.map((layer, place) => button(layer.name, () => choose({ layer: place })));
    const bands = element("select", "", ...first.bands.map(band => element("option", "", band)));
    bands.ariaLabel = "Hours";
    bands.hidden = first.bands.length < 2;
    bands.addEventListener("change", () => choose({ band: bands.selectedIndex }));
    const legend = element("div", "");
    const readout = element("div", "map-readout");
    const textOf = (layer, area) => layer.texts[chosen.band][area] ?? "no figure";

    function showArea(area) {
      chosen.area = area;
      highlight.setAttribute("d", figure.areas[area].path);
      const figures = figure.layers.flatMap(layer => [element("dt", "", layer.name), element("dd", "", textOf(layer, area))]);
      readout.replaceChildren(element("h4", "", figure.areas[area].label), element("dl", "", ...figures));
    }

    function pin(area) {
      paths[pinned].tabIndex = -1;
      paths[area].tabIndex = 0;
      pinned = area;
      showArea(area);
    }

    function colour(path, shade, isSigned) {
      if (shade === null) {
        delete path.dataset.tone;
        return;
      }
      const direction = shade < 0 ? "down" : "up";
      path.dataset.tone = isSigned ? direction : "more";
      path.style.setProperty("--shade", `${Math.round(100 * Math.abs(shade))}%`);
    }

    function choose(change) {
      Object.assign(chosen, change);
      const layer = figure.layers[chosen.layer];
      layerButtons.forEach((control, place) => (control.ariaPressed = String(place === chosen.layer)));
      paths.forEach((path, area) => {
        colour(path, layer.shades[chosen.band][area], layer.signed);
        const figures = figure.layers.map(each => `${each.name}: ${textOf(each, area)}`);
        path.setAttribute("aria-label", [figure.areas[area].label, ...figures].join(". "));
      });
      legend.replaceChildren(
        element("p", "", layer.caption),
        element("div", layer.signed ? "map-ramp signed" : "map-ramp"),
        element("div", "map-ticks", ...layer.legend.map(text => element("span", "", text))));
      showArea(chosen.area);
    }

    paths.forEach((path, area) => {
      path.addEventListener("pointerenter", () => showArea(area));
      path.addEventListener("click", () => pin(area));
      path.addEventListener("focus", () => pin(area));
    });
    svg.addEventListener("pointerleave", () => showArea(pinned));
    svg.addEventListener("keydown", event => {
      if (event.ctrlKey || event.metaKey || event.altKey) {
        return;
      }
      const next = { Home: 0, End: paths.length - 1 }[event.key] ?? (pinned + steps[event.key] + paths.length) % paths.length;
      if (paths[next]) {
        event.preventDefault();
        paths[next].focus({ preventScroll: true });
        view.centre(paths[next]);
      } else if (zoomKeys[event.key]) {
        zoom(zoomKeys[event.key]);
      }
    });

    const zoomButtons = element("div", "map-zoom", button("+", () => zoom(2), "Zoom in"), button("−", () => zoom(0.5), "Zoom out"));
    const hint = element("p", "", "Point at a zone, tap it, or use the arrow keys. Zones without colour have no figure.");
    holder.replaceChildren(
      element("h3", "", first.title),
      element("div", "map-controls", element("div", "map-layers", ...layerButtons), bands),
      element("div", "map-body", element("div", "map-stage", svg, zoomButtons, ruler), element("div", "map-side", legend, readout, hint)));
    pin(0);
    return {
      areas: first.areas,
      update(next) {
        figure = next;
        choose({});
      },
    };
  }

  /** Fills a <figure class="map">. Given the same list of areas again, it only recolours them, and keeps the view and the focus. */
  function draw(holder, figure) {
    if (maps.get(holder)?.areas !== figure.areas) {
      maps.set(holder, create(holder, figure));
    }
    maps.get(holder).update(figure);
  }

  document.addEventListener("DOMContentLoaded", () => {
    document.querySelectorAll("figure.map[data-map]").forEach(holder => draw(holder, JSON.parse(holder.dataset.map)));
  });
  return { draw };
})();
