// Sends a scenario or a plan to the live markets, through the same routes as any other caller.
import { getJson, send } from "./api.js";
import { ask, labelled } from "./dialog.js";
import { h } from "./dom.js";

export const marketPath = name => `/v1/markets/${encodeURIComponent(name)}`;

/** body() gives the scenario or plan.json. A plan whose log names no time zone needs one. */
export async function publish({ name, body, isPlan = false, needsTimeZone = false }) {
  const market = h("input", { value: name, required: true, spellcheck: "false", autocapitalize: "off" });
  const zone = h("input", { value: Intl.DateTimeFormat().resolvedOptions().timeZone, required: true, list: "time-zones", spellcheck: "false" });
  const zones = h("datalist", { id: "time-zones" }, Intl.supportedValuesOf("timeZone").map(value => h("option", { value })));
  const words = {
    title: "Publish to the live markets",
    text: "Customers are quoted these prices from then on.",
    action: "Publish",
    content: [
      labelled("Market name", market, "Letters, digits, dots, dashes and underscores."),
      needsTimeZone && [labelled("Time zone", zone, "The log does not say where its hours are local to."), zones],
    ],
  };

  // Real prices are never replaced by a slip: the first try under a name that is taken only warns.
  let warnedOf = null;
  let confirmedFor = null;
  const published = await ask(words, async () => {
    const wanted = market.value.trim();
    if (!/^[A-Za-z0-9][\w.-]*$/.test(wanted)) {
      throw new Error("Start the name with a letter or digit, and use only letters, digits, dots, dashes and underscores.");
    }
    if (warnedOf !== wanted && await isOpen(wanted)) {
      warnedOf = wanted;
      throw new Error(`“${wanted}” is open already. Publish again to re-price it; its open orders keep their terms.`);
    }
    const query = new URLSearchParams({ confirm: confirmedFor === wanted, ...(needsTimeZone && { timeZone: zone.value.trim() }) });
    try {
      await send("PUT", `${marketPath(wanted)}${isPlan ? "/plan" : ""}?${query}`, await body());
    } catch (problem) {
      if (problem.kind !== "needs-confirming") {
        throw problem;
      }
      confirmedFor = wanted;
      throw new Error(`${problem.message.split(" If that is meant")[0]} If that is meant, publish again.`);
    }
  });
  if (published) {
    location.hash = `#/live/${market.value.trim()}`;
  }
}

const isOpen = name => getJson(marketPath(name)).then(() => true, fault => fault.status !== 404 && Promise.reject(fault));
