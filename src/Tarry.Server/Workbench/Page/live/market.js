// One live market in full.
import { send } from "../common/api.js";
import { ask } from "../common/dialog.js";
import { button, h, refill } from "../common/dom.js";
import { duration, label, money, number, percent } from "../common/format.js";
import { drawCharts, notices, table, tiles } from "../common/parts.js";
import { marketPath } from "../common/publish.js";
import { queueMap } from "./map.js";
import { poolMeter } from "./pool.js";
import { quoteCard } from "./quote.js";

const zonesShown = 12;

function headlines({ totals, currency, waiting, freeProviders, needsProviders, drift }) {
  const quotes = `from ${number(totals.quotes)} ${totals.quotes === 1 ? "quote" : "quotes"}`;
  const forecast = drift?.ratio !== undefined && `lately ${percent(drift.ratio)} of the forecast`;
  return [
    { label: "Waiting now", value: number(waiting), note: needsProviders && `${number(freeProviders)} ${freeProviders === 1 ? "provider" : "providers"} free` },
    { label: "Orders", value: number(totals.orders), note: forecast ? `${quotes}; ${forecast}` : quotes },
    { label: "Served", value: number(totals.served), note: `${number(totals.cancelled + totals.released)} left unserved` },
    { label: "Mean wait", value: duration(totals.meanWaitSeconds), note: totals.served > 0 && `longest ${duration(totals.longestWaitSeconds)}` },
    { label: "Takings", value: money(totals.takings, currency), note: `${money(totals.pay, currency)} paid out` },
    { label: "Margin", value: money(totals.margin, currency), note: totals.takings > 0 && `${percent(totals.margin / totals.takings)} of takings` },
  ];
}

function orderRows({ recentOrders, time }) {
  const isRecent = order => Date.parse(time) - Date.parse(order.placedAt) < 86_400_000;
  return recentOrders.map(order => ({
    status: order.status,
    cells: [
      new Date(order.placedAt).toLocaleString("en-GB", isRecent(order) ? { timeStyle: "medium" } : { dateStyle: "short" }),
      [order.side === "seller" && "Seller", order.zone, label(order.option).replace("-", " ")].filter(Boolean).join(" · "),
      money(order.price, order.currency),
      money(order.charge, order.currency),
      money(order.pay, order.currency),
      duration(Math.max(0, Date.parse(order.closedAt ?? time) - Date.parse(order.placedAt)) / 1000),
    ],
  }));
}

function ordersTable(orders) {
  if (orders.length === 0) {
    return h("div.card", h("h3", "Recent orders"), h("p.muted", "None yet. They appear here as your app places them."));
  }
  return table({
    title: "Recent orders",
    header: ["Status", "Placed", "Option", "Quoted", "Charged", "Paid out", "Wait"],
    numeric: [false, false, false, true, true, true, true],
    rows: orders.map(({ status, cells }) => [h(`span.badge.${status}`, label(status)), ...cells]),
  });
}

function zonesTable(zones) {
  const busiest = zones.toSorted((first, second) => second.waiting - first.waiting || second.freeProviders - first.freeProviders).slice(0, zonesShown);
  return table({
    title: zones.length > zonesShown ? `The ${zonesShown} longest queues of ${number(zones.length)} zones` : "Queues by zone",
    header: ["Zone", "Waiting", "Free providers"],
    numeric: [false, true, true],
    rows: busiest.map(zone => [zone.name, number(zone.waiting), number(zone.freeProviders)]),
  });
}

/** speed is how much faster than life a demo market's clock runs. */
export function marketPanel(first, catalog, speed) {
  const [title, facts, warnings, figures] = [h("h2"), h("p.muted"), h("div.stack"), h("dl.tiles")];
  const [charts, orders, zones, quote] = [h("div.charts"), h("div.orders"), h("div"), h("div")];
  const pool = poolMeter();
  const map = queueMap();
  const words = {
    title: `Close “${first.name}”?`,
    text: "It stops quoting, and waiting orders are released without charge. Its orders and events can still be read.",
    action: "Close the market",
    look: "danger",
  };
  const close = button("Close market", () => ask(words, () => send("DELETE", marketPath(first.name))));
  const element = h("section.market.stack", { "aria-label": "The chosen market" },
    h("header.heading", h("div", title, facts), close),
    warnings, figures, pool.element, map.element, charts,
    h("div.split", h("div.stack", zones, orders), quote));

  return {
    element,
    show(market, history) {
      const pace = speed && `simulated customers, ${number(speed)} times faster than life`;
      refill(title, market.title, text => text);
      refill(facts, [market.name, `${market.model}, version ${market.version}`, pace], parts => parts.filter(Boolean).join(" · "));
      refill(warnings, market.warnings, notices);
      refill(figures, headlines(market), tiles);
      pool.show(market);
      map.show(market);
      drawCharts(charts, history.figures(market));
      refill(zones, market.zones, given => given && zonesTable(given));
      refill(quote, [market.model, market.zones?.map(zone => zone.name)], () => quoteCard(market, catalog.models.find(model => model.name === market.model)));

      // A table that is being scrolled or read by keyboard keeps its place.
      const [scrolled, hadFocus] = [orders.firstChild?.scrollLeft ?? 0, orders.contains(document.activeElement)];
      refill(orders, orderRows(market), ordersTable);
      orders.firstChild.scrollLeft = scrolled;
      if (hadFocus) {
        orders.firstChild.focus({ preventScroll: true });
      }
    },
  };
}
