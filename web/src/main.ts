import "leaflet/dist/leaflet.css";
import "./style.css";
import "./map.css";
import { Core } from "./core";
import { fill, make, part } from "./dom";
import { Find } from "./find";
import { List } from "./list";
import { LandMap, type View } from "./map";
import { type Kept, keepPage, watchForUpdates } from "./offline";
import { number, otherLanguage, setLanguage, words, writePage } from "./words";

let view: View = "find";
let kept: Kept | null = null;
let banner: "startFailed" | "updated" | null = null;

const core = new Core((report) => {
  const progress = part("progress", HTMLProgressElement);
  part("loading", HTMLElement).hidden = report.news === "ready" || report.news === "failed";
  if (report.news === "progress") {
    progress.value = report.bytes / report.total;
    const said = words.downloading(number(report.bytes / 1e6, 1), number(report.total / 1e6, 1));
    fill(part("loading-words", HTMLElement), said);
  } else if (report.news === "downloaded") {
    showStarting();
    keepPage().then((outcome) => {
      kept = outcome;
      writeState();
    });
  } else if (report.news === "ready") {
    setTimeout(() => map.grid.redraw()); // after any question that was waiting
    setTimeout(() => find.warm(), 1000);
  } else {
    console.error(report.cause);
    banner = "startFailed";
    writeState();
  }
});

function showStarting(): void {
  part("loading", HTMLElement).hidden = false;
  part("progress", HTMLElement).removeAttribute("value");
  fill(part("loading-words", HTMLElement), words.starting);
}

function startAgain(): void {
  if (banner !== "startFailed") return;
  banner = null;
  writeState();
  showStarting();
  core.start();
  find.refresh(true);
  list.refresh();
}

function writeState(): void {
  const isUpdated = banner === "updated";
  const onclick = isUpdated ? () => location.reload() : startAgain;
  const button = make(
    "button",
    { type: "button", className: "again", onclick },
    isUpdated ? words.page.reload : words.page.retry,
  );
  fill(part("banner", HTMLElement), ...(banner ? [words[banner], button] : []));
  fill(part("offline", HTMLElement), kept && words[kept]);
  part("language", HTMLElement).lang = otherLanguage();
}

function show(wanted: View): void {
  if (wanted === view) return;
  view = wanted;
  for (const element of document.querySelectorAll<HTMLElement>("[data-view]")) {
    element.hidden = element.dataset.view !== view;
  }
  for (const each of ["find", "list"]) {
    part(`show-${each}`, HTMLElement).setAttribute("aria-pressed", String(each === view));
  }
  map.showView(view);
}

core.start();
writePage();
writeState();
showStarting();
fill(part("credits", HTMLElement), [`dls-gis ${BUILT.version}`, ...BUILT.credits].join(" · "));

const map = new LandMap(core);
const find = new Find(core, map, () => show("find"));
const list = new List(core, map);

part("show-find", HTMLElement).onclick = () => show("find");
part("show-list", HTMLElement).onclick = () => show("list");
part("language", HTMLElement).onclick = () => {
  setLanguage(otherLanguage());
  writePage();
  writeState();
  find.refresh();
  list.refresh();
};
window.addEventListener("online", startAgain);
watchForUpdates(() => {
  banner = "updated";
  writeState();
});
if (!location.hash && matchMedia("(pointer: fine)").matches) part("box", HTMLElement).focus();
