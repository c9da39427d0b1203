// A build's files, and the cache that holds them.

export interface BuiltFile {
  name: string;
  size: number;
  sha256: string;
}

/** Copies of the page in other folders of a host have caches of their own. */
export const CACHE_PREFIX = `dls-gis ${new URL("./", self.location.href).pathname} `;
/** Where the first visit's large downloads wait for the keeper, which then need not fetch them again */
export const ARRIVALS = `${CACHE_PREFIX}arrivals`;

/** Refuses a file that is cut short, or belongs to another build, or is a hotel's login page. */
export async function checked(file: BuiltFile, bytes: ArrayBuffer): Promise<ArrayBuffer> {
  let isRight = bytes.byteLength === file.size;
  // There is no digest to be had on a plain http address.
  if (isRight && self.isSecureContext) {
    const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", bytes));
    isRight = Array.from(digest, (byte) => byte.toString(16).padStart(2, "0")).join("") === file.sha256;
  }
  if (!isRight) throw new Error(`${file.name} did not arrive whole`);
  return bytes;
}
