// The user's files on the server (see Draft.cs), and the settings that go with them.
import { follow, getBlob, postJson, send, upload } from "../common/api.js";
import { bytes } from "../common/format.js";

export function createDraft(limits) {
  let id = null;
  const path = rest => `/workbench/drafts/${id}${rest}`;
  const filePath = name => path(`/files?name=${encodeURIComponent(name)}`);

  const draft = {
    /** Each { name, size, role }, where the role is "logs", "zones", "offers" or "experiment". */
    files: [],
    settings: {},

    /** Whether a log with coordinates and no zones gets zones made from them. */
    autoZones: true,
    named: role => draft.files.filter(file => file.role === role).map(file => file.name),

    async add(file, role, signal, onProgress) {
      if (file.size > limits.fileBytes) {
        throw new Error(`${file.name}: It is over ${bytes(limits.fileBytes)}, the limit here. Compress it, or run “tarry plan” on it, which has no limit.`);
      }
      id ??= (await postJson("/workbench/drafts")).id;
      const { name } = await watched(upload(filePath(file.name), file, signal, onProgress));
      draft.files.push({ name, size: file.size, role });
    },

    async remove(file) {
      await watched(send("DELETE", filePath(file.name)));
      draft.files = draft.files.filter(other => other !== file);
    },

    /** job is "inspect" or "plan". */
    run(job, settings, signal, handlers) {
      const body = {
        logs: draft.named("logs"),
        zones: draft.named("zones")[0],
        autoZones: draft.autoZones,
        offers: draft.named("offers"),
        experiment: draft.named("experiment"),
        settings,
      };
      return watched(follow(path(`/${job}`), body, signal, handlers));
    },

    output: name => watched(getBlob(path(`/outputs/${name}`))),

    /** Called when the server has lost the files. */
    onLost: () => {},
  };

  async function watched(call) {
    try {
      return await call;
    } catch (fault) {
      if (fault.kind === "unknown-draft") {
        [id, draft.files] = [null, []];
        draft.onLost(fault);
      }
      throw fault;
    }
  }

  // A page that the browser keeps for its back button keeps its files too, until they have been idle too long.
  addEventListener("pagehide", event => {
    if (id && !event.persisted) {
      send("DELETE", path(""), undefined, { keepalive: true }).catch(() => {});
    }
  });
  return draft;
}
