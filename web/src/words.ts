// The page's own words in the reader's language. The core translates its notes and refusals itself.
import type { Language } from "./protocol";
import { en, type Words } from "./words-en";
import { fr } from "./words-fr";

const KEY = "dls-gis.language";
const CATALOGUES: Record<Language, Words> = { en, fr };

export let language: Language = chosen();
export let words: Words = CATALOGUES[language];

function chosen(): Language {
  let stored: string | null = null;
  try {
    stored = localStorage.getItem(KEY);
  } catch {
    // Storage is refused in some private windows.
  }
  const wanted = [stored ?? "", ...navigator.languages].map((name) => name.slice(0, 2));
  return wanted.find((name): name is Language => name in CATALOGUES) ?? "en";
}

export function otherLanguage(): Language {
  return language === "en" ? "fr" : "en";
}

export function setLanguage(wanted: Language): void {
  language = wanted;
  words = CATALOGUES[wanted];
  try {
    localStorage.setItem(KEY, wanted);
  } catch {
    // The choice then lasts for this visit.
  }
}

export function number(value: number, decimals = 0): string {
  return value.toLocaleString(`${language}-CA`, { maximumFractionDigits: decimals });
}

export function metres(value: number): string {
  return value < 1000
    ? `${number(Math.ceil(value))}\xa0m`
    : `${number(Math.ceil(value / 100) / 10, 1)}\xa0km`;
}

/** Fills each element that names its words with `data-text`, `data-label` or `data-placeholder`. */
export function writePage(): void {
  const page: Record<string, string> = words.page;
  document.documentElement.lang = language;
  for (const element of document.querySelectorAll<HTMLElement>("[data-text], [data-label]")) {
    const { text, label, placeholder } = element.dataset;
    if (text) element.textContent = page[text] ?? "";
    if (label) element.setAttribute("aria-label", page[label] ?? "");
    if (placeholder) element.setAttribute("placeholder", page[placeholder] ?? "");
  }
}
