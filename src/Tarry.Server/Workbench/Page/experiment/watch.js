// Step 2: start an experiment on a market, watch it and stop it, all through the public routes.
import { getJson, send } from "../common/api.js";
import { ask, labelled } from "../common/dialog.js";
import { button, fileButton, h, refill, select } from "../common/dom.js";
import { duration, label, number } from "../common/format.js";
import { faultLine, state, subheading, table } from "../common/parts.js";
import { marketPath } from "../common/publish.js";
import { inPageWords } from "./summary.js";

const pause = 3000;
const tones = { running: "served", scheduled: "waiting", stopped: "warm", finished: "waiting" };

const experimentPath = market => `${marketPath(market)}/experiment`;

async function planMarkets() {
  const names = [];
  for (let after = ""; after !== undefined;) {
    const page = await getJson(`/v1/markets?after=${encodeURIComponent(after)}`);
    names.push(...page.markets.filter(market => market.model === "plan").map(market => market.name));
    after = page.next;
  }
  return names;
}

function armsTable(arms) {
  const share = arm => (arm.quotes > 0 ? `${(100 * arm.orders / arm.quotes).toFixed(1)}%` : "–");
  return table({
    header: ["Arm", "Quotes", "Orders", "Ordered", "Mean wait"],
    numeric: [false, true, true, true, true],
    rows: arms.map(arm => [label(arm.arm), number(arm.quotes), number(arm.orders), share(arm), duration(arm.meanWaitSeconds)]),
  });
}

/** read(market) is called to analyse a market's experiment. */
export function watchStep(read) {
  const [list, fault, refusal] = [h("div.stack"), faultLine(), faultLine()];
  const open = fileButton("Start an experiment.json", async ([file]) => start(await file.text()), { accept: ".json" });
  const element = h("div.stack", h("div.actions.onward", open), refusal.element, fault.element, list);
  let [timer, turn] = [null, 0];

  function card({ market, test }) {
    const isLive = ["running", "scheduled"].includes(test.state);
    return h("div.card.stack.test",
      subheading([market, " ", h(`span.badge.${tones[test.state]}`, label(test.state))],
        `${test.days} days from ${test.from}, by the clocks of ${test.timeZone}.`,
        isLive && button("Stop", () => stop(market)),
        test.state !== "scheduled" && button("Read the results", () => read(market), "primary")),
      test.state === "stopped" && h("p.notice", inPageWords(test.reason)),
      armsTable(test.arms),
      h("p.help", "These counts come without margins of error, and the arms may have had different hours so far. Decide by the results."));
  }

  const nothing = () => h("div.card", state("pulse", "No experiment has been started",
    "Design one, and start it on a market that serves a plan. To run it on another pricing system, follow its schedule.csv there."));

  async function look() {
    clearTimeout(timer);
    const own = ++turn;
    try {
      const testOf = market => getJson(experimentPath(market)).catch(problem => (problem.status === 404 ? null : Promise.reject(problem)));
      const found = await Promise.all((await planMarkets()).map(async market => ({ market, test: await testOf(market) })));
      if (own === turn) {
        refill(list, found.filter(({ test }) => test), tests => (tests.length > 0 ? tests.map(card) : nothing()));
        fault.show(null);
      }
    } catch (problem) {
      fault.show(problem);
    }
    if (own === turn && element.checkVisibility()) {
      timer = setTimeout(look, pause);
    }
  }

  async function start(text) {
    refusal.show(null);
    const markets = await planMarkets().catch(refusal.show);
    if (markets?.length === 0) {
      refusal.show("No market serves a plan yet. Publish one, and start again.", h("a.plain", { href: "#/plan" }, "Make a plan"));
    } else if (markets) {
      const market = select(markets.map(name => [name, name]), markets[0]);
      const words = {
        title: "Start the experiment",
        text: "Customers get its prices from its first day on.",
        action: "Start",
        content: labelled("Market", market),
      };
      const refuse = problem => Promise.reject(inPageWords(problem.message));
      await ask(words, () => send("PUT", experimentPath(market.value), text).catch(refuse));
      look();
    }
  }

  async function stop(market) {
    const text = `The next quote in “${market}” has the plan's own terms.`;
    const words = { title: "Stop the experiment?", text, action: "Stop it", look: "danger" };
    await ask(words, () => send("DELETE", experimentPath(market)));
    look();
  }

  return { element, look, start };
}
