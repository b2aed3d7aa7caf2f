// Live: the service's markets, read through its public routes about once a second while the view is on the screen.
import { getJson } from "../common/api.js";
import { button, fill, h, refill } from "../common/dom.js";
import { faultLine, heading, skeletons, state } from "../common/parts.js";
import { marketPath } from "../common/publish.js";
import { createHistory } from "./history.js";
import { marketList } from "./list.js";
import { marketPanel } from "./market.js";

const pageSize = 30;
const usualPause = 1000;
const longestPause = 10_000;

const demoNotice = "Demo: the customers and providers of the demo markets are simulated, and no money is real. Everything here is deleted when the service stops.";

function emptyState() {
  return h("div.card", state("pulse", "No market is open yet",
    "Publish a plan or a scenario, and watch it here. To see simulated customers first, start the service with “tarry serve --demo”.",
    h("a.primary", { href: "#/plan" }, "Make a plan"), h("a.plain", { href: "#/explore" }, "Explore a scenario")));
}

export function liveView(catalog) {
  const [list, fault, histories] = [marketList(catalog), faultLine(), new Map()];
  const [detail, pager] = [h("div", h("dl.tiles", skeletons(6, "tile"))), h("div.actions")];
  const [board, blank] = [h("div.board", h("div.stack", list.element, pager), detail), h("div", { hidden: true }, emptyState())];
  const signal = h("span.signal", { role: "status" });
  const pause = button("Pause", () => {
    isPaused = !isPaused;
    pause.textContent = isPaused ? "Resume" : "Pause";
    showSignal(isPaused ? "Paused" : "Live");
    look(!isPaused);
  });
  const element = h("div.view.live",
    heading("Live markets", "Queues, orders, takings and waits, as they happen.", signal, pause),
    catalog.demo && h("p.notice", demoNotice),
    fault.element, blank, board);

  // The name after which each page of the list starts, up to the one shown.
  const pages = [""];
  let [chosen, panel, isPaused, timer, turn] = [null, null, false, 0, 0];

  function showSignal(words) {
    refill(signal, words, text => text);
    signal.dataset.state = words;
  }

  function note(market) {
    if (!histories.get(market.name)?.covers(market)) {
      histories.set(market.name, createHistory(market));
    }
    histories.get(market.name).add(market);
  }

  function showMarket(market, isStarting) {
    if (!market) {
      panel = null;
      refill(detail, [chosen, isStarting], () => h("div.card", isStarting
        ? state("timing", `“${chosen}” does not answer yet`, "It may still be solving after a restart.")
        : state("pulse", `“${chosen}” is not open`, "It has been closed, or was never published. Choose another market.")));
      return;
    }
    if (panel?.name !== market.name) {
      panel = { name: market.name, ...marketPanel(market, catalog, catalog.demo?.find(demo => demo.name === market.name)?.speed) };
      fill(detail, panel.element).signature = null;
    }
    histories.get(market.name).lookBack();
    panel.show(market, histories.get(market.name));
  }

  async function refresh(isWanted) {
    const { markets, unavailable, next } = await getJson(`/v1/markets?limit=${pageSize}${pages.at(-1) && `&after=${pages.at(-1)}`}`);
    const name = chosen ?? markets[0]?.name ?? unavailable[0];
    const listed = markets.find(market => market.name === name);

    // Lists leave out a plan's zones, and the chosen market may be on another page.
    const needsOwnLook = listed ? listed.model === "plan" : name && !unavailable.includes(name) && (next || pages.length > 1);
    const market = needsOwnLook ? await getJson(marketPath(name)).catch(problem => (problem.status === 404 ? null : Promise.reject(problem))) : listed;
    if (!isWanted()) {
      return;
    }
    const isEmpty = markets.length + unavailable.length === 0 && pages.length === 1;
    [chosen, blank.hidden, board.hidden] = [name, !isEmpty, isEmpty];
    [...markets.filter(other => other.name !== name), ...(market ? [market] : [])].forEach(note);
    list.show(markets, unavailable, chosen);
    refill(pager, [pages.length, next], () => [
      pages.length > 1 && button("Previous", () => look(pages.pop())),
      next && button("Next", () => look(pages.push(next))),
    ]);
    showMarket(market, unavailable.includes(name));
  }

  /** Looks now if asked to or if anybody is watching, and again after a pause that grows when the service is slow. */
  async function look(isAsked) {
    const [mine, started] = [++turn, performance.now()];
    clearTimeout(timer);
    if (isAsked || !(isPaused || element.hidden || document.hidden)) {
      try {
        await refresh(() => mine === turn);
        fault.show(null);
        showSignal(isPaused ? "Paused" : "Live");
        board.ariaBusy = "false";
      } catch (problem) {
        fault.show(`${problem.message} This page keeps trying.`);
        showSignal("Reconnecting");
        board.ariaBusy = "true";
      }
    }
    if (mine === turn) {
      timer = setTimeout(look, Math.min(longestPause, Math.max(usualPause, 2 * (performance.now() - started))));
    }
  }

  return {
    element,
    show(wanted) {
      chosen = wanted || chosen;
      look(true);
    },
  };
}
