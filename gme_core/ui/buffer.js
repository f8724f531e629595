// Keeps one buffer for the maps on the page, for as long as its element is there.
export default function ({ parentElement, data }) {
  const buffers = (window.gmeBuffers ??= new Map());
  const bytes = new Uint8Array(data);
  const digest = new TextDecoder().decode(bytes.subarray(0, 32));
  const release = () => {
    const held = parentElement.gmeDigest;
    if (held && --buffers.get(held).holders === 0) buffers.delete(held);
    parentElement.gmeDigest = null;
  };
  if (!buffers.has(digest)) buffers.set(digest, { buffer: bytes.slice(32).buffer, holders: 0 });
  buffers.get(digest).holders += 1;
  release();
  parentElement.gmeDigest = digest;
  window.dispatchEvent(new Event("gme-buffer"));
  return release;
}
