// A question as a link's fragment, which browsers send to no server.

import { Problem } from "./api.js";

const MAX_FRAGMENT = 32_000;

/** Null if the question is too large for a link. */
export function toFragment({ spec, file, settings }) {
  if ((file?.bytes ?? spec).length > MAX_FRAGMENT) return null;
  const base64 = file && btoa(String.fromCharCode(...file.bytes));
  const input = file ? { file: file.name, base64 } : { spec };
  const fragment = `#${new URLSearchParams({ ...input, ...settings })}`;
  return fragment.length > MAX_FRAGMENT ? null : fragment;
}

export function fromFragment(fragment) {
  const { spec, file, base64, ...settings } = Object.fromEntries(
    new URLSearchParams(fragment.slice(1)),
  );
  if (file === undefined) return { spec, settings };
  try {
    const bytes = Uint8Array.from(atob(base64), (sign) => sign.charCodeAt(0));
    return { file: { name: file, bytes }, settings };
  } catch {
    throw new Problem("The file in this link is damaged. The link may have been cut short.");
  }
}
