// The data that the canvas draws, as ui/widgets/scene_json.py and explorer.py send it.

/** @typedef {[number, number]} Point */
/** @typedef {{ left: number, top: number, right: number, bottom: number }} Bounds */
/** @typedef {{ x: number, y: number, zoom: number }} View */

/**
 * A variable, a cluster, or with `open` the frame of an opened cluster.
 * @typedef {object} Box
 * @property {string} id
 * @property {string} title
 * @property {number} x
 * @property {number} y
 * @property {number} w
 * @property {number} h
 * @property {string[]} [members]
 * @property {string[]} [roles]
 * @property {string} [tone]
 * @property {string} [colour]
 * @property {string} [group]
 * @property {string} [cluster] The id of the summary's cluster that it is, or is in.
 * @property {string} [within] The id of the frame that it stands in.
 * @property {Point} [open]
 */

/**
 * @typedef {object} Link
 * @property {string} source
 * @property {string} target
 * @property {string} kind
 * @property {Point[] | null} route
 * @property {string} [tone]
 * @property {Point | null} [countAt]
 */

/** @typedef {{ nodes: Box[], links: Link[] }} Scene */
/** @typedef {{ node?: Box, link?: Link }} Thing */

/**
 * One summary in two sizes. `scale` is the size's distances over those of the spots.
 * @typedef {object} SummaryData
 * @property {Scene & { scale: number }} full
 * @property {Scene & { scale: number }} brief
 * @property {[string, number, number][]} spots
 * @property {"TB" | "LR"} direction
 * @property {boolean} folded
 * @property {boolean} [movable]
 * @property {Record<string, number>} [done]
 */

/** @typedef {import("./canvas.js").Canvas & { handlers: Record<string, Function | null | undefined> }} Canvas */

export {};
