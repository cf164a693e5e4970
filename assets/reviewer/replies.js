/** What a reviewer can say of a claim. Nothing here touches the page. */

/**
 * @typedef {{kind: string, sides: string[][], edges: string[][], bidirected: string[][],
 *   text: string}} Asked
 * @typedef {{id: string, asked: Asked, titles: string[], descriptions: Record<string, string>,
 *   behind: string, more: string, reason: string, picture: string}} Card
 * @typedef {{one: string, other: string, instead: string}} Objection
 * @typedef {{answer: string, note: string, source: string, objection: Objection | null}} Reply
 *   The answer is empty while only a note has been typed.
 */

/** @type {Reply} */
export const NO_REPLY = { answer: "", note: "", source: "", objection: null };

/**
 * What could be true of two variables in place of what the claim says.
 * @param {Asked} asked @param {string} one @param {string} other @returns {Objection[]}
 */
export function objectionsTo(asked, one, other) {
  /** @param {string[][]} pairs @param {string} from @param {string} to */
  const has = (pairs, from, to) => pairs.some(([a, b]) => a === from && b === to);
  const onward = has(asked.edges, one, other);
  const back = has(asked.edges, other, one);
  const hidden = has(asked.bidirected, one, other) || has(asked.bidirected, other, one);
  const offered = [];
  if (onward || back || hidden) offered.push({ one, other, instead: "no link" });
  if (!onward) offered.push({ one, other, instead: "causes" });
  if (!back) offered.push({ one: other, other: one, instead: "causes" });
  if (!hidden) offered.push({ one, other, instead: "hidden cause" });
  return one === other ? [] : offered;
}

/** @param {Objection} objection @param {Record<string, string>} wordings */
export function inWords(objection, wordings) {
  return (wordings[objection.instead] ?? "").replace(/\{(one|other)\}/g, (_, end) =>
    end === "one" ? objection.one : objection.other,
  );
}
