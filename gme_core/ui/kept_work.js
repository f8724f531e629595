// The work that this browser keeps, in IndexedDB. docs/formats.md defines the form.
// A tab writes only what it has changed, and also notes that for itself, so two tabs do not undo each other's work.

/**
 * @typedef {Record<string, any>} Work
 * @typedef {[string[], unknown]} Change a path into a record, and its new value or null
 */

const MAX_UPLOADS = 20;
const [HINT, LATEST, OWN] = ["gme-kept", "gme-latest", "gme-changes/"];
/** How many levels of each part are merged. Anything deeper is one value. @type {Record<string, number>} */
const DEPTHS = { files: 1, views: 1, groups: 1, painted: 2 };

/** @type {Promise<IDBDatabase> | undefined} */
let database;

/** @template Result @param {IDBRequest<Result>} request @returns {Promise<Result>} */
const outcome = (request) =>
  new Promise((resolve, reject) =>
    Object.assign(request, { onsuccess: () => resolve(request.result), onerror: reject }),
  );

/** @template Result @param {(records: IDBObjectStore, files: IDBObjectStore) => Promise<Result>} work */
async function transaction(work) {
  if (!database) {
    const request = indexedDB.open("gme-explorer", 1);
    request.onupgradeneeded = () => {
      request.result.createObjectStore("records", { keyPath: "source" });
      request.result.createObjectStore("files");
    };
    database = outcome(request);
  }
  const own = (await database).transaction(["records", "files"], "readwrite");
  const done = new Promise((oncomplete, onabort) => Object.assign(own, { oncomplete, onabort }));
  return (await Promise.all([work(own.objectStore("records"), own.objectStore("files")), done]))[0];
}

/** @param {IDBObjectStore} records @returns {Promise<{source: string, time: number, record: Work}[]>} */
const newestFirst = async (records) => (await outcome(records.getAll())).sort((one, other) => other.time - one.time);

/** As this tab left them, its own data set first. @returns {Promise<[string, Work][]>} */
export async function records() {
  const all = await transaction(newestFirst);
  hint(all.length > 0);
  all.sort((one, other) => Number(other.source === latest()) - Number(one.source === latest()));
  return all.map(({ source, record }) => [source, changed(record, JSON.parse(noted(OWN + source) ?? "[]"))]);
}

/** Whether anything differs. @param {string} source @param {Work} before @param {Work} after */
export async function update(source, before, after) {
  const changes = changesBetween(before, after);
  if (!changes.length) return false;
  const isWritten = await transaction(async (records, files) => {
    const stored = (await outcome(records.get(source)))?.record;
    if (stored?.format > after.format) return false;
    records.put({ source, time: Date.now(), record: stored ? changed(stored, changes) : after });
    if (changes.some(([path]) => path[0] === "files")) await tidy(records, files);
    return true;
  });
  if (!isWritten) return false;
  /** @type {Change[]} */
  const own = [...JSON.parse(noted(OWN + source) ?? "[]"), ...changes];
  note(OWN + source, JSON.stringify([...new Map(own.map((each) => [JSON.stringify(each[0]), each])).values()]));
  hint(true);
  return true;
}

/** @param {IDBObjectStore} records @param {IDBObjectStore} files */
async function tidy(records, files) {
  const all = await newestFirst(records);
  const old = all.filter(({ record }) => record.files?.data).slice(MAX_UPLOADS);
  for (const { source } of old) records.delete(source);
  const used = all.flatMap((each) => (old.includes(each) ? [] : digests(each.record)));
  for (const digest of await outcome(files.getAllKeys())) if (!used.includes(digest)) files.delete(digest);
}

/** @param {Work} record */
const digests = (record) => Object.values(record.files ?? {}).map(({ digest }) => digest);

/** @param {any} parent @param {string} key */
const child = (parent, key) => (parent && Object.hasOwn(parent, key) ? parent[key] : undefined);

/** @param {Work} before @param {Work} after */
export const changesBetween = (before, after) =>
  Object.keys(after).flatMap((part) => differences(before[part], after[part], DEPTHS[part], [part]));

/** @param {any} before @param {any} after @param {number | undefined} depth @param {string[]} path @returns {Change[]} */
function differences(before, after, depth, path) {
  const text = JSON.stringify(after);
  if (text === JSON.stringify(before)) return [];
  if (before === undefined && path.length === 1 && ["{}", "[]", '""'].includes(text)) return [];
  if (!depth) return [[path, after ?? null]];
  const keys = Object.keys({ ...before, ...after });
  return keys.flatMap((key) => differences(child(before, key), child(after, key), depth - 1, [...path, key]));
}

/** @param {Work} record @param {Change[]} changes */
export function changed(record, changes) {
  // A node or a column may be called __proto__.
  const set = (/** @type {Work} */ parent, /** @type {string} */ key, /** @type {unknown} */ value) =>
    Object.defineProperty(parent, key, { value, enumerable: true, writable: true, configurable: true })[key];
  for (const [path, value] of changes) {
    const parent = path.slice(0, -1).reduce((above, key) => child(above, key) ?? set(above, key, {}), record);
    if (value === null) delete parent[path[path.length - 1]];
    else set(parent, path[path.length - 1], value);
  }
  return record;
}

/** @param {string} digest @returns {Promise<Blob | undefined>} */
export const file = (digest) => transaction((_, files) => outcome(files.get(digest)));

/** @param {string} digest @param {Blob} content */
export const putFile = (digest, content) =>
  transaction(async (_, files) => {
    if (!(await outcome(files.count(digest)))) files.put(content, digest);
  });

/** @param {Work} record */
export async function lacking(record) {
  const held = await transaction((_, files) => outcome(files.getAllKeys()));
  return digests(record).filter((digest) => !held.includes(digest));
}

export async function clear() {
  hint(false);
  await transaction((records, files) => Promise.all([outcome(records.clear()), outcome(files.clear())]));
  for (const key of Object.keys(sessionStorage)) if (key.startsWith("gme-")) sessionStorage.removeItem(key);
}

export const latest = () => noted(LATEST);
export const setLatest = (/** @type {string} */ source) => note(LATEST, source);

/** @param {string} key */
function noted(key) {
  try {
    return sessionStorage.getItem(key);
  } catch {
    return null;
  }
}

/** Where a note does not fit, the shared record serves alone. @param {string} key @param {string} text */
function note(key, text) {
  try {
    sessionStorage.removeItem(key);
    sessionStorage.setItem(key, text);
  } catch {}
}

/** Tells the server's first run to wait for the records. @param {boolean} holdsWork */
function hint(holdsWork) {
  // biome-ignore lint/suspicious/noDocumentCookie: cookieStore exists only over HTTPS and on this computer
  document.cookie = `${HINT}=1; path=/; samesite=strict; max-age=${holdsWork ? 365 * 24 * 3600 : 0}`;
}
