// A plan's queues and free providers, on the map of its zones.
import { getJson } from "../common/api.js";
import { h } from "../common/dom.js";
import { number } from "../common/format.js";

// With a scale that ended at one, a single order would look like a crisis.
const leastTop = 4;

function layer(name, caption, counts) {
  const top = 2 * Math.ceil(Math.max(leastTop, ...counts) / 2);
  return {
    name,
    caption,
    signed: false,
    legend: [0, top / 2, top].map(count => number(count)),
    shades: [counts.map(count => count / top)],
    texts: [counts.map(count => number(count))],
  };
}

/** It stays hidden for a market without shapes. */
export function queueMap() {
  const element = h("figure.map", { hidden: true });
  let version = null;
  let outlines = null;
  let latest = null;

  function draw() {
    element.hidden = !(outlines && latest.zones);
    if (!element.hidden) {
      const zones = new Map(latest.zones.map(zone => [zone.name, zone]));
      const counts = read => outlines.areas.map(({ key }) => (zones.has(key) ? read(zones.get(key)) : 0));
      const layers = [
        layer("Waiting", "Orders that wait for a provider.", counts(zone => zone.waiting)),
        layer("Free providers", "As last reported, or else those who have signed on.", counts(zone => zone.reportedIdle ?? zone.freeProviders)),
      ];
      TarryMaps.draw(element, { ...outlines, title: "Queues now", bands: ["Now"], layers });
    }
  }

  async function load(market) {
    version = market.version;
    const reply = await getJson(`/workbench/markets/${encodeURIComponent(market.name)}/map`).catch(() => null);
    if (version === market.version) {
      // After a failure the next refresh asks again.
      version = reply && version;
      outlines = reply?.outlines;
      draw();
    }
  }

  return {
    element,
    show(market) {
      latest = market;
      if (market.zones && market.version !== version) {
        load(market);
      }
      draw();
    },
  };
}
