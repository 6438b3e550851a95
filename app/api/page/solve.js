// The view of one solve, or of its comparison with an older one: waiting for it, and showing it.

import * as api from "./api.js";
import { byId, isolated, say, whileBusy } from "./dom.js";
import { offerAgendas, offerDownloads } from "./downloads.js";
import { stem } from "./files.js";
import { placeOf } from "./navigation.js";
import { originOf } from "./origins.js";
import { planFiles } from "./plan.js";
import { Progress } from "./progress.js";
import { clearRefusals, refuseAt, showRefusal } from "./refusals.js";
import { showDocument } from "./viewer.js";

const POLL_SECONDS = 1;
const RETRY_MS = 2000;
const [status, running, cancel] = ["solve-status", "running", "cancel"].map(byId);

export async function showSolve(id, older, signal) {
  running.hidden = byId("outcome").hidden = true;
  byId("back-to-plan").hidden = !(history.state?.isFromPlan && planFiles().length);
  byId("solve-title").textContent = older ? "Comparison" : "Schedule";
  say(status, "Loading…");
  const ids = older ? [older, id] : [id];
  cancel.onclick = () => whileBusy(cancel, () => cancelAll(ids));
  try {
    const solves = [];
    for (const each of ids) solves.push(await ended(each, signal));
    if (running.contains(document.activeElement)) byId("solve-title").focus();
    running.hidden = true;
    if (older)
      showName(
        solves
          .map((each) => each.name || "a plan")
          .reverse()
          .join(" against "),
      );
    const empty = solves.find((each) => !each.result);
    if (empty) showWhyEmpty(empty);
    else await showOutcome(solves.at(-1), older, signal);
  } catch (error) {
    if (signal.aborted) return;
    running.hidden = true;
    say(status, "");
    showRefusal(error, "solve");
  }
}

/** Follow a solve until it ends. It runs on if the service is out of reach for a while. */
async function ended(id, signal) {
  const progress = new Progress(history.state?.timeLimit);
  for (let wait = 0; ; wait = POLL_SECONDS) {
    try {
      const solve = await api.getSolve(id, wait, signal);
      signal.throwIfAborted();
      showName(solve.name);
      if (solve.finished_at) return solve;
      running.hidden = false;
      say(status, progress.show(solve));
    } catch (error) {
      if (!error.isTemporary) throw error;
      say(status, "Leeway is out of reach. This page keeps trying.");
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    }
  }
}

async function cancelAll(ids) {
  clearRefusals(running);
  await Promise.all(ids.map(api.cancelSolve)).catch((error) => showRefusal(error, "cancel"));
}

function showName(name) {
  if (!name || byId("solve-title").textContent === name) return;
  byId("solve-title").replaceChildren(isolated(name));
  document.title = `${name} – Leeway`;
}

function showWhyEmpty({ error }) {
  say(status, error ? "No schedule was made." : "It was cancelled before there was any schedule.");
  if (error) refuseAt("solve", [[error]]);
}

async function showOutcome(solve, older, signal) {
  const title = older ? "Comparison" : "Report";
  say(status, `Writing the ${title.toLowerCase()}…`);
  const html = await (older
    ? api.comparison(solve.id, older, signal)
    : api.report(solve.id, signal));
  signal.throwIfAborted();
  const name = stem(originOf(solve.id).file || solve.name || "plan");
  offerDownloads(solve.id, name);
  offerAgendas(solve, name);
  byId("downloads").hidden = Boolean(older);
  linkToOtherDocument(solve.id, older);
  byId("outcome").hidden = false;
  showDocument(html, title, `${name}-${title.toLowerCase()}.html`);
  const isCancelled = solve.status === "cancelled";
  say(
    status,
    isCancelled
      ? "The search was cancelled. This is the best schedule that it had found."
      : `The ${title.toLowerCase()} is ready.`,
  );
}

function linkToOtherDocument(id, older) {
  const [link, comparedWith] = [byId("other-document"), originOf(id).older];
  link.hidden = !(older || comparedWith);
  link.href = `#${placeOf(id, !older && comparedWith)}`;
  link.textContent = older ? "Report of the newer plan" : "Comparison with the older plan";
}
