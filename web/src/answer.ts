// An answer or a refusal, as elements and as text to copy.
import { degrees } from "./device";
import { type Child, make } from "./dom";
import type { Found, Refused } from "./protocol";
import { language, metres, number, words } from "./words";

const LONG_TITLE = 40;

export function sentence(text: string): string {
  return /[.?]$/.test(text) ? text : `${text}.`;
}

/** Whatever should be read before the answer is used */
function warnings(found: Found, errorM: number | null): string[] {
  const said = found.flags.map(words.check);
  if (found.reach && errorM !== null) {
    const either = (names: string[]) => new Intl.ListFormat(language, { type: "disjunction" }).format(names);
    const { names, quarters } = found.reach;
    const reached = names.length
      ? words.reaches(metres(errorM), either(names))
      : words.reachesFar(metres(errorM));
    said.push(quarters.length ? `${reached} ${words.otherQuarter(either(quarters))}` : reached);
  }
  return said;
}

export function foundElements(found: Found, errorM: number | null): Child[] {
  const { acres, hectares } = found;
  const facts: [string, string | null][] = [
    [words.quarter, found.quarter],
    [words.nts, found.nts],
    [words.roles[found.role], degrees(found.at)],
    [words.area, acres && hectares ? words.acres(number(acres, 1), number(hectares, 1)) : null],
    [words.accuracy, words.within(metres(found.accuracy_m))],
    [words.gps, errorM === null ? null : words.within(metres(errorM))],
    [words.junction, found.junction],
  ];
  const province = words.provinces[found.province];
  return [
    make(
      "h2",
      { className: found.legal.length > LONG_TITLE ? "long" : "" },
      found.legal,
      " ",
      province && make("small", {}, province),
    ),
    ...warnings(found, errorM).map((text) => make("p", { className: "warning" }, text)),
    make(
      "dl",
      {},
      ...facts.flatMap(([name, value]) => (value ? [make("dt", {}, name), make("dd", {}, value)] : [])),
    ),
    make("ul", { className: "notes" }, ...found.notes.map((note) => make("li", {}, sentence(note)))),
  ];
}

/** A warning goes wherever the position does. */
export function foundText(found: Found, errorM: number | null): string {
  const notes = found.flags.length ? found.notes.map(sentence) : [];
  return [found.legal, degrees(found.at), ...warnings(found, errorM), ...notes].join("\n");
}

export function refusedElement(refused: Refused, choose: (text: string) => void): HTMLElement {
  const buttons = refused.candidates.map(({ text, name, province, is_theoretical }) =>
    make(
      "button",
      { type: "button", className: "candidate", onclick: () => choose(text) },
      name,
      " ",
      make(
        "span",
        {},
        [words.provinces[province], is_theoretical && words.theoretical].filter(Boolean).join(", "),
      ),
    ),
  );
  const reason = sentence(refused.message);
  const said = buttons.length
    ? [
        make("h2", {}, `${words.statuses[refused.status]}. ${words.whichOne}`),
        ...buttons,
        make("p", { className: "quiet" }, reason),
      ]
    : [make("h2", {}, words.statuses[refused.status]), make("p", {}, reason)];
  return make("div", { className: "refused" }, ...said);
}
