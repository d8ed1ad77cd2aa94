// What the module takes and gives.

export interface Progress {
  stage: string;
  points: number;
  iteration: number;
  residual: number;
  seconds: number;
}

/** The other options are named as in the C interface. `count` is N or "fewest". */
export interface Options {
  /** Returns false to stop the run. */
  progress?: (state: Progress) => boolean | void;
  [name: string]: unknown;
}

export interface Findings {
  degree: number;
  residual: number;
  verdict: string;
  residual_by_degree: number[];
}

/** The points, the report as text, and the fields of the JSON report. */
export interface Design extends Findings {
  xyz: Float64Array;
  weights: Float64Array;
  text: string;
  points: number;
  tolerance: number;
  mesh_ratio: number|null;
  weighted: (Findings&{min: number, max: number})|null;
  warnings: string[];
  [field: string]: unknown;
}

export interface Written {
  bytes: Uint8Array;
  warnings: string[];
}

export interface Entry {
  shelf: string;
  file: string;
  degree: number;
  points: number;
  mesh_ratio: number|null;
  proved: boolean;
  /** The smallest in the published tables, and whose it is. */
  published: number;
  table: string;
  lebedev: number|null;
}

/** Emscripten's module, with the functions of the C interface. */
export interface Core {
  HEAPU8: Uint8Array;
  HEAPU32: Uint32Array;
  HEAPF64: Float64Array;
  UTF8ToString(address: number): string;
  addFunction(relay: (address: number) => number, signature: string): number;
  removeFunction(index: number): void;
  [name: `_${string}`]: (...values: (number|bigint)[]) => number;
}
