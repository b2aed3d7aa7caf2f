// A step's files, each with a role. They live in a draft of their own (see Draft.cs).
import { follow, postJson, send, upload } from "../common/api.js";
import { fileButton, fill, h, icon, removeButton } from "../common/dom.js";
import { bytes } from "../common/format.js";
import { faultLine, progressBar } from "../common/parts.js";

/** roles maps each role to { name, button, multiple }. */
export function uploads(roles, limits) {
  const [list, sending, fault] = [h("div"), h("div.sending"), faultLine()];
  let [id, files, queue] = [null, [], Promise.resolve()];
  const path = rest => `/workbench/drafts/${id}${rest}`;
  const filePath = name => path(`/files?name=${encodeURIComponent(name)}`);

  function draw() {
    const line = file => h("li",
      icon("file"), h("span.name", file.name), h("span.badge", roles[file.role].name), h("span.muted", bytes(file.size)),
      removeButton(file.name, () => inTurn(() => remove(file))));
    fill(list, files.length > 0 && h("ul.files", files.map(line)));
  }

  function forgetIfLost(problem) {
    if (problem.kind === "unknown-draft") {
      [id, files] = [null, []];
      draw();
    }
    throw problem;
  }

  function inTurn(work) {
    queue = queue.then(() => fault.show(null)).then(work).catch(forgetIfLost).catch(fault.show).then(() => fill(sending));
    return queue;
  }

  async function remove(file) {
    await send("DELETE", filePath(file.name));
    files = files.filter(other => other !== file);
    draw();
  }

  async function addOne(file, role) {
    if (file.size > limits.fileBytes) {
      throw new Error(`${file.name}: It is over ${bytes(limits.fileBytes)}, the limit here. Compress it, or use “tarry experiment”.`);
    }
    for (const old of roles[role].multiple ? [] : files.filter(other => other.role === role)) {
      await remove(old);
    }
    const bar = progressBar(`Sending ${file.name}`);
    fill(sending, bar.element);
    id ??= (await postJson("/workbench/drafts")).id;
    const onProgress = share => bar.show({ percent: Math.floor(100 * share) });
    const { name } = await upload(filePath(file.name), file, new AbortController().signal, onProgress);
    files.push({ name, size: file.size, role });
    draw();
  }

  /** chosen is a list of files, or a promise of one. */
  const add = (chosen, role) => inTurn(async () => {
    for (const file of await chosen) {
      await addOne(file, role);
    }
  });

  /** Waits for the files that are still being sent. */
  async function run(job, fields, signal, handlers) {
    await queue;
    if (files.length === 0) {
      throw new Error("No file has been added yet.");
    }
    const named = Object.keys(roles).map(role => [role, files.filter(file => file.role === role).map(file => file.name)]);
    await follow(path(`/${job}`), { ...fields, files: Object.fromEntries(named) }, signal, handlers).catch(forgetIfLost);
  }

  addEventListener("pagehide", event => {
    if (id && !event.persisted) {
      send("DELETE", path(""), undefined, { keepalive: true }).catch(() => {});
    }
  });
  const buttons = Object.entries(roles)
    .map(([role, { button, multiple }]) => fileButton(button, chosen => add(chosen, role), { multiple }));
  return { buttons, element: h("div.stack", list, sending, fault.element), add, run };
}
