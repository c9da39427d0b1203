// Facts of the core, which tools/web/build.py writes into the script.
declare const BUILT: {
  version: string;
  worker: string;
  most_bytes: number;
  most_rows: number;
  credits: string[];
  /** The meridians and base lines, which are drawn until a view is close enough for townships */
  overview: import("./protocol").GridLayer[];
};

declare module "*.css";
