// Downloading a solve's schedule, as a new file or written into the planner's own, and its agendas.

import { agenda, exportSolve, writeBack } from "./api.js";
import { byId, element, foldedList, isolated, whileBusy } from "./dom.js";
import { chooseFiles, save, stem } from "./files.js";
import { originOf } from "./origins.js";
import { clearRefusals, showRefusal } from "./refusals.js";

const WRITTEN_BACK = { xer: ".xer", msproject: ".xml" };
const [panel, status, own] = ["downloads", "download-status", "write-back"].map(byId);

/** By the id of a solve, the file that it came from. A reload loses them. */
const sources = new Map();

export const rememberSource = (id, file) => sources.set(id, file);

export function offerDownloads(id, name) {
  status.replaceChildren();
  for (const button of panel.querySelectorAll("[data-export]")) {
    button.onclick = () =>
      download(button, `${name}-schedule`, () => exportSolve(id, button.dataset.export));
  }
  const { file, format, project, encoding } = originOf(id);
  own.hidden = !Object.hasOwn(WRITTEN_BACK, format);
  own.textContent = sources.has(id)
    ? "Your file with the new dates"
    : "Your file with the new dates…";
  own.onclick = async () => {
    if (!sources.has(id))
      status.replaceChildren(
        element("p", {}, "Choose ", isolated(file), " again, as Leeway keeps no files."),
      );
    const source = sources.get(id) ?? (await chooseFiles({ accept: WRITTEN_BACK[format] }))[0];
    if (source)
      await download(own, `${stem(source.name)}-levelled`, () =>
        writeBack(id, source, { project, encoding }),
      );
  };
}

/** A result does not say which resources are budgets. Choosing one shows why it has no agenda. */
export function offerAgendas({ id, result }, name) {
  const [choice, button] = ["agenda-of", "download-agenda"].map(byId);
  const busy = result.resources.filter((each) => each.peak > 0);
  byId("agendas").hidden = !(busy.length && result.activities[0].start_at);
  choice.replaceChildren(
    new Option("Everybody", ""),
    ...busy.map((each) => new Option(each.name || each.id, each.id)),
  );
  button.onclick = () =>
    download(button, `${name}-${choice.value || "agendas"}`, () =>
      agenda(id, choice.value || undefined),
    );
}

function download(button, name, write) {
  return whileBusy(button, async () => {
    clearRefusals(panel);
    status.replaceChildren(element("p", {}, "Writing the file…"));
    try {
      const { content, suffix, warnings } = await write();
      save(content, name + suffix);
      const ending = warnings.length
        ? " is in your downloads. Before you use it, note this:"
        : " is in your downloads.";
      status.replaceChildren(element("p", {}, isolated(name + suffix), ending));
      if (warnings.length) status.append(foldedList(warnings.map((each) => [each])));
    } catch (error) {
      status.replaceChildren();
      showRefusal(error, "download");
    }
  });
}
