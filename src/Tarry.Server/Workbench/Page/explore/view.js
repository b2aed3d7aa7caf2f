// Explore: a question, a scenario that answers it, and results that follow its inputs.
import { postJson } from "../common/api.js";
import { button, fileButton, fill, h, icon, saveJson, select, takeDrops } from "../common/dom.js";
import { bytes, slug } from "../common/format.js";
import { faultLine, heading } from "../common/parts.js";
import { publish } from "../common/publish.js";
import { inputsPanel } from "./inputs.js";
import { kindredModels, questionStrip } from "./questions.js";
import { resultsPanel } from "./results.js";
import { simulationCard } from "./simulation.js";
import { createSolver } from "./solver.js";

// Stands in the address for the user's own file, where an example's name otherwise does.
const ownFile = "file";

// Changes outlast a reload, but not the tab. A scenario too large for the browser's store is only kept in memory.
const edits = new Map();
const recall = name => edits.get(name) ?? JSON.parse(sessionStorage.getItem(`tarry-scenario-${name}`));

function remember(name, scenario) {
  edits.set(name, scenario);
  try {
    sessionStorage.setItem(`tarry-scenario-${name}`, JSON.stringify(scenario));
  } catch {
    sessionStorage.removeItem(`tarry-scenario-${name}`);
  }
}

export function exploreView(catalog) {
  const strip = questionStrip(catalog);
  const fault = faultLine();
  const workspace = h("div");
  const element = h("div.view.explore", strip.element, fault.element, workspace);
  let current = null;
  takeDrops(element, load);

  async function load([file]) {
    try {
      if (file.size > catalog.limits.scenarioBytes) {
        throw new Error(`A scenario may have ${bytes(catalog.limits.scenarioBytes)}. If this is a trip log, drop it on Plan.`);
      }
      remember(ownFile, await postJson("/workbench/scenario/read", await file.text()));
      open(ownFile);
      location.hash = `#/explore/${ownFile}`;
    } catch (problem) {
      fault.show(`${file.name}: ${problem.message}`);
    }
  }

  function examplePicker(name, model) {
    const kin = kindredModels(catalog, model);
    const rank = example => 2 * kin.indexOf(example.scenario.model) + (example.name === example.scenario.model ? 0 : 1);
    const examples = catalog.examples.filter(example => kin.includes(example.scenario.model)).sort((first, second) => rank(first) - rank(second));
    const options = examples.map(example => [example.name, example.scenario.name ?? example.name]);
    const onchange = event => (location.hash = `#/explore/${event.target.value}`);
    return select(recall(ownFile) ? [...options, [ownFile, "Your file"]] : options, name, { "aria-label": "Example", id: "example", onchange });
  }

  function open(name) {
    const example = catalog.examples.find(known => known.name === name);
    const scenario = recall(name) ?? structuredClone(example.scenario);
    const model = catalog.models.find(known => known.name === scenario.model);
    const fileName = () => slug(scenario.name ?? "", scenario.model);
    const reset = button("Reset", () => {
      remember(name, null);
      open(name);
      document.getElementById("example").focus();
    });
    reset.hidden = !example;
    reset.disabled = !recall(name);

    current?.stop();
    current = { name, ...workbench(scenario, model, catalog, () => {
      remember(name, scenario);
      reset.disabled = false;
    }) };
    const hadFocus = document.activeElement?.id === "example";
    strip.mark(model.name);
    fault.show(null);
    fill(workspace,
      heading(model.question, example?.description ?? scenario.name ?? "Your own scenario.",
        examplePicker(name, model.name),
        reset,
        fileButton([icon("upload"), "Load"], load, { accept: ".json,.jsonc" }),
        button([icon("download"), "Download"], () => saveJson(`${fileName()}.json`, scenario)),
        button([icon("pulse"), "Publish"], () => publish({ name: fileName(), body: () => scenario }))),
      current.element);
    if (hadFocus) {
      document.getElementById("example").focus();
    }
  }

  return {
    element,
    show(wanted) {
      const isKnown = catalog.examples.some(example => example.name === wanted) || (wanted === ownFile && recall(ownFile));
      const name = isKnown ? wanted : current?.name ?? catalog.models[0].name;
      if (name !== current?.name) {
        open(name);
      }
      history.replaceState(null, "", `#/explore/${name}`);
    },
  };
}

/** One scenario's inputs beside its results. */
function workbench(scenario, model, catalog, onEdit) {
  const simulation = simulationCard(scenario);
  const results = resultsPanel(scenario, simulation.element);
  const inputs = inputsPanel(scenario, model, catalog, () => {
    onEdit();
    solve();
  });
  const solver = createSolver({
    summary(summary, isCurrent) {
      inputs.showProblem(null);
      inputs.show(summary);
      results.summary({ ...summary, warnings: summary.warnings.map(inputs.withLabels) }, isCurrent);
    },
    figures: results.figures,
    results: results.results,
    failed(problem) {
      const input = inputs.showProblem(problem);
      inputs.element.classList.add("failed");
      if (input) {
        results.failed("One input needs another look. Until then these results are out of date.", button("Show me", () => input.focus(), "link"));
      } else {
        results.failed(inputs.withLabels(problem.message), button("Try again", solve, "link"));
      }
    },
  });

  function solve() {
    inputs.element.classList.remove("failed");
    simulation.reset();
    results.outdate();
    solver.solve(scenario);
  }

  solve();
  return {
    element: h("div.bench", inputs.element, results.element),
    stop() {
      solver.stop();
      simulation.reset();
    },
  };
}
