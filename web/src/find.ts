// The box, "Where am I?" and a tap on the map: each is a question, which the page's address also holds.
import { foundElements, foundText, refusedElement } from "./answer";
import { type Core, Newest } from "./core";
import { copy, degrees, directionsTo, share, watchPosition } from "./device";
import { type Child, fill, make, part } from "./dom";
import type { LandMap } from "./map";
import type { Found, Point, Refused } from "./protocol";
import { language, words } from "./words";

const EXAMPLES = ["NE-16-23-17-W4", "100/04-16-023-17W4/00", "Twp Rd 512 & RR 211", "50.9617, -112.309"];
const TYPING_MS = 200;
// Half-typed text is no fault, so its refusal waits for a longer pause.
const REFUSAL_MS = 900;

/** `errorM` is the GPS's, if the text is its position. */
interface Question {
  text: string;
  errorM: number | null;
}

const NOTHING: Question = { text: "", errorM: null };

/** A plus sign joins parcels, so it is not taken for a space. */
function questionIn(hash: string): Question {
  const [, written = "", error] = /^#q=(.*?)(?:&gps=(\d{1,7}))?$/s.exec(hash) ?? [];
  const text = written.replace(/(?:%[0-9a-f]{2})+/gi, (run) => {
    const bytes = Uint8Array.from(run.slice(1).split("%"), (pair) => Number.parseInt(pair, 16));
    return new TextDecoder().decode(bytes);
  });
  return { text, errorM: error ? Number(error) : null };
}

function addressOf({ text, errorM }: Question): string {
  const whole = new TextDecoder().decode(new TextEncoder().encode(text)); // with no half of a character
  // Messaging apps end a link at a bracket or a last full stop.
  const written = encodeURIComponent(whole).replace(
    /[!'()*]|\.$/g,
    (mark) => `%${mark.charCodeAt(0).toString(16)}`,
  );
  const hash = text && `#q=${written}${errorM === null ? "" : `&gps=${errorM}`}`;
  return location.href.replace(/#.*/s, "") + hash;
}

export class Find {
  #box = part("box", HTMLInputElement);
  #answer = part("answer", HTMLElement);
  #newest = new Newest();
  #question = NOTHING;
  #timer = 0;
  #stopWatching = () => {};
  /** Whether the address is of a finished question, which Back should return to */
  #isSettled = true;
  #lastPlace: Point | null = null;

  constructor(
    private readonly core: Core,
    private readonly map: LandMap,
    show: () => void,
  ) {
    this.#box.oninput = () => this.#typed();
    part("find-form", HTMLFormElement).onsubmit = (event) => {
      event.preventDefault();
      this.#put(
        this.#box.value === this.#question.text ? this.#question : { ...NOTHING, text: this.#box.value },
      );
      // A phone's keyboard would hide the answer.
      if (matchMedia("(pointer: coarse)").matches) this.#box.blur();
    };
    part("where", HTMLElement).onclick = () => this.#locate();
    map.onTap = (at) => {
      show();
      this.#put({ ...NOTHING, text: degrees(at) }, false);
    };
    const followAddress = () => {
      this.#stop();
      this.#isSettled = true;
      this.#box.value = questionIn(location.hash).text;
      this.#ask(questionIn(location.hash));
    };
    window.addEventListener("hashchange", () => {
      show();
      followAddress();
    });
    // What was typed before this script arrived is kept.
    if (this.#box.value && !location.hash) this.#typed();
    else followAddress();
  }

  /** Has the core load its grammar now, and not while someone waits for it. */
  warm(): void {
    for (const text of EXAMPLES) {
      this.core.ask("find", { text, error_m: null, near: null, language }).catch(() => {});
    }
  }

  /** Asks again, as after a change of language. */
  refresh(moves = false): void {
    this.#ask(this.#question, { moves });
  }

  #choose = (text: string): void => {
    this.#put({ ...NOTHING, text });
    this.#answer.tabIndex = -1;
    this.#answer.focus({ preventScroll: true }); // The button that had the focus is gone.
  };

  #stop(): void {
    this.#stopWatching();
    this.#newest.cancel();
    clearTimeout(this.#timer);
  }

  #put(question: Question, moves = true): void {
    this.#stop();
    this.#box.value = question.text;
    this.#record(question, true);
    this.#ask(question, { moves });
  }

  #record(question: Question, isSettled: boolean): void {
    const address = addressOf(question);
    if (address !== location.href) history[this.#isSettled ? "pushState" : "replaceState"](null, "", address);
    this.#isSettled = isSettled;
  }

  /** The last answer goes at once: Directions must never lead to a place that the box no longer names. */
  #typed(): void {
    this.#stop();
    const link = /https?:\S*?(#q=\S+)/.exec(this.#box.value)?.[1]; // as Share gives
    this.#question = link ? questionIn(link) : { ...NOTHING, text: this.#box.value };
    if (link) this.#box.value = this.#question.text;
    this.#say();
    this.#timer = window.setTimeout(() => {
      this.#record(this.#question, false);
      this.#ask(this.#question, { refusalMs: REFUSAL_MS });
    }, TYPING_MS);
  }

  #locate(): void {
    this.#stop();
    this.#box.value = "";
    this.#question = NOTHING;
    this.#say(make("p", {}, words.locating));
    let isFirst = true;
    this.#stopWatching = watchPosition(
      (at, errorM) => {
        const question = { text: degrees(at), errorM };
        this.#box.value = question.text;
        this.#isSettled &&= isFirst; // A better fix takes the place of the last.
        isFirst = false;
        this.#record(question, true);
        this.#ask(question);
      },
      (message) => this.#say(make("p", { className: "warning" }, message)),
    );
  }

  #ask(question: Question, { moves = true, refusalMs = 0 } = {}): void {
    this.#question = question;
    clearTimeout(this.#timer);
    if (!question.text.trim()) {
      this.#newest.cancel();
      this.#offerExamples();
      return;
    }
    this.#say(!this.core.isReady && make("p", {}, words.waiting));
    const { text, errorM } = question;
    this.#newest.run(
      () => this.core.ask("find", { text, error_m: errorM, near: this.#lastPlace, language }),
      (reply) => {
        if (reply.reply === "found") this.#showFound(reply, question, moves);
        else this.#timer = window.setTimeout(() => this.#showRefused(reply), refusalMs);
      },
      (error) => this.#say(make("p", {}, this.core.isReady ? words.fault(error.message) : words.startFailed)),
    );
  }

  #say(...children: Child[]): void {
    fill(this.#answer, ...children);
    fill(part("examples", HTMLElement));
    part("actions", HTMLElement).hidden = true;
    document.title = words.page.title;
    this.map.clear("find");
  }

  #offerExamples(): void {
    this.#say();
    const buttons = EXAMPLES.map((text) =>
      make("button", { className: "example", onclick: () => this.#choose(text) }, text),
    );
    fill(
      part("examples", HTMLElement),
      make("p", {}, words.hint),
      make("div", { className: "line" }, ...buttons),
    );
  }

  #showFound(found: Found, question: Question, moves: boolean): void {
    const [link, text] = [part("directions", HTMLAnchorElement), foundText(found, question.errorM)];
    this.#say(...foundElements(found, question.errorM));
    this.#lastPlace = found.at;
    document.title = `${found.legal} – ${words.page.title}`;
    link.href = directionsTo(found.at);
    link.target = link.protocol === "geo:" ? "" : "_blank";
    part("copy", HTMLElement).onclick = () => copy(text);
    // The link holds the words as they were given, so its reader gets the same flags.
    part("share", HTMLElement).onclick = () => share(found.legal, text, addressOf(question));
    part("actions", HTMLElement).hidden = false;
    this.map.showAnswer(found, question.errorM, moves);
  }

  #showRefused(refused: Refused): void {
    this.#say(refusedElement(refused, this.#choose));
    this.map.showCandidates(refused.candidates, this.#choose);
  }
}
