// Asks a live market for a real quote, and shows it on a phone.
import { readNumber } from "../form/row.js";
import { postJson } from "../common/api.js";
import { labelled } from "../common/dialog.js";
import { fill, h, select } from "../common/dom.js";
import { duration, money } from "../common/format.js";
import { faultLine } from "../common/parts.js";
import { phone } from "../common/phone.js";
import { marketPath } from "../common/publish.js";

function asMenu({ side, options, reason, currency }) {
  const wait = seconds => (seconds === undefined ? null : seconds === 0 ? "No wait" : `About ${duration(seconds)}`);
  const line = option => ({
    ...option,
    price: money(option.price, currency),
    expectedCharge: option.expectedCharge === undefined ? null : money(option.expectedCharge, currency),
    wait: wait(option.expectedWaitSeconds),
  });
  return { side, reason, options: options.map(line) };
}

export function quoteCard(market, model) {
  const [screen, fault, shown] = [phone(), faultLine(), h("div")];
  const zone = market.zones && select(market.zones.map(({ name }) => [name, name]), market.zones[0]?.name, {});
  const time = market.zones && h("input", { type: "datetime-local" });
  const size = (market.zones || model?.readsJobSize) && h("input", { placeholder: "the average", inputmode: "decimal" });
  const side = model?.quotesSellers && select([["buyer", "A buyer"], ["seller", "A seller"]], "buyer", {});

  async function ask(event) {
    event.preventDefault();
    const request = { zone: zone?.value, time: time?.value || undefined, distance: size ? readNumber(size.value) : undefined, side: side ? side.value : undefined };
    try {
      screen.show(asMenu(await postJson(`${marketPath(market.name)}/quotes`, request)), market.title);
      fill(shown, screen.element);
      fault.show(null);
    } catch (problem) {
      fill(shown);
      fault.show(problem);
    }
  }

  return h("form.card.quote.stack", { onsubmit: ask },
    h("div", h("h3", "Try a quote"), h("p.help", "It is a real one: the market counts it as an arrival. Nothing is ordered.")),
    zone && [labelled("Zone", zone), labelled("Local time", time, "Now, unless given.")],
    size && labelled(zone ? "Distance" : "Size of the job", size),
    side && labelled("For", side),
    h("button.plain", "Get a quote"),
    fault.element, shown);
}
