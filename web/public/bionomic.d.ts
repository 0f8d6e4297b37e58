/** Loads the engine, once however often it is called. */
export function load(): Promise<Bionomic>;

export type Values = Record<string, number>;

/** Bad input throws an `Error` that names the cause, and the module stays usable. */
export interface Bionomic {
  /** What a chapter shows at these parameters; `null` for a result that does not exist there. */
  results(chapter: string, params?: Values): Record<string, number | null>;
  /** The chapter's paper check, computed afresh. */
  claims(chapter: string): Claim[];
  /** Reads a model. Throws a {@link ModelError}. */
  parse(text: string): Model;
}

export interface Claim {
  id: string;
  /** The place in the paper. */
  where: string;
  subject: string;
  printed: string;
  computed: string;
  status: "agrees" | "misprint" | "differs";
  remark: string;
  /** Empty for a row about a formula or a statement. */
  numbers: { printed: number; computed: number | null; tolerance: number }[];
}

/** Lines and columns count characters, from 1. */
export interface ModelError extends Error {
  line: number;
  column: number;
  /** Every fault in the text, in order. */
  errors: { line: number; column: number; message: string }[];
}

export interface Model {
  /** The variables' names. */
  readonly states: string[];
  /** The declared values. */
  readonly params: Values;
  readonly initial: Values;
  simulate(options: SimulateOptions): Run;
  equilibria(options?: { params?: Values; box?: Box }): Equilibria;
  /** The best schedule that a search from several starts finds. It may be only a local optimum. */
  optimalControl(options: ControlOptions): Schedule;
}

export interface ControlOptions {
  /** The parameter to schedule; `"E"` unless given. */
  effort?: string;
  /** The named quantity to discount and add up; `"rent"` unless given. */
  rent?: string;
  bounds: [number, number];
  horizon: number;
  /** 0 unless given. */
  discount?: number;
  /** How many equal steps the schedule has: 240 unless given, and at most 2,000. */
  steps?: number;
  params?: Values;
  initial?: Values;
}

export interface Schedule {
  presentValue: number;
  /** Whether no small change to the schedule could add a thousandth. */
  converged: boolean;
  /** The ends of the steps. */
  t: Float64Array;
  /** At each of `t`. Shadow prices are in current value. */
  states: Record<string, Float64Array>;
  shadowPrices: Record<string, Float64Array>;
  /** For each step. */
  effort: Float64Array;
  switching: Float64Array;
}

export interface SimulateOptions {
  /** All rising or all falling. The run starts at the first. */
  times: ArrayLike<number>;
  params?: Values;
  initial?: Values;
  /** 1e-9 unless given. */
  rtol?: number;
  /** 1e-12 unless given. */
  atol?: number;
}

/** Holds only finite values, so a run that stops early is shorter than `times`. */
export interface Run {
  t: Float64Array;
  states: Record<string, Float64Array>;
  /** `"ok"`, or why the run stopped. */
  status: string;
}

/** A variable left out gets its declared range, or else 0 to ten times its start, and at least to 10. */
export type Box = Record<string, [number, number]>;

export interface Complex {
  re: number;
  im: number;
}

export interface Equilibria {
  /** Whether the search proved that the box holds no others. */
  complete: boolean;
  /** Why it could not. */
  reason: string | null;
  points: Equilibrium[];
}

export interface Equilibrium {
  state: Values;
  /** Largest real part first. */
  eigenvalues: Complex[];
  stability: "stable" | "unstable" | "undecided";
  kind:
    | "sink"
    | "spiral sink"
    | "source"
    | "spiral source"
    | "saddle"
    | "spiral saddle"
    | "centre"
    | "degenerate"
    | "not isolated"
    | "non-smooth";
}
