// The last minutes of each market, as this page saw them, and the charts that follow from them.
import { getJson } from "../common/api.js";
import { label } from "../common/format.js";
import { marketPath } from "../common/publish.js";

const keptSeconds = 120;
const shortestAxisSeconds = 30;
const eventsLookedBack = 4000;
const mostPayments = 1500;

// A pooled trip leaves between two looks at the market, so its value at that moment is a gauge of its own.
const departure = "lastTripValue";

const secondsOf = time => Date.parse(time) / 1000;

export const gaugeOf = (market, name) => market.gauges.find(gauge => gauge.name === name)?.value ?? null;

const atDeparture = (look, before) => ({ time: look.time, gauges: [{ name: "collectiveValue", value: gaugeOf(look, departure) }, ...before.gauges] });

export function createHistory(first) {
  let looks = [];
  let payments = [];
  let earlier = null;

  const hasLeft = index => index > 0 && gaugeOf(looks[index], departure) !== gaugeOf(looks[index - 1], departure);

  function notePayments(time, { takings, pay }) {
    const last = payments.at(-1);
    if (last?.takings !== takings || last?.pay !== pay) {
      payments = [...payments.slice(-mostPayments), { time, takings, pay }];
    }
  }

  function gaugeSeries(market, isMoney, now) {
    const seen = isMoney ? looks.flatMap((look, index) => (hasLeft(index) ? [atDeparture(look, looks[index - 1]), look] : look)) : looks;

    // A blank first point keeps the axis from shrinking to the first few seconds.
    const shown = [{ time: Math.min(now - shortestAxisSeconds, looks[0].time), gauges: [] }, ...seen];
    const x = shown.map(look => look.time - now);
    const style = name => (name === "threshold" ? "dashed" : isMoney ? "line" : "steps");
    return market.gauges.filter(gauge => gauge.isMoney === isMoney && gauge.name !== departure)
      .map(({ name }, color) => ({ name: label(name), color, style: style(name), x, y: shown.map(look => gaugeOf(look, name)) }))
      .filter(series => series.y.some(value => value !== null));
  }

  function departures(now) {
    const left = looks.filter((_, index) => hasLeft(index));
    const [x, y] = [left.map(look => look.time - now), left.map(look => gaugeOf(look, departure))];
    return left.length > 0 ? [{ name: "A trip leaves", style: "points", color: 3, x, y }] : [];
  }

  function takingsFigure(market, now) {
    const [size, unit] = [[86_400, "Days"], [3600, "Hours"], [60, "Minutes"]].find(([seconds]) => now - payments[0].time > 3 * seconds) ?? [1, "Seconds"];
    const points = [...payments, { ...payments.at(-1), time: now }];
    const x = points.map(point => (point.time - now) / size);
    const series = (name, color) => ({ name: label(name), style: "steps", color, x, y: points.map(point => point[name]) });
    return { title: "Takings and pay", xLabel: `${unit} from now`, yLabel: `So far (${market.currency})`, series: ["takings", "pay"].map(series) };
  }

  return {
    /** Whether it is still the same market, and not one opened later under its name. */
    covers: market => market.openedAt === first.openedAt,

    add(market) {
      const time = secondsOf(market.time);
      looks = [...looks.filter(look => time - look.time <= keptSeconds), { time, gauges: market.gauges }];
      notePayments(time, market.totals);
    },

    /** Reads from the journal, once, the payments that came before the page's first look. */
    lookBack() {
      const from = Math.max(1, first.sequence - eventsLookedBack);
      return (earlier ??= getJson(`${marketPath(first.name)}/events?type=charged,paid&from=${from}&limit=${eventsLookedBack}`).then(({ events }) => {
        let { takings, pay } = first.totals;
        const isEarlier = event => event.sequence <= first.sequence && secondsOf(event.time) >= secondsOf(first.openedAt);
        const before = events.filter(isEarlier).slice(-mostPayments).reverse().map(({ type, time, amount }) => {
          const after = { time: secondsOf(time), takings, pay };
          [takings, pay] = type === "charged" ? [takings - amount, pay] : [takings, pay - amount];
          return after;
        });
        payments = [...before.reverse(), ...payments];
      }, () => (earlier = null)));
    },

    figures(market) {
      const now = secondsOf(market.time);
      const recent = (title, yLabel, series) => ({ title, xLabel: "Seconds from now", yLabel, series, fromZero: true });
      const title = gaugeOf(market, "collectiveValue") === null ? "Prices" : "Collective value and its threshold";
      const prices = recent(title, `Amount (${market.currency})`, [...gaugeSeries(market, true, now), ...departures(now)]);
      const queues = recent("Queues and counts", "Count", gaugeSeries(market, false, now));
      return [prices, queues, takingsFigure(market, now)].filter(figure => figure.series.some(series => series.y.some(Boolean)));
    },
  };
}
