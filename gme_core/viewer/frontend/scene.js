// The messages that make up a scene, and their decoding. gme_core/viewer/packing.py writes them.

export const VERSION = 2;

/**
 * @typedef {object} Classes  A class for each node. `colors` has each class's place in the palette, or −1 for grey.
 * @property {string} key
 * @property {string} title
 * @property {Uint8Array | Uint16Array | Uint32Array} codes
 * @property {string[]} names
 * @property {number[]} colors
 * @property {boolean} captioned
 *
 * @typedef {object} Scale  A number for each node, or NaN.
 * @property {string} key
 * @property {string} title
 * @property {Float32Array | Float64Array} values
 * @property {[number, number]} ends
 * @property {{codes: Classes["codes"], names: string[]}} [written]  Dates, as the file had them.
 *
 * @typedef {Classes | Scale} Coloring
 *
 * @typedef {object} Nodes  What a data set shows under any sampler.
 * @property {"nodes"} type
 * @property {string} id
 * @property {string} idsDigest  The same for the same ids, whatever their labels.
 * @property {string[]} ids
 * @property {string[] | null} names
 * @property {string | null} texts  The key of the label whose beginnings the names are.
 * @property {string} noun
 * @property {string[]} palette
 * @property {Coloring[]} labels
 * @property {Scale[]} features
 * @property {{names: string[], starts: Uint32Array, nodes: Uint32Array, values: Float32Array | null} | null} terms  Sparse, by column.
 * @property {{key: string, label: string, across: string, up: string, stretch: number}[]} places
 * @property {Uint8Array | Uint16Array | Uint32Array | null} edges  Source and target in turn.
 * @property {Float32Array | null} edgeWeights  Without their signs, and times their mean. Null if all are alike.
 * @property {Uint8Array | null} negative
 * @property {{codes: Uint8Array, names: string[]} | null} sides
 *
 * @typedef {Record<string, string>} Values  Settings, spelled as in a link.
 * @typedef {{text: string, change: Values}} Stop
 * @typedef {{stops: Stop[], at: number, isBetween?: boolean}} Range
 * @typedef {{label: string, value: string, help: string}} Score
 * @typedef {{count: number, recurrence: number, holds: boolean, isLevel: boolean, text: string, change: Values}} Candidate
 *
 * @typedef {object} Summary
 * @property {string} verdict  On the clusters of the map.
 * @property {string} remark
 * @property {string} help
 * @property {string} warning
 * @property {{label: string, change: Values}[]} actions
 * @property {{values: number[], floor: number, kept: number | null, endsAtOne: boolean, reason: string, help: string}} spectrum
 * @property {{candidates: Candidate[], shown: number, label: string, help: string}} [recurrence]
 * @property {Score[]} scores
 * @property {Score[]} [steadiness]  What stands in their place in a panel of several.
 * @property {number[]} [edited]  The clusters whose members the user chose.
 * @property {Record<string, number>} matches
 * @property {Record<string, Range>} ranges
 *
 * @typedef {object} Step
 * @property {string} caption
 * @property {number} mark  Where a chart that follows the player puts its line.
 * @property {Uint8Array} colors  Places in the palette; 255 is grey.
 * @property {Uint8Array | null} shares  How firmly each node has its colour, up to 255.
 * @property {Float32Array | null} coordinates
 * @typedef {{name: string, play: string, steps: Step[]}} Animation
 *
 * @typedef {{colour: string, sized: boolean, names: boolean, edges: boolean, place: string}} Look
 *
 * @typedef {object} Frame  One map of the nodes. Those that it leaves out lie at NaN.
 * @property {"frame"} type
 * @property {string} id
 * @property {string} nodes  The id of its Nodes.
 * @property {string} mapId
 * @property {string} key
 * @property {{context: string, values: Values} | null} sliderState
 * @property {number | null} draft  Counts the pictures before the finished map, from 0 for a sketch.
 * @property {Float32Array} coordinates
 * @property {2 | 3} dimensions
 * @property {string[] | null} axes
 * @property {Float32Array | null} weights
 * @property {Uint8Array | null} outlined
 * @property {boolean} arrows
 * @property {Classes | null} clusters
 * @property {Classes | null} finer
 * @property {Coloring[]} colorings
 * @property {string[]} told  The keys of the colourings that a tooltip tells.
 * @property {{text: string, help: string} | null} caption
 * @property {Summary | null} summary
 * @property {Animation | null} animation
 * @property {Look | null} look  Fixed, where the user has no say.
 *
 * @typedef {object} Attachment  What takes longer than the map, or is too large to send unasked.
 * @property {"attachment"} type
 * @property {string} id
 * @property {string} key
 * @property {string} owner  The key of a Frame, or the id of the Nodes.
 * @property {Coloring[]} colorings
 * @property {Score[]} scores
 * @property {number[] | null} stabilities  One for each cluster.
 *
 * @typedef {Nodes | Frame | Attachment} Message
 */

const ID_LENGTH = 32;
/** @type {Record<string, new (buffer: ArrayBuffer, offset: number, length: number) => ArrayBufferView>} */
const ARRAYS = { u1: Uint8Array, u2: Uint16Array, u4: Uint32Array, f4: Float32Array, f8: Float64Array };

/** A message starts with a digest of its content. @param {Uint8Array} bytes */
export function idOf(bytes) {
  return new TextDecoder().decode(bytes.subarray(0, ID_LENGTH));
}

/** @param {Uint8Array} bytes @returns {Message} */
export function decode(bytes) {
  const start = ID_LENGTH + 4;
  const end = start + new DataView(bytes.buffer, bytes.byteOffset).getUint32(ID_LENGTH, true);
  const header = JSON.parse(new TextDecoder().decode(bytes.subarray(start, end)));
  if (header.version !== VERSION) throw new Error(`This viewer reads scenes of version ${VERSION}; reload the page.`);
  // A copy, since typed arrays must be aligned.
  return { ...withArrays(header, bytes.slice(end).buffer), id: idOf(bytes) };
}

/** @param {any} value @param {ArrayBuffer} body @returns {any} */
function withArrays(value, body) {
  if (value === null || typeof value !== "object") return value;
  if (value.$array) return new ARRAYS[value.$array](body, value.offset, value.length);
  if (Array.isArray(value)) return typeof value[0] === "object" ? value.map((part) => withArrays(part, body)) : value;
  return Object.fromEntries(Object.entries(value).map(([name, part]) => [name, withArrays(part, body)]));
}

/** @param {Nodes} nodes @param {number} node */
export function nameOf(nodes, node) {
  return (nodes.names ?? nodes.ids)[node];
}

/** A text in full, where its name is only its beginning. @param {Nodes} nodes @param {number} node */
export function fullNameOf(nodes, node) {
  const texts = nodes.labels.find(({ key }) => key === nodes.texts);
  return texts ? textOf(texts, node) : nameOf(nodes, node);
}

/** @param {Classes} classes */
export function formsGroups({ names, codes }) {
  return names.length <= 0.7 * codes.length;
}

/** The user's own numbers keep their digits. @param {Coloring} coloring @param {number} node */
export function textOf(coloring, node) {
  if ("codes" in coloring) return coloring.names[coloring.codes[node]];
  const { key, values, written } = coloring;
  if (Number.isNaN(values[node])) return "(none)";
  if (written) return written.names[written.codes[node]];
  if (values instanceof Float64Array) return String(values[node]);
  return String(Number(values[node].toPrecision(key.startsWith("feature:") ? 7 : 3)));
}
