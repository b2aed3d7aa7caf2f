// The service's key. It lasts as long as the tab, and travels only in a header: never in a cookie, which other sites could make the browser send.
import { ask, labelled } from "./dialog.js";
import { h } from "./dom.js";

const slot = "tarry-key";
let asking = null;

export const hasKey = () => sessionStorage.getItem(slot) !== null;

export const forgetKey = () => sessionStorage.removeItem(slot);

export const keyHeaders = (key = sessionStorage.getItem(slot)) => (key ? { Authorization: `Bearer ${key}` } : {});

/** Resolves to whether the user gave a key with full rights. Requests that are refused together share one dialog. */
export function askForKey() {
  const input = h("input", { type: "password", required: true, autocomplete: "current-password" });
  const words = {
    title: "This service needs its key",
    text: "Enter the key that it was started with, in TARRY_API_KEY. This tab keeps it until you close it.",
    content: labelled("API key", input),
    action: "Unlock",
    canCancel: false,
  };
  asking ??= ask(words, () => check(input.value.trim())).finally(() => (asking = null));
  return asking;
}

async function check(key) {
  const status = /^[ -~]+$/.test(key) ? (await fetch("/workbench/catalog", { headers: keyHeaders(key) })).status : 401;
  if (status !== 200) {
    const reasons = { 401: "That is not this service's key.", 403: "That key may only quote and order. The workbench needs the full key." };
    throw new Error(reasons[status] ?? "The service could not check the key just now. Try again.");
  }
  sessionStorage.setItem(slot, key);
}
