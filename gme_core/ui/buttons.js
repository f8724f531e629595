// What Streamlit's own buttons cannot do: copy a text, and start a download that a run has just made ready.

/** @param {{parentElement: HTMLElement & {done?: string}, data: {text?: string, label?: string, press?: string, turn?: string}}} component */
export default function ({ parentElement, data: { text, label, press, turn } }) {
  if (press && parentElement.done !== turn) {
    parentElement.done = turn;
    const tryPressing = (/** @type {number} */ tries) => {
      const button = document.querySelector(`.st-key-${press} button`);
      if (button instanceof HTMLElement) button.click();
      else if (tries) setTimeout(() => tryPressing(tries - 1), 50);
    };
    tryPressing(200);
  }
  if (text === undefined) return;
  const button = parentElement.querySelector("button") ?? parentElement.appendChild(document.createElement("button"));
  Object.assign(button, { type: "button", className: "gme-copy", textContent: label });
  button.onclick = async () => {
    button.textContent = (await copied(text)) ? "Copied" : "Select the text to copy it";
    setTimeout(() => Object.assign(button, { textContent: label }), 2000);
  };
}

/** The clipboard's own interface exists only over HTTPS and on this computer. @param {string} text */
async function copied(text) {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    const box = document.body.appendChild(Object.assign(document.createElement("textarea"), { value: text }));
    box.select();
    const isDone = document.execCommand("copy");
    box.remove();
    return isDone;
  }
}
