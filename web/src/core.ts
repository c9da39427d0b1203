// The page's line to the core, which runs in a worker.
import type { Calls, Report, Request } from "./protocol";

type News = Exclude<Report, { id: number }>;

export class Core {
  isReady = false;
  #worker: Worker | undefined;
  #failure: Error | undefined;
  #waiting = new Map<number, { resolve: (json: string) => void; reject: (error: Error) => void }>();
  #lastId = 0;

  constructor(private readonly tell: (news: News) => void) {}

  start(): void {
    this.#failure = undefined;
    this.#worker = new Worker(BUILT.worker, { type: "module" });
    this.#worker.onmessage = (event: MessageEvent<Report>) => this.#hear(event.data);
    this.#worker.onerror = (event) => this.#hear({ news: "failed", cause: event.message ?? "" });
  }

  /** A call made before the core is ready waits for it. */
  async ask<Call extends keyof Calls>(
    call: Call,
    given: Calls[Call][0],
    bytes?: Uint8Array,
  ): Promise<Calls[Call][1]> {
    if (this.#failure) throw this.#failure;
    const request: Request = { id: ++this.#lastId, call, given, bytes };
    const json = await new Promise<string>((resolve, reject) => {
      this.#waiting.set(request.id, { resolve, reject });
      this.#worker?.postMessage(request);
    });
    return JSON.parse(json);
  }

  #hear(report: Report): void {
    if ("id" in report) {
      const waiting = this.#waiting.get(report.id);
      this.#waiting.delete(report.id);
      if (report.news === "reply") waiting?.resolve(report.json);
      else waiting?.reject(new Error(report.cause));
      return;
    }
    this.isReady = report.news === "ready";
    if (report.news === "failed") {
      this.#worker?.terminate();
      this.#failure = new Error(report.cause);
      for (const { reject } of this.#waiting.values()) reject(this.#failure);
      this.#waiting.clear();
    }
    this.tell(report);
  }
}

/** Runs one piece of work at a time. Of those that wait only the newest is run, and only its result is given. */
export class Newest {
  #turn = 0;
  #running: Promise<unknown> = Promise.resolve();

  cancel(): void {
    this.#turn++;
  }

  run<Result>(
    work: () => Promise<Result>,
    done: (result: Result) => void,
    failed: (error: Error) => void,
  ): void {
    const turn = ++this.#turn;
    this.#running = this.#running.then(async () => {
      if (turn !== this.#turn) return;
      try {
        const result = await work();
        if (turn === this.#turn) done(result);
      } catch (error) {
        if (turn === this.#turn) failed(error as Error);
      }
    });
  }
}
