// The API's messages name parameters in quotes. On the page they name the controls instead.

import { element } from "./dom.js";
import { fieldFor, goTo, labelOf } from "./fields.js";

/** By the code of a notice, the parameters that it may name. Other quoted words are the user's. */
const PARAMETERS = {
  capacities_differ: ["capacities"],
  date_order: ["date_order"],
  dates_assumed: ["start", "time_zone"],
  dates_kept: ["columns"],
  heading_guessed: ["columns", "sheet"],
  no_capacity: ["capacities"],
  no_start_given: ["start"],
  over_limits: ["capacities", "level"],
  owners_overlap: ["capacities", "level"],
  priority_order: ["columns"],
};
const WITHOUT_A_CODE = ["encoding"];

/** The warnings of a conversion, each as pieces of text and links. Those with a link come first. */
export function warningsOf({ warnings, notices }) {
  const codes = new Map(notices.map((each) => [each.message, each.code]));
  const pieces = warnings.map((text) =>
    linked(text, codes.has(text) ? (PARAMETERS[codes.get(text)] ?? []) : WITHOUT_A_CODE),
  );
  return [
    ...pieces.filter((each) => each.length > 1),
    ...pieces.filter((each) => each.length === 1),
  ];
}

export const plainText = (pieces) => pieces.map((each) => each.textContent ?? each).join("");

/**
 * A fault's detail, to stand beside the control for a parameter. A later sentence that only tells
 * how to write that parameter is left out.
 */
export function besideControl(detail, parameter) {
  const field = parameter && fieldFor(parameter);
  const at = field ? detail.lastIndexOf(`"${parameter}"`) : -1;
  if (at < 0) return detail;
  const [before, after] = [detail.slice(0, at), detail.slice(at + parameter.length + 2)];
  const sentenceStart = before.lastIndexOf(". ");
  if (sentenceStart < 0) return `${before}“${labelOf(field)}”${after}`;
  return before.slice(0, sentenceStart + 1) + (after.match(/\. .*/s)?.[0].slice(1) ?? "");
}

function linked(text, [parameter, ...others]) {
  if (!parameter) return [text];
  const [field, at] = [fieldFor(parameter), text.indexOf(`"${parameter}"`)];
  if (!field || at < 0) return linked(text, others);
  const label = parameter === "capacities" ? "Capacity" : labelOf(field);
  const properties = { type: "button", className: "link", onclick: () => goTo(field) };
  return [
    ...linked(text.slice(0, at), others),
    element("button", properties, `“${label}”`),
    ...linked(text.slice(at + parameter.length + 2), others),
  ];
}
