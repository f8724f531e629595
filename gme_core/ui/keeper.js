// The browser's side of keeper.py: it stores what the script tells of the user's work, and hands it to a new session.

import * as store from "./kept_work.js";
import { guardPaste, tidyHistory, watchConnection } from "./tab.js";

/**
 * @typedef {object} Letter
 * @property {string} session
 * @property {number} run
 * @property {boolean} isHeard whether the session has this browser's records
 * @property {boolean} [isWaiting]
 * @property {boolean} [isLast]
 * @property {boolean} [isForgetting]
 * @property {boolean} [isTooLarge]
 * @property {{file: string, start: number, end: number}} [wanted]
 * @property {string} [source] the data set on the page
 * @property {store.Work} [record] those of its parts that are known so far
 */

const DIGEST_LENGTH = 64;
const MAX_GREETING = 16e6;

/** @type {(message: object) => void} */
let say = () => {};
let session = "";
let greetedIn = 0;
/** What the store held as the session began. @type {[string, store.Work][]} */
let found = [];
/** Each record as the session last knew it. @type {Map<string, store.Work>} */
let known = new Map();
/** The data sets whose work would be lost with this tab. @type {Set<string>} */
const unkept = new Set();
/** The files that this session has been asked for again. @type {Set<string>} */
const askedFor = new Set();
let [canKeep, isForgotten] = [true, false];
export let queue = Promise.resolve();

/** @param {{setTriggerValue: (name: string, value: unknown) => void}} component */
export function connect(component) {
  say = (message) => component.setTriggerValue("message", message);
  takeLetters();
}

function takeLetters() {
  for (const letter of Reflect.get(window, "gmeLetters")?.splice(0) ?? [])
    queue = queue.then(() => read(letter)).catch(() => failed(letter));
}

/** The disk is full, or the browser allows no storage. @param {Letter} letter */
function failed({ source }) {
  unkept.add(source ?? "");
  if (canKeep) say({ canKeep: false });
  canKeep = false;
}

/** @param {Letter | Uint8Array<ArrayBuffer>} letter */
async function read(letter) {
  if (isForgotten) return;
  if (letter instanceof Uint8Array) {
    const digest = new TextDecoder().decode(letter.subarray(0, DIGEST_LENGTH));
    return store.putFile(digest, new Blob([letter.subarray(DIGEST_LENGTH)]));
  }
  if (letter.isLast) onSettled();
  if (letter.isForgetting) return forget();
  if (letter.session !== session) await begin(letter.session);
  if (letter.isHeard || !(found.length || letter.isWaiting)) return letter.wanted ? hand(letter.wanted) : keep(letter);
  if (greetedIn !== letter.run) say({ records: found, latest: store.latest() ?? found[0]?.[0], canKeep });
  greetedIn = letter.run;
}

/** @param {string} token */
async function begin(token) {
  let room = MAX_GREETING;
  found = (await store.records().catch(() => [])).filter((each) => {
    room -= new Blob([JSON.stringify(each)]).size;
    return room > 0;
  });
  [session, greetedIn, known, canKeep] = [token, 0, new Map(found), true];
  unkept.clear();
  askedFor.clear();
}

/** @param {NonNullable<Letter["wanted"]>} wanted */
async function hand({ file, start, end }) {
  const piece = (await store.file(file).catch(() => undefined))?.slice(start, end) ?? new Blob();
  const reader = new FileReader();
  await new Promise((onloadend) => Object.assign(reader, { onloadend }).readAsDataURL(piece));
  say({ file, start, content: String(reader.result).split(",")[1] ?? "" });
}

/** @param {Letter} letter */
async function keep({ source, record, isLast, isTooLarge }) {
  if (!source) return;
  store.setLatest(source);
  if (!record) return;
  const before = known.get(source) ?? {};
  const after = { ...before, ...record };
  const hasChanged = await store.update(source, before, after);
  known.set(source, after);
  if (!isLast) return;
  // Another tab may have cleared the files away, and only new work is a reason to keep them again.
  const mayLack = !isTooLarge && (hasChanged || unkept.has(source));
  const lacking = mayLack ? await store.lacking(after) : [];
  if (isTooLarge || lacking.length) unkept.add(source);
  else unkept.delete(source);
  const lacks = lacking.filter((digest) => !askedFor.has(digest) && askedFor.add(digest));
  if (lacks.length) say({ lacks });
}

async function forget() {
  isForgotten = true;
  unkept.clear();
  await store.clear().catch(() => {});
  location.replace(location.pathname);
}

const onSettled = tidyHistory();
watchConnection(() => say({}));
guardPaste(() => say({ refusedPaste: true }));
addEventListener("gme-letter", takeLetters);
addEventListener("beforeunload", (event) => unkept.size && event.preventDefault());
