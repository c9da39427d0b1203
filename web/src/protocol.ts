// What passes between the page and its worker. dls_page/ makes the replies.

export type Language = "en" | "fr";
/** A latitude and a longitude */
export type Point = [number, number];
export type Path = Point[];
/** Shells, each followed by its holes */
export type Outline = Path[][];

export interface Refused {
  reply: "refused";
  status: string;
  message: string;
  candidates: { text: string; name: string; at: Point; province: string; is_theoretical: boolean }[];
}

export interface Found {
  reply: "found";
  legal: string;
  kind: string;
  /** What `at` is: the middle of the outline, a site that the text names, or the point that was asked about */
  role: "centre" | "site" | "point";
  at: Point;
  accuracy_m: number;
  outline: Outline;
  acres: number | null;
  hectares: number | null;
  province: string;
  quarter: string | null;
  nts: string | null;
  junction: string | null;
  flags: string[];
  notes: string[];
  /** The other parcels that the GPS's error reaches. With no `names`, they are too many to name. */
  reach: { names: string[]; quarters: string[] } | null;
}

export interface GridLayer {
  name: string;
  paths: Path[];
  labels: { text: string; at: Point }[];
}

export interface Row {
  number: number;
  text: string;
  others: string;
  legal: string | null;
  at: Point | null;
  fared: "failed" | "flagged" | "ok";
  status: string;
  flags: string[];
  note: string;
}

/** `ways` are the ways in which the table could be read. */
export interface Listed {
  refusal: string | null;
  stop: "tooMany" | "several" | "noPlaces" | "noZone" | null;
  notices: string[];
  sheets: string[];
  ways: { key: string; words: string }[];
  meridians: string[];
  rows: Row[];
}

export interface ListChoices {
  sheet: string | null;
  way: string | null;
  meridian: string | null;
}

export interface Calls {
  find: [{ text: string; error_m: number | null; near: Point | null; language: Language }, Found | Refused];
  grid: [{ box: number[]; metres_per_pixel: number; wants_nts: boolean }, GridLayer[]];
  /** A file's bytes go beside it. Without a `name`, they are pasted text. */
  read_list: [ListChoices & { name: string | null; language: Language }, Listed];
  outlines: [Record<string, never>, Outline[]];
  save: [
    { form: "csv" | "kml"; outlines: boolean; name: string; language: Language },
    { text: string; notices: string[] },
  ];
}

export interface Request {
  id: number;
  call: keyof Calls;
  given: object;
  bytes?: Uint8Array;
}

export type Report =
  | { news: "progress"; bytes: number; total: number }
  | { news: "downloaded" }
  | { news: "ready" }
  | { news: "failed"; cause: string }
  | { news: "reply"; id: number; json: string }
  | { news: "fault"; id: number; cause: string };
