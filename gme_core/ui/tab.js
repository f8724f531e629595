// What keeps a tab usable around Streamlit: its history, its connection, and pastes too large to send.

const RETRY_MS = 1500;
// Streamlit closes the socket when the values of all widgets come to 25 MB.
const MAX_PASTE = 24.5e6;

/**
 * Streamlit adds an entry for every address, even one that only spells out the last, and Back would stop at both.
 * Returns a function to call when a run has written its address.
 */
export function tidyHistory() {
  let isSpelledOut = false;
  const push = history.pushState.bind(history);
  history.pushState = (...entry) => (isSpelledOut && location.search ? push(...entry) : history.replaceState(...entry));
  return () => {
    isSpelledOut = true;
  };
}

/** A login ends with its server, and a reload then leads to the form. @param {() => void} onReturn */
export function watchConnection(onReturn) {
  const app = document.querySelector("[data-test-connection-state]");
  if (!app) return;
  const isConnected = () => app.getAttribute("data-test-connection-state") === "CONNECTED";
  let isAway = false;
  new MutationObserver(async () => {
    if (isAway || isConnected()) return;
    for (isAway = true; !isConnected(); ) {
      const pause = new Promise((resolve) => setTimeout(resolve, RETRY_MS));
      const signal = AbortSignal.timeout(RETRY_MS);
      const answer = await fetch(location.pathname, { method: "HEAD", cache: "no-store", signal }).catch(() => null);
      if (answer?.status === 401) return location.reload();
      await pause;
    }
    isAway = false;
    onReturn(); // or the user's next click would be spent on starting the new session
  }).observe(app, { attributeFilter: ["data-test-connection-state"] });
}

/** @param {() => void} onRefusal */
export function guardPaste(onRefusal) {
  /** @param {InputEvent} event */
  function check(event) {
    const box = event.target;
    if (!(box instanceof HTMLTextAreaElement)) return;
    const { value, selectionStart, selectionEnd } = box;
    const parts = event.cancelable ? [value.slice(0, selectionStart), event.data, value.slice(selectionEnd)] : [value];
    if (new Blob(parts.map((part) => part ?? "")).size <= MAX_PASTE) return;
    if (event.cancelable) event.preventDefault();
    else box.value = "";
    onRefusal();
  }
  for (const kind of ["beforeinput", "input"]) addEventListener(kind, /** @type {EventListener} */ (check), true);
}
