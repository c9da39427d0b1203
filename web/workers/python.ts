// The worker that runs the core on Pyodide.
import { loadPyodide } from "pyodide";
import createPyodideModule from "pyodide/pyodide.asm.mjs";
import type { Report, Request } from "../src/protocol";
import { ARRIVALS, type BuiltFile, checked } from "./files";

declare const self: DedicatedWorkerGlobalScope;
/** From tools/web/build.py. The files are gzipped, since a static host may not do that itself. */
declare const BUILT: {
  files: Record<"runtime" | "library" | "numpy" | "core", BuiltFile>;
  lock: string;
};

const download = self.fetch.bind(self);
const total = Object.values(BUILT.files).reduce((sum, file) => sum + file.size, 0);
let arrived = 0;

function tell(report: Report): void {
  self.postMessage(report);
}

async function fetched(file: BuiltFile): Promise<ArrayBuffer> {
  // A private window may have no caches, or no room in them.
  const kept = await self.caches?.match(file.name).catch(() => undefined);
  if (kept) {
    arrived += file.size;
    return kept.arrayBuffer();
  }
  const response = await download(file.name, { cache: "no-store" });
  if (!response.ok || !response.body) throw new Error(`${file.name}: ${response.status}`);
  const counter = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, stream) {
      arrived += chunk.length;
      tell({ news: "progress", bytes: arrived, total });
      stream.enqueue(chunk);
    },
  });
  const bytes = await checked(file, await new Response(response.body.pipeThrough(counter)).arrayBuffer());
  await self.caches
    ?.open(ARRIVALS)
    .then((cache) => cache.put(file.name, new Response(bytes)))
    .catch(() => {});
  return bytes;
}

async function unzipped(bytes: Promise<ArrayBuffer>, type = ""): Promise<Response> {
  const stream = new Blob([await bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return new Response(stream, { headers: { "Content-Type": type } });
}

async function start(): Promise<(call: string, given: string, bytes?: Uint8Array) => string> {
  const { files } = BUILT;
  const [runtime, library] = [fetched(files.runtime), fetched(files.library)];
  const [numpy, core] = [fetched(files.numpy), fetched(files.core)];
  const downloads = Promise.all([runtime, library, numpy, core]).then(() => tell({ news: "downloaded" }));
  // Pyodide asks for two files by name. Neither it nor Python can fetch anything else.
  self.fetch = async (address) => {
    if (String(address).endsWith("pyodide.asm.wasm")) return unzipped(runtime, "application/wasm");
    if (String(address).endsWith("python_stdlib.zip")) return unzipped(library);
    throw new Error(`The page does not fetch ${address}`);
  };
  const packages = Promise.all([numpy, core].map(async (each) => (await unzipped(each)).arrayBuffer()));
  const starting = loadPyodide({
    indexURL: new URL("./", self.location.href).href,
    lockFileContents: BUILT.lock,
    createPyodideModule,
  });
  const [python, archives] = await Promise.all([starting, packages, downloads]);
  for (const archive of archives) python.unpackArchive(archive, "zip", { extractDir: "/page" });
  return python.runPython("import sys; sys.path.insert(0, '/page'); from dls_page import reply; reply");
}

// Pyodide only warns when a browser cannot run it, and would then wait for ever.
console.warn = (...causes: unknown[]) => {
  if (String(causes[0]).startsWith("wasm instantiation failed"))
    tell({ news: "failed", cause: causes.join(" ") });
};

const started = start();
started.then(
  () => tell({ news: "ready" }),
  (error) => tell({ news: "failed", cause: String(error) }),
);

self.onmessage = async ({ data: { id, call, given, bytes } }: MessageEvent<Request>) => {
  const reply = await started.catch(() => null);
  if (!reply) return; // The page has been told.
  try {
    tell({ news: "reply", id, json: reply(call, JSON.stringify(given), bytes) });
  } catch (error) {
    console.error(error);
    // Of a traceback, the last line says what happened.
    tell({ news: "fault", id, cause: String(error).trim().split("\n").at(-1) ?? "" });
    if ((error as { pyodide_fatal_error?: boolean }).pyodide_fatal_error)
      tell({ news: "failed", cause: "fatal" });
  }
};
