// What the page asks of the phone: its map app, clipboard, share sheet, files and position.
import { make, toast } from "./dom";
import type { Point } from "./protocol";
import { words } from "./words";

// A phone's first fix is often from a cell tower, and betters itself within seconds.
const GOOD_FIX_M = 10;
const WATCH_MS = 30_000;

/** With a point for decimals in any language, as map apps want it */
export function degrees([lat, lon]: Point, joint = ", "): string {
  return `${lat.toFixed(6)}${joint}${lon.toFixed(6)}`;
}

export function directionsTo(point: Point): string {
  const at = degrees(point, ",");
  if (/Android/.test(navigator.userAgent)) return `geo:${at}?q=${at}`;
  if (/iPhone|iPad|Macintosh/.test(navigator.userAgent)) return `https://maps.apple.com/?daddr=${at}`;
  return `https://www.google.com/maps/dir/?api=1&destination=${at}`;
}

export async function copy(text: string, done = words.copied): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
    toast(done);
  } catch {
    window.prompt(words.copyByHand, text.replaceAll("\n", " "));
  }
}

export async function share(title: string, text: string, url: string): Promise<void> {
  try {
    await navigator.share({ title, text, url });
  } catch (error) {
    if ((error as Error).name !== "AbortError") await copy(url, words.linkCopied);
  }
}

export function saveFile(name: string, type: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type }));
  make("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Gives the first fix and each that is better, until one is good. The result stops it. */
export function watchPosition(
  fixed: (at: Point, errorM: number) => void,
  failed: (message: string) => void,
): () => void {
  if (!window.isSecureContext || !navigator.geolocation) {
    failed(words.gpsInsecure);
    return () => {};
  }
  let best = Number.POSITIVE_INFINITY;
  let timer = 0;
  const stop = () => {
    navigator.geolocation.clearWatch(watch);
    clearTimeout(timer);
  };
  const watch = navigator.geolocation.watchPosition(
    ({ coords }) => {
      timer ||= window.setTimeout(stop, WATCH_MS);
      if (coords.accuracy <= GOOD_FIX_M) stop();
      if (coords.accuracy > 0.8 * best) return;
      best = coords.accuracy;
      fixed([coords.latitude, coords.longitude], Math.ceil(best));
    },
    (error) => {
      if (timer) return; // There is a fix already.
      stop();
      failed(error.code === error.PERMISSION_DENIED ? words.gpsDenied : words.gpsFailed);
    },
    // With no signal to help it, a GPS may need most of a minute.
    { enableHighAccuracy: true, maximumAge: 0, timeout: 60_000 },
  );
  return stop;
}
