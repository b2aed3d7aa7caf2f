// A menu as the customer's phone would show it.
import { h, newId } from "./dom.js";
import { percent } from "./format.js";

/** Prices and waits come as text. The chosen option stays chosen when the menu is drawn again. */
export function phone() {
  const group = newId();
  const [scene, sheet] = [h("p.scene"), h("div.sheet", h("p.blank", "The menu appears here."))];
  let chosen = 0;

  function line(option, index, menu) {
    const checked = index === Math.min(chosen, menu.options.length - 1);
    const radio = h("input", { type: "radio", name: group, checked, onchange: () => (chosen = index) });
    const varies = option.expectedCharge && option.expectedCharge !== option.price;
    const facts = [
      option.wait && !option.label.toLowerCase().includes(option.wait.toLowerCase()) && option.wait,
      option.sharingProbability > 0.005 && `${percent(option.sharingProbability)} shared`,
      (option.serviceProbability ?? 1) < 0.995 && `${percent(option.serviceProbability)} served`,
    ];
    return h("label.option", radio,
      h("span.name", option.label),
      h("span.price", option.price),
      h("span.facts", facts.filter(Boolean).join(" · ")),
      h("span.usual", varies && `avg. ${option.expectedCharge}`),
      h("span.why", option.why));
  }

  return {
    element: h("div.phone", h("div.notch"), h("div.screen", scene, sheet)),
    show(menu, service) {
      scene.textContent = service;
      const title = menu.side === "seller" ? "What you can earn" : menu.options.length > 1 ? "Choose an option" : "Your price";
      sheet.replaceChildren(menu.options.length === 0
        ? h("p.blank", h("strong", "Nothing on offer"), menu.reason)
        : h("fieldset", h("legend", title), menu.options.map((option, index) => line(option, index, menu))));
    },
  };
}
