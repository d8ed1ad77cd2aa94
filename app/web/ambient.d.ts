// What the build supplies, and the little of Node that it uses.

declare module "built/core.js" {
  export default function createCore(settings: object): Promise<import("./module/types").Core>;
}
declare module "built/core.wasm" {
  const binary: Uint8Array;
  export default binary;
}
declare module "built/listing.json" {
  const listing: import("./module/types").Entry[];
  export default listing;
}

declare var tdesignEntries: Record<string, string>;
/** The worker's whole script is the body of this function. */
declare var tdesignWorker: () => void;

declare var process: {argv: string[]};
declare module "node:fs" {
  function mkdirSync(path: string, options: {recursive: boolean}): void;
  function readdirSync(path: string): string[];
  function readFileSync(path: string, encoding: "utf8"): string;
  function writeFileSync(path: string, text: string): void;
}
