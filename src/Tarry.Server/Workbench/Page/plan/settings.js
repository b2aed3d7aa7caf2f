// Step 3: the goal, assumptions and guardrails. The engine checks them as they are typed.
import { createForm, fold } from "../form/form.js";
import { postJson } from "../common/api.js";
import { button, fileButton, fill, h, icon, saveJson } from "../common/dom.js";
import { faultLine, subheading } from "../common/parts.js";
import { inPageWords } from "./remedies.js";

const checkPath = "/workbench/settings/read";
const foremost = ["assumptions", "guardrails"];

/** onChange() follows each change of one setting, and onLoad() a settings file, which may also say how to read the log. */
export function settingsStep(draft, catalog, { onChange, onLoad, next }) {
  const fault = faultLine();
  const cards = h("div.settings");
  let [form, currency, checks] = [null, null, 0];

  function showProblem(problem) {
    const input = form.showProblem(problem);
    fault.show(problem && !input && inPageWords(problem.message, catalog));
    return input;
  }

  /** Resolves to the problem with the settings, if there is one. */
  async function check() {
    const turn = ++checks;
    const problem = await postJson(checkPath, draft.settings).then(() => null, refusal => refusal);
    if (turn === checks) {
      showProblem(problem);
    }
    return problem;
  }

  async function makePlan() {
    const problem = await check();
    if (problem) {
      showProblem(problem)?.focus();
    } else {
      next();
    }
  }

  async function load([file]) {
    try {
      if (file.size > catalog.limits.scenarioBytes) {
        throw new Error("It is too large to be a settings file.");
      }
      draft.settings = await postJson(checkPath, await file.text());
      draw();
      onLoad();
    } catch (problem) {
      fault.show(`${file.name}: ${problem.message}`);
    }
  }

  function draw() {
    const changed = () => {
      onChange();
      check();
    };
    form = createForm({ value: draft.settings, units: () => ({ money: currency ?? "money" }), isExplained: true, onChange: changed });
    const inside = group => group.fields.map(field => form.control(field, [group.name, field.name]));
    const card = (title, text, ...content) => h("section.card", h("h2", title), h("p.help", text), content);
    const [groups, singles] = [true, false].map(wanted => catalog.planSettings.filter(field => (field.kind === "group") === wanted));
    fault.show(null);
    fill(cards,
      groups.filter(group => foremost.includes(group.name)).map(group => card(group.label, group.description, h("div.fields", inside(group)))),
      card("Goal and method", "By default, the most profit with no fewer trips and provider hours than today.",
        h("div.fields", singles.map(field => form.control(field))),
        groups.filter(group => !foremost.includes(group.name)).map(group => fold(group.label, inside(group)))));
  }

  draw();
  return {
    element: h("div.stack",
      subheading("What should the plan assume, and how far may it go?", "Grey values are the defaults. The report tells what was measured, fitted or assumed.",
        fileButton([icon("upload"), "Load"], load, { accept: ".json,.jsonc" }),
        button([icon("download"), "Download"], () => saveJson("settings.json", draft.settings)),
        button("Make the plan", makePlan, "primary")),
      fault.element, cards, button("Make the plan", makePlan, "primary.again")),
    showProblem,
    setCurrency(given) {
      if (given !== currency) {
        currency = given;
        draw();
      }
    },
  };
}
