/**
 * Calls `compute` again only when an argument is another object than last time. Panes use it to redo only what changed.
 * @template {unknown[]} Inputs
 * @template Result
 * @param {(...inputs: Inputs) => Result} compute
 * @returns {(...inputs: Inputs) => Result}
 */
export function memo(compute) {
  /** @type {{inputs: Inputs, result: Result} | null} */
  let last = null;
  return (...inputs) => {
    if (!last?.inputs.every((input, i) => Object.is(input, inputs[i]))) last = { inputs, result: compute(...inputs) };
    return last.result;
  };
}

/**
 * A gate for work that is too large to pass as a function: it says whether any input differs from last time.
 * @returns {(...inputs: unknown[]) => boolean}
 */
export function changes() {
  /** @type {unknown[] | null} */
  let last = null;
  return (...inputs) => {
    const before = last;
    last = inputs;
    return before?.length !== inputs.length || before.some((input, i) => !Object.is(input, inputs[i]));
  };
}
