// A pooled market's next trip: the collective value of those who wait, climbing to the threshold at which it leaves.
import { h } from "../common/dom.js";
import { money, number } from "../common/format.js";
import { gaugeOf } from "./history.js";

// The threshold stands this far along the track.
const thresholdPlace = 0.85;

export function poolMeter() {
  const [value, goal, sentence] = [h("strong"), h("span.muted"), h("p.muted")];
  const [level, mark] = [h("div.level"), h("div.mark", h("span", "Leaves here"))];
  const track = h("div.track", { role: "meter", "aria-label": "Collective value", "aria-valuemin": 0 }, level, mark);
  const element = h("section.card.pool", { hidden: true }, h("h3", "The next shared trip"), h("p.amount", value, goal), track, sentence);
  mark.style.left = `${100 * thresholdPlace}%`;

  function explain(market, threshold) {
    const waiting = market.waiting === 1 ? "1 customer waits" : `${number(market.waiting)} customers wait`;
    if (market.waiting === 0) {
      return "Nobody waits. Each customer who joins adds to the collective value, and waiting wears it down.";
    }
    return threshold === null
      ? `${waiting}, and no provider is free.`
      : `${waiting}. The trip leaves when their collective value reaches the threshold, unless a limit on seats or waits sends it sooner.`;
  }

  return {
    element,
    show(market) {
      const [collective, threshold] = [gaugeOf(market, "collectiveValue"), gaugeOf(market, "threshold")];
      element.hidden = collective === null;
      value.textContent = money(collective, market.currency);
      goal.textContent = threshold === null
        ? " collective value, with no threshold until a provider is free"
        : ` collective value, of a threshold of ${money(threshold, market.currency)}`;
      sentence.textContent = explain(market, threshold);
      mark.hidden = threshold === null;
      level.style.width = `${threshold > 0 ? Math.min(100, 100 * thresholdPlace * collective / threshold) : collective > 0 ? 50 : 0}%`;
      level.classList.toggle("adrift", threshold === null);
      Object.assign(track, { ariaValueNow: collective, ariaValueMax: Math.max(collective, threshold), ariaValueText: value.textContent + goal.textContent });
    },
  };
}
