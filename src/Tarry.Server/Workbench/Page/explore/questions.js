// The five models by the questions that they answer. Two of them come in a second, simpler kind of scenario.
import { h, icon } from "../common/dom.js";

export const kindredModels = (catalog, name) => {
  const { family } = catalog.models.find(model => model.name === name);
  return catalog.models.filter(model => model.family.name === family.name).map(model => model.name);
};

export function questionStrip(catalog) {
  const questions = catalog.models
    .filter(model => model.name === model.family.name)
    .map(model => ({ ...model.family, models: kindredModels(catalog, model.name) }));
  const links = questions.map(({ models, question, topic }) =>
    h("a.question", { href: `#/explore/${models[0]}` }, h("span.emblem", icon(models[0])), h("span", h("small", topic), question)));
  const element = h("nav.questions", { "aria-label": "Questions" }, links);
  return {
    element,
    mark(model) {
      links.forEach((link, index) => (link.ariaCurrent = questions[index].models.includes(model) ? "true" : null));
      element.scrollLeft = (links.find(link => link.ariaCurrent)?.offsetLeft ?? 0) - 32;
    },
  };
}
