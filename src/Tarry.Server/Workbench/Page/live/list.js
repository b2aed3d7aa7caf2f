// The open markets, to choose among. Cards stay while their numbers change, so that clicks and focus are never lost.
import { h, icon, refill } from "../common/dom.js";
import { money, number } from "../common/format.js";

const glance = market => `${number(market.waiting)} waiting · ${money(market.totals.takings, market.currency)}`;

export function marketList(catalog) {
  const pictures = { plan: "file", ...Object.fromEntries(catalog.models.map(model => [model.name, model.family.name])) };
  const cards = new Map();
  const element = h("nav.markets", { "aria-label": "Markets" });

  function card(name) {
    const [emblem, status] = [h("span.emblem"), h("small")];
    return { emblem, status, link: h("a.question", { href: `#/live/${name}` }, emblem, h("span", h("span.name", name), status)) };
  }

  return {
    element,
    show(markets, unavailable, chosen) {
      const lines = new Map([
        ...markets.map(market => [market.name, { model: market.model, text: glance(market) }]),
        ...unavailable.map(name => [name, { model: "alert", text: "Not answering yet" }]),
      ]);
      [...cards.keys()].filter(name => !lines.has(name)).forEach(name => cards.delete(name));
      for (const [name, { model, text }] of lines) {
        const { emblem, status, link } = cards.get(name) ?? cards.set(name, card(name)).get(name);
        refill(emblem, pictures[model] ?? model, icon);
        status.textContent = text;
        link.ariaCurrent = name === chosen ? "true" : null;
      }
      refill(element, [...cards.keys()].sort(), names => names.map(name => cards.get(name).link));
    },
  };
}
