// The five models by the questions that they answer. Two of them come in a second, simpler kind of scenario.
import { h, icon } from "../common/dom.js";

const questions = [
  { models: ["workforce"], question: "What should I charge and pay?", topic: "Price and wage" },
  { models: ["pooling", "pooling-pair"], question: "Should I offer shared rides?", topic: "Pooling" },
  { models: ["timing"], question: "Should I offer wait-and-save?", topic: "Rush or wait" },
  { models: ["matching"], question: "How do I price buyers and sellers?", topic: "Two-sided market" },
  { models: ["stock", "learn-then-sell"], question: "How do I sell a fixed stock?", topic: "Seats and editions" },
];

export const kindredModels = model => questions.find(({ models }) => models.includes(model))?.models ?? [model];

export function questionStrip() {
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
