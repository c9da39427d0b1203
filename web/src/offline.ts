// Keeping the page on the device. workers/keeper.ts does the work.

export type Kept = "offlineReady" | "offlineLacking";

/** `updated` is called when a newer build has replaced the one that is running. */
export function watchForUpdates(updated: () => void): void {
  const workers = navigator.serviceWorker as ServiceWorkerContainer | undefined;
  if (!workers) return;
  let isControlled = Boolean(workers.controller);
  workers.addEventListener("controllerchange", () => {
    if (isControlled) updated();
    isControlled = true;
  });
}

export async function keepPage(): Promise<Kept> {
  try {
    const registration = await navigator.serviceWorker.register("keeper.js", { updateViaCache: "none" });
    const worker = registration.active ?? registration.waiting ?? registration.installing;
    while (worker && worker.state !== "activated" && worker.state !== "redundant") {
      await new Promise((changed) => worker.addEventListener("statechange", changed, { once: true }));
    }
    // An installed page is seldom reloaded, so it looks for a new build whenever it comes to the front.
    const update = () => document.hidden || registration.update().catch(() => {});
    document.onvisibilitychange = update;
    update();
    // Some browsers ask the user, so this waits until they have shown that they want the page.
    if (matchMedia("(display-mode: standalone)").matches) navigator.storage?.persist?.();
    return registration.active && (await isWhole(registration.active)) ? "offlineReady" : "offlineLacking";
  } catch {
    return "offlineLacking";
  }
}

/** The keeper also fetches again whatever the browser has thrown away. */
function isWhole(keeper: ServiceWorker): Promise<boolean> {
  const { port1, port2 } = new MessageChannel();
  keeper.postMessage("check", [port2]);
  return new Promise((resolve) => {
    port1.onmessage = (event: MessageEvent<boolean>) => resolve(event.data);
  });
}
