// A list: pasted cells or a file, its rows with the failed and flagged ones first, and saving them.
import { sentence } from "./answer";
import { type Core, Newest } from "./core";
import { degrees, saveFile } from "./device";
import { type Child, fill, make, part, toast } from "./dom";
import type { LandMap } from "./map";
import type { Listed, Row } from "./protocol";
import { language, number, words } from "./words";

const ROWS_AT_A_TIME = 100;
const MOST_OUTLINES = 1000;
const TYPES = { csv: "text/csv;charset=utf-8", kml: "application/vnd.google-earth.kml+xml" };
const MEGABYTES = BUILT.most_bytes / 1e6;

/** Pasted cells have no `name`. */
interface Input {
  name: string | null;
  bytes: Uint8Array;
}

export class List {
  #cells = part("cells", HTMLTextAreaElement);
  #choices = {
    sheet: part("sheet", HTMLSelectElement),
    way: part("way", HTMLSelectElement),
    meridian: part("meridian", HTMLSelectElement),
  };
  #newest = new Newest();
  #input: Input | null = null;
  #rows: Row[] = [];

  constructor(
    private readonly core: Core,
    private readonly map: LandMap,
  ) {
    const [form, file] = [part("list-form", HTMLFormElement), part("file", HTMLInputElement)];
    form.onsubmit = (event) => {
      event.preventDefault();
      this.#take(new Blob([this.#cells.value]), null);
    };
    this.#cells.onpaste = (event) => this.#pasted(event);
    this.#cells.oninput = () => this.#forget();
    part("choose", HTMLElement).onclick = () => file.click();
    file.onchange = () => {
      this.#takeFile(file.files?.[0]);
      file.value = ""; // so that the same file, once mended, can be chosen again
    };
    form.ondragover = (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault();
    form.ondrop = (event) => this.#takeFile(event.dataTransfer?.files[0]) && event.preventDefault();
    for (const choice of Object.values(this.#choices)) {
      choice.onchange = () => {
        if (choice === this.#choices.sheet) this.#choices.way.value = "";
        this.#convert();
      };
    }
    part("more", HTMLElement).onclick = () => this.#showMoreRows()?.focus();
    part("save-csv", HTMLElement).onclick = () => this.#save("csv");
    part("save-kml", HTMLElement).onclick = () => this.#save("kml");
    this.refresh();
  }

  /** Converts again, as after a change of language. */
  refresh(): void {
    fill(part("limit", HTMLElement), words.limit(number(BUILT.most_rows), number(MEGABYTES)));
    if (this.#input) this.#convert();
    else this.#say();
  }

  /** A browser would take many seconds to lay out a huge paste, only for it to be refused. */
  #pasted(event: ClipboardEvent): void {
    if ((event.clipboardData?.getData("text").length ?? 0) > BUILT.most_bytes) {
      event.preventDefault();
      this.#forget(words.tooLarge(number(MEGABYTES)));
    }
  }

  #takeFile(file: File | undefined): boolean {
    if (!file) return false;
    this.#cells.value = "";
    this.#take(file, file.name);
    return true;
  }

  #take(blob: Blob, name: string | null): void {
    if (blob.size > BUILT.most_bytes) this.#forget(words.tooLarge(number(MEGABYTES)));
    else if (!blob.size && !name) this.#forget(words.listEmpty);
    else {
      this.#forget();
      this.#newest.run(
        () => blob.arrayBuffer(),
        (buffer) => {
          this.#input = { name, bytes: new Uint8Array(buffer) };
          this.#convert();
        },
        (error) => this.#forget(words.fault(error.message)),
      );
    }
  }

  /** Choices are not carried to another list, where a meridian would quietly misplace its rows. */
  #forget(warning?: string): void {
    this.#newest.cancel();
    this.#input = null;
    for (const choice of Object.values(this.#choices)) offer(choice, []);
    this.#say(warning && make("p", { className: "warning" }, warning));
  }

  #say(...children: Child[]): void {
    this.#rows = [];
    fill(part("tally", HTMLElement), ...children);
    for (const id of ["rows", "notices"]) fill(part(id, HTMLElement));
    for (const id of ["saving", "more"]) part(id, HTMLElement).hidden = true;
    this.map.clear("list");
  }

  #convert(): void {
    if (!this.#input) return;
    const { name, bytes } = this.#input;
    const { sheet, way, meridian } = this.#choices;
    const given = { sheet: sheet.value || null, way: way.value || null, meridian: meridian.value || null };
    this.#say(make("p", {}, words.converting), make("progress", { ariaLabel: words.converting }));
    this.#newest.run(
      () => this.core.ask("read_list", { ...given, name, language }, bytes),
      (listed) => this.#show(listed, name),
      (error) => this.#failed(error),
    );
  }

  #failed(error: Error): void {
    const message = this.core.isReady ? words.fault(error.message) : words.startFailed;
    this.#say(make("p", { className: "warning" }, message));
  }

  #show(listed: Listed, name: string | null): void {
    const plain = (texts: string[]) => texts.map((key) => ({ key, words: key }));
    offer(this.#choices.sheet, plain(listed.sheets), words.automatic);
    offer(this.#choices.way, listed.ways, listed.stop ? "" : words.automatic);
    offer(this.#choices.meridian, plain(listed.meridians), "");
    const refusal = listed.stop ? words.stops(number(BUILT.most_rows))[listed.stop] : listed.refusal;
    if (refusal) this.#say(make("p", { className: "warning" }, sentence(refusal)));
    else this.#showRows(listed.rows, name);
    fill(part("notices", HTMLElement), ...listed.notices.map((text) => make("li", {}, sentence(text))));
  }

  #showRows(rows: Row[], name: string | null): void {
    const count = (fared: Row["fared"]) => number(rows.filter((row) => row.fared === fared).length);
    const tally = words.tally(number(rows.length), count("failed"), count("flagged"), count("ok"));
    this.#say(name && make("p", {}, name), make("p", {}, tally));
    this.#rows = rows;
    part("saving", HTMLElement).hidden = false;
    this.#showMoreRows();
    this.map.showRows(rows, (row) => about(row));
    if (rows.length > MOST_OUTLINES) return;
    this.#newest.run(
      () => this.core.ask("outlines", {}),
      (outlines) => this.map.addOutlines(outlines),
      (error) => toast(words.fault(error.message)),
    );
  }

  /** Gives the first of them. */
  #showMoreRows(): HTMLElement | undefined {
    const list = part("rows", HTMLElement);
    const next = this.#rows.slice(list.children.length, list.children.length + ROWS_AT_A_TIME);
    const items = next.map((row) =>
      make(
        "li",
        { className: row.fared, tabIndex: -1 },
        about(row, () => this.map.showRow(row, about(row))),
      ),
    );
    list.append(...items);
    part("more", HTMLElement).hidden = list.children.length === this.#rows.length;
    return items[0];
  }

  async #save(form: "csv" | "kml"): Promise<void> {
    const stem = this.#input?.name?.replace(/\.[^.]*$/, "").concat("-dls") ?? words.fileStem;
    const outlines = part("outlines", HTMLInputElement).checked;
    try {
      const { text, notices } = await this.core.ask("save", { form, outlines, name: stem, language });
      saveFile(`${stem}.${form}`, TYPES[form], text);
      toast([words.saved(`${stem}.${form}`), ...notices.map(sentence)].join(" "));
    } catch (error) {
      toast(words.fault((error as Error).message));
    }
  }
}

/** A choice with nothing to choose is hidden. */
function offer(choice: HTMLSelectElement, options: Listed["ways"], unchosen = ""): void {
  const chosen = choice.value;
  const all = [{ key: "", words: unchosen || "–" }, ...options];
  fill(
    choice,
    ...all.map(({ key, words }) => make("option", { value: key, selected: key === chosen }, words)),
  );
  if (choice.parentElement) choice.parentElement.hidden = !options.length;
}

/** With `show` it is for the list, and without it the shorter form for the map. */
function about(row: Row, show?: () => void): HTMLElement {
  const verdict = row.fared === "failed" ? [words.statuses[row.status]] : row.flags.map(words.check);
  return make(
    "div",
    { className: `row ${row.fared}` },
    make("p", { className: "quiet" }, [words.row(row.number), row.others].filter(Boolean).join(" · ")),
    row.text !== row.legal && make("p", {}, row.text),
    row.at &&
      make(
        "p",
        {},
        show
          ? make("button", { type: "button", className: "to-map", onclick: show }, row.legal)
          : make("b", {}, row.legal),
        " ",
        make("span", { className: "quiet" }, degrees(row.at)),
      ),
    verdict.length > 0 && make("p", {}, make("strong", {}, verdict.join(" "))),
    show && row.note && make("p", { className: "quiet" }, sentence(row.note)),
  );
}
