// Keeps one solve in flight, always for the newest inputs that it can.
import { follow, wasCancelled } from "../common/api.js";

// A solve this young is let finish, so that numbers keep changing while a slider moves. An older one is dropped.
const patienceMilliseconds = 350;

/** handlers are those of the job's lines, and failed(problem). */
export function createSolver(handlers) {
  let running = null;
  let queued = null;

  async function start() {
    const scenario = queued;
    queued = null;
    running?.control.abort();
    const run = (running = { control: new AbortController(), isYoung: true });
    const grownUp = () => {
      run.isYoung = false;
      if (running === run && queued) {
        start();
      }
    };
    setTimeout(grownUp, patienceMilliseconds);
    try {
      await follow("/workbench/scenario/solve", scenario, run.control.signal, {
        ...handlers,
        summary(summary) {
          handlers.summary(summary, queued === null);
          grownUp();
        },
      });
    } catch (fault) {
      if (!wasCancelled(fault) && running === run && !queued) {
        handlers.failed(fault);
      }
      grownUp();
    }
  }

  return {
    solve(scenario) {
      queued = JSON.stringify(scenario);
      if (!running?.isYoung) {
        start();
      }
    },
    stop() {
      queued = null;
      running?.control.abort();
    },
  };
}
