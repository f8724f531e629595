// Keeps one parcel for the maps on the page, for as long as its element is there.
export default function ({ parentElement, data }) {
  const parcels = (window.gmeParcels ??= new Map());
  const bytes = new Uint8Array(data);
  const digest = new TextDecoder().decode(bytes.subarray(0, 32));
  const release = () => {
    const held = parentElement.gmeDigest;
    if (held && --parcels.get(held).holders === 0) parcels.delete(held);
    parentElement.gmeDigest = null;
  };
  if (!parcels.has(digest)) parcels.set(digest, { buffer: bytes.slice(32).buffer, holders: 0 });
  parcels.get(digest).holders += 1;
  release();
  parentElement.gmeDigest = digest;
  window.dispatchEvent(new Event("gme-parcel"));
  return release;
}
