// Modal forms, on the browser's own dialog element.
import { button, h, newId } from "./dom.js";
import { faultLine } from "./parts.js";

/**
 * Shows a form until submit() succeeds or the user gives up; what submit() throws is shown in it.
 * Resolves to whether it succeeded.
 */
export function ask({ title, text, content, action, look = "primary", canCancel = true }, submit) {
  const titleId = newId();
  const fault = faultLine();
  const go = h(`button.${look}`, action);
  const cancel = canCancel && button("Cancel", () => dialog.close());
  const form = h("form", h("h2", { id: titleId }, title), h("p.muted", text), content, fault.element, h("div.actions", cancel, go));
  const dialog = h("dialog", { "aria-labelledby": titleId }, form);
  form.addEventListener("submit", async event => {
    event.preventDefault();
    if (go.ariaBusy) {
      return;
    }
    go.ariaBusy = "true";
    fault.show(null);
    try {
      await submit();
      dialog.close("done");
    } catch (problem) {
      fault.show(problem);
      go.ariaBusy = null;
    }
  });
  document.body.append(dialog);
  dialog.showModal();
  return new Promise(resolve => dialog.addEventListener("close", () => {
    dialog.remove();
    resolve(dialog.returnValue === "done");
  }));
}

export function labelled(label, control, help) {
  control.id = newId();
  return h("div.field.wide", h("label", { for: control.id }, label), control, help && h("p.help", help));
}
