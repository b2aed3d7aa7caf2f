// Step 2: see how the log is read, and correct it. Every correction reads it again.
import { createForm, fold } from "../form/form.js";
import { wasCancelled } from "../common/api.js";
import { button, fill, h, removeButton, select } from "../common/dom.js";
import { label } from "../common/format.js";
import { drawCharts, faultLine, notices, progressBar, skeletons, subheading, table, tiles } from "../common/parts.js";
import { inPageWords } from "./remedies.js";

// No column has this name, since names are trimmed.
const automatic = " ";
const everyday = ["sampleRate", "currency", "timeZone", "logTimeZone", "distanceUnit"];

// The other fields are listed first only where the log has them.
const usualFields = ["requestTime", "pickupTime", "dropoffTime", "zone", "destination", "distance", "duration", "fare", "pay", "status", "driver"];
const doubts = { likely: "Likely", guessed: "Guessed" };
const choices = {
  statuses: ["completed", "cancelled", "unserved"],
  distanceUnit: ["mile", "km", "m"],
  durationUnit: ["seconds", "minutes", "hours"],
  moneyUnit: ["whole", "cents"],
  dateOrder: ["day-first", "month-first"],
  decimal: ["point", "comma"],
};

/** onChange() follows each correction, and onRead(summary) each reading that succeeds. */
export function columnsStep(draft, catalog, { onChange, onRead, next }) {
  const fault = faultLine();
  const [busy, headlines, warnings] = [h("div.reading"), h("dl.tiles"), h("div.stack")];
  const [mapping, options, charts, tables] = [h("div.mapping"), h("section.card.options"), h("div.charts"), h("div.stack")];
  const onward = button("Set assumptions", next, "primary");
  const tick = h("input", { type: "checkbox", name: "autoZones", checked: draft.autoZones });
  const zoning = h("label.card.tick", { hidden: true }, tick, "Make zones from the coordinates. Without them, the whole log is one zone.");
  tick.addEventListener("change", () => {
    draft.autoZones = tick.checked;
    corrected();
  });
  const conditions = h("div.pairs");
  let drawConditions = () => {};
  let [header, uses, form, control, timer] = [[], {}, null, null, 0];

  function chooser(field) {
    const named = form.get(["log", "columns", field]);
    const found = named === undefined && uses[field] ? `${uses[field].column} (found)` : named === undefined ? "None found" : "Find by name";
    const names = [...new Set(named ? [...header, named] : header)];
    return select([[automatic, found], ["", "Leave unread"], ...names.map(name => [name, name])], named ?? automatic, {
      name: `log.columns.${field}`,
      "aria-label": `Column for ${label(field).toLowerCase()}`,
      class: uses[field] || named ? null : "unset",
      onchange: ({ target }) => form.set(["log", "columns", field], target.value === automatic ? undefined : target.value),
    });
  }

  function drawMapping() {
    const focused = mapping.contains(document.activeElement) && document.activeElement.name;
    const wasOpen = mapping.querySelector("details")?.open ?? false;
    const values = use => use && [
      doubts[use.certainty] && h("span.badge.warm", doubts[use.certainty]),
      use.examples.map(example => h("code", example)),
      use.unit && h("span.muted", use.unit),
    ];
    const isUsual = field => usualFields.includes(field) || field in uses || form.get(["log", "columns", field]) !== undefined;
    const list = (title, fields) => table({
      title,
      header: ["Field", "Read from", "First values"],
      numeric: [],
      rows: fields.map(field => [label(field), chooser(field), values(uses[field])]),
    });
    const fields = catalog.tripFields.filter(field => field !== "customer");
    const others = Object.assign(fold("More fields", list("Other fields", fields.filter(field => !isUsual(field)))), { open: wasOpen });
    fill(mapping, header.length > 0 && [list("Columns", fields.filter(isUsual)), others]);
    mapping.querySelector(`[name="${focused}"]`)?.focus();
  }

  /** Pairs of a column and the value that a row must have in it. A pair counts once it has both. */
  function whereControl(field) {
    const pairs = Object.entries(form.get(["log", "where"]) ?? {});
    function store() {
      const whole = Object.fromEntries(pairs.filter(([column, value]) => column && value));
      form.set(["log", "where"], Object.keys(whole).length > 0 ? whole : undefined);
    }

    function line(pair, index) {
      const edit = side => ({ target }) => {
        pair[side] = target.value.trim();
        store();
      };
      const remove = () => {
        pairs.splice(index, 1);
        drawConditions();
        add.focus();
        store();
      };
      const names = [...new Set([...header, pair[0]])].filter(Boolean).map(name => [name, name]);
      return h("div.pair",
        select([["", "Column"], ...names], pair[0], { "aria-label": `Column ${index + 1} to choose rows by`, onchange: edit(0) }),
        h("input", { value: pair[1], "aria-label": `Value ${index + 1} to choose rows by`, placeholder: "Value", onchange: edit(1) }),
        removeButton(`condition ${index + 1}`, remove));
    }

    drawConditions = () => fill(conditions, pairs.map(line));
    const add = button("Add a condition", () => {
      pairs.push(["", ""]);
      drawConditions().lastChild.firstChild.focus();
    }, "link");
    return h("fieldset.nest", h("legend", field.label), h("p.help", "One city, product or currency."), drawConditions(), add);
  }

  function drawOptions() {
    form = createForm({ value: draft.settings, units: () => ({}), onChange: corrected });
    const fields = catalog.logSettings.filter(field => !["columns", "where"].includes(field.name))
      .map(field => ({ ...field, choices: choices[field.name] ?? field.choices }));
    const controls = chosen => chosen.map(field => form.control(field, ["log", field.name]));
    const usual = everyday.flatMap(name => fields.filter(field => field.name === name));
    const where = catalog.logSettings.filter(field => field.name === "where").map(whereControl);
    fill(options, h("h2", "Reading options"), h("p.help", "Only for what the files do not tell."),
      h("div.fields", controls(usual), where), fold("More options", controls(fields.filter(field => !usual.includes(field)))));
  }

  // A message must not point to an input that is folded away.
  function unfoldFor(message) {
    const more = options.querySelector("details");
    more.open ||= [...more.querySelectorAll("label, legend")].some(name => message.includes(`“${name.textContent}”`));
  }

  function corrected() {
    outdate();
    onChange();
    timer = setTimeout(read, 200);
  }

  function outdate() {
    clearTimeout(timer);
    control?.abort();
    onward.disabled = true;
    [headlines, charts, tables].forEach(part => (part.ariaBusy = "true"));
  }

  function show(summary) {
    fill(headlines, tiles(summary.headlines));
    fill(warnings, notices(summary.warnings.map(warning => inPageWords(warning, catalog))));
    fill(tables, summary.tables.map(table));
    drawCharts(charts, summary.figures);
    [headlines, charts, tables].forEach(part => (part.ariaBusy = "false"));
    onward.disabled = false;
    onRead(summary);
  }

  async function read() {
    outdate();
    const { signal } = (control = new AbortController());
    const bar = progressBar("Reading the log");
    fault.show(null);
    form.showProblem(null);
    fill(busy, bar.element);
    if (headlines.childElementCount === 0) {
      fill(headlines, skeletons(6, "tile"));
    }
    let found = {};
    try {
      await draft.run("inspect", { log: draft.settings.log }, signal, {
        header(names) {
          const isNew = header.length === 0;
          header = names;
          if (isNew) {
            drawConditions();
          }
        },
        columns(given) {
          uses = found = given;
          drawMapping();
        },
        zoning: ({ lacksZones }) => (zoning.hidden = !lacksZones),
        progress: bar.show,
        summary: show,
      });
    } catch (problem) {
      if (wasCancelled(problem)) {
        return;
      }
      uses = found;
      [headlines, warnings, charts, tables].forEach(part => fill(part));
      drawMapping();
      form.showProblem(problem);
      const message = inPageWords(problem.message, catalog);
      unfoldFor(message);
      fault.show(message);
    }
    fill(busy);
  }

  drawOptions();
  return {
    element: h("div.stack",
      subheading("Check how the log is read", "Look at the totals and first values, and choose another column where one is wrong.", busy, onward),
      fault.element, headlines, zoning, warnings,
      h("div.split", h("div.stack", mapping, tables), h("div.stack", options, charts))),

    /** After the files or the whole settings have changed. */
    restart() {
      outdate();
      [header, uses] = [[], {}];
      zoning.hidden = true;
      [busy, headlines, warnings, mapping, charts, tables].forEach(part => fill(part));
      drawOptions();
      if (draft.named("logs").length > 0) {
        read();
      }
    },
  };
}
