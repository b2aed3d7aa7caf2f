// Calls to the service. Whatever goes wrong is thrown as a Problem, whose message is fit to show.
import { askForKey, keyHeaders } from "./key.js";

const unreachable = "The service does not answer. Check that “tarry serve” is still running.";
const unsent = "It could not be sent. Check that it is a file, not a folder, and that the service is running.";

/** RFC 9457 problem details. The place is the dotted key at fault, if one is. */
export class Problem extends Error {
  constructor({ detail, type, place, status }) {
    super(detail);
    Object.assign(this, { kind: type?.split(":").at(-1), place, status });
  }
}

export const wasCancelled = fault => fault.name === "AbortError";

const asProblem = fault => (wasCancelled(fault) || fault instanceof Problem ? fault : new Problem({ detail: unreachable }));

function readProblem(status, text) {
  try {
    const problem = JSON.parse(text);
    if (problem.detail) {
      return new Problem(problem);
    }
  } catch {
    // A proxy in between answers in its own way.
  }
  return new Problem({ detail: `The service answered with status ${status}.`, status });
}

/** A body that is neither text nor a file is sent as JSON. */
export async function send(method, path, body, options = {}) {
  const payload = body === undefined || typeof body === "string" || body instanceof Blob ? body : JSON.stringify(body);
  try {
    const response = await fetch(path, { method, body: payload, headers: keyHeaders(), cache: "no-store", ...options });
    if (response.ok) {
      return response;
    }
    const problem = readProblem(response.status, await response.text());
    if (["no-key", "quoting-key"].includes(problem.kind) && !options.keepalive && await askForKey()) {
      return await send(method, path, body, options);
    }
    throw problem;
  } catch (fault) {
    throw asProblem(fault);
  }
}

const reading = promise => promise.catch(fault => Promise.reject(asProblem(fault)));

export const getJson = async path => reading((await send("GET", path)).json());

export const getBlob = async path => reading((await send("GET", path)).blob());

export const postJson = async (path, body) => reading((await send("POST", path, body)).json());

/** Runs a job (see Updates.cs), calling the handler named by each line's one key. Aborting the signal stops the job on the server. */
export async function follow(path, body, signal, handlers) {
  const reader = (await send("POST", path, body, { signal })).body.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let chunk; !(chunk = await reading(reader.read())).done;) {
    const lines = (rest + chunk.value).split("\n");
    rest = lines.pop();
    for (const line of lines) {
      signal.throwIfAborted();
      const [[name, value]] = Object.entries(JSON.parse(line));
      if (name === "problem") {
        throw new Problem(value);
      }
      handlers[name]?.(value);
    }
  }
}

/** Posts a file, reporting the share sent, which fetch cannot do. */
export function upload(path, file, signal, onProgress) {
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    const request = new XMLHttpRequest();
    request.open("POST", path);
    Object.entries(keyHeaders()).forEach(header => request.setRequestHeader(...header));
    request.upload.onprogress = event => onProgress(event.loaded / event.total);
    request.onload = () => (request.status === 200 ? resolve(JSON.parse(request.responseText)) : reject(readProblem(request.status, request.responseText)));
    request.onerror = () => reject(new Problem({ detail: `${file.name}: ${unsent}` }));
    request.onabort = () => reject(signal.reason);
    signal.addEventListener("abort", () => request.abort());
    request.send(file);
  });
}
