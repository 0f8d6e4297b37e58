/** Loads the engine, once however often it is called. */
export function load(): Promise<Bionomic>;

export type Values = Record<string, number>;

/** Bad input throws an `Error` that names the cause, and the module stays usable. */
export interface Bionomic {
  /** What a chapter shows at these parameters; `null` for a result that does not exist there. */
  results(chapter: string, params?: Values): Record<string, number | number[] | null>;
  /** The chapter's paper check, computed afresh. */
  claims(chapter: string): Claim[];
  /** Reads a model, from its text or from a file's bytes. `"ode"` is XPPAUT's format. Throws a {@link ModelError}. */
  parse(text: string | Uint8Array | ArrayBuffer, options?: { format?: "bionomic" | "ode" }): Model;
  /** Reads a table of numbers, from its text or from a file's bytes. An error names the row and the column. */
  table(text: string | Uint8Array | ArrayBuffer): Table;
  /** Compiles a lesson, from its Markdown or from a file's bytes. Rejects with a {@link LessonError}. */
  lesson(text: string | Uint8Array | ArrayBuffer): Promise<Lesson>;
}

export interface Table {
  /** By name, in lower case. A gap is NaN. */
  columns: Record<string, Float64Array>;
  /** Where each row stands in the file, counted from 1. */
  rows: number[];
  /** What was decided, moved or left out. */
  notes: string[];
}

/** A place in a lesson's text. Lines and columns count characters, from 1. */
export interface Remark {
  line: number;
  column: number;
  message: string;
}

export interface LessonError extends Error {
  line: number;
  column: number;
  /** Every fault in the text, in order, up to 50. */
  errors: Remark[];
}

export interface Lesson {
  title: string;
  /** As in `figures.json`. Each id is `lesson-` and the figure's name. */
  figures: ListedFigure[];
  /** What compiles, but may not be what was meant. */
  warnings: Remark[];
  /** The addresses of the images that lie beside the text. */
  images: string[];
  /** Each exercise that has an answer, with this student's numbers. A goal in a figure has none. */
  questions(options?: { student?: string | number }): Question[];
  /** A question bank in Moodle XML, with up to `variants` different versions of each exercise: 20 unless given, and 500 at most. */
  toMoodle(options?: { variants?: number }): string;
  /** The same in QTI 1.2, as a zip for Canvas. */
  toQti(options?: { variants?: number }): Uint8Array;
  /** A SCORM 1.2 package, as a zip. */
  toScorm(options?: ExportOptions): Promise<Uint8Array>;
  /** One page that works with no network. */
  toHtml(options?: ExportOptions): Promise<string>;
}

export interface ExportOptions {
  /** The book's address, for links into it, or "" for none. Unless given, it is that of this copy, if that is on a website. */
  book?: string;
  /** Each image's bytes, by its address in the text. A package also carries linked files that are given here. */
  images?: Map<string, Uint8Array | ArrayBuffer>;
  /** Hears of each thing that the export leaves out. */
  onNote?: (note: string) => void;
}

export interface ListedFigure {
  id: string;
  chapter: string;
  title: string;
  params: { name: string; value: number; min: number; max: number; label: string; unit: string }[];
  choices: { name: string; value: string; options: string[]; label: string }[];
  lists: { name: string; value: number; min: number; max: number; length: number; label: string }[];
}

export interface Question {
  id: string;
  /** The numbers that the exercise varies or sets. */
  params: Values;
  /** HTML, with MathML. The hint and the solution may be empty. */
  task: string;
  hint: string;
  solution: string;
  /** A number, or the right one of the `choices`. */
  answer: number | string;
  /** HTML, or `null` if the answer is a number. */
  choices: string[] | null;
  unit: string;
  /** An answer is right if it is within this much, in the answer's own unit. */
  tolerance: number;
}

export interface Claim {
  id: string;
  /** The place in the paper. */
  where: string;
  subject: string;
  printed: string;
  computed: string;
  status: "agrees" | "misprint" | "differs";
  /** The misprint is in a formula, and is known only from our extracted text of the paper. */
  inOurCopy: boolean;
  remark: string;
  /** Empty for a row about a formula or a statement. */
  numbers: { printed: number; computed: number | null; tolerance: number }[];
}

/** Lines and columns count characters, from 1. */
export interface ModelError extends Error {
  line: number;
  column: number;
  /** Every fault in the text, in order. */
  errors: Fault[];
}

/** A place where the text was read in one way, and may have been meant in another. */
export interface Warning {
  line: number;
  column: number;
  message: string;
  /** The change that the message proposes: a few words for a button, and the whole model with the change made. */
  fix: { label: string; text: string } | null;
}

export interface Fault extends Warning {
  /** The name at fault, if making it a parameter could mend this. */
  undeclared: string | null;
}

export interface Model {
  /** The variables' names. */
  readonly states: string[];
  /** Whether it is a map, which moves in whole steps. */
  readonly discrete: boolean;
  /** The series that a table must supply. An analysis that has none takes their values from `params`. */
  readonly data: string[];
  /** The noises' names. */
  readonly noises: string[];
  /** Estimates parameters from a table, by maximum likelihood. */
  fit(options: FitOptions): Fit;
  /** The declared values. */
  readonly params: Values;
  readonly initial: Values;
  /** When a run starts and ends, if the text says. */
  readonly span: [number, number] | null;
  /** In the order of the text, and at most 20. A clean model has none. */
  readonly warnings: Warning[];
  /** The model in Bionomic's language. */
  toText(options?: { params?: Values; initial?: Values }): string;
  /** The model as an XPPAUT file. Throws if it uses something that XPPAUT lacks. */
  toOde(options?: { params?: Values; initial?: Values }): string;
  simulate(options: SimulateOptions): Run;
  /** Many paths of a model with noise, summed up at each time. */
  ensemble(options: EnsembleOptions): Ensemble;
  /** The best control at each state, for a map of one or two variables. */
  feedbackPolicy(options: FeedbackOptions): FeedbackPolicy;
  equilibria(options?: { params?: Values; box?: Box }): Equilibria;
  bifurcations(options: BifurcationOptions): Diagram;
  /** The cycle that this start settles on. `null` if it comes to rest, escapes or does not repeat. */
  cycle(options?: { params?: Values; initial?: Values }): Cycle | null;
  /** The steady states that four goals lead to, for a flow or a map. */
  economics(options?: EconomicsOptions): Economics;
  /** The best schedule that a search from several starts finds. It may be only a local optimum. */
  optimalControl(options: ControlOptions): Schedule;
  /** Gives the model's memory back at once, which a tight loop of `parse` needs. The model cannot be used again. */
  free(): void;
}

export type Stability = "stable" | "unstable" | "undecided";

/** A result of an analysis that leaves noise out. */
export interface Calm {
  /** Says so, if the model has any. */
  note?: string;
}

export interface EnsembleOptions {
  /** Rising. The paths start at the first. */
  times: ArrayLike<number>;
  /** 1,000 unless given. At most a million, and paths × steps at most 500 million. */
  paths?: number;
  /** A whole number: 1 unless given. It gives the same draws on every machine and in every release. */
  seed?: number;
  /** Shares from 0 to 1. */
  quantiles?: ArrayLike<number>;
  /** For each variable or quantity whose risk is wanted, the level that is too low. */
  below?: Values;
  /** A flow's longest time step. Unless given, it is made short enough that the bias is below the sampling error. */
  step?: number;
  params?: Values;
  initial?: Values;
}

/** Each list has a value for each of `t`. Named quantities stand beside the variables. */
export interface Ensemble {
  t: Float64Array;
  mean: Record<string, Float64Array>;
  sd: Record<string, Float64Array>;
  /** One list for each share that was asked for. */
  quantiles: Record<string, Float64Array[]>;
  /** The chance of having been below the level by then, dips between steps included. */
  risk: Record<string, Float64Array>;
  standardError: { mean: Record<string, Float64Array>; risk: Record<string, Float64Array> };
  paths: number;
  /** The longest that was taken. */
  step: number;
  /** `"ok"`, or why the paths stopped, or may be biased. */
  status: string;
  /** Of a mean that hangs on one path. */
  warnings: string[];
}

export interface FeedbackOptions {
  /** A parameter. */
  control: string;
  /** Its declared range unless given. */
  bounds?: [number, number];
  /** `"rent"` unless given. */
  rent?: string;
  /** Above zero. Each step is worth 1/(1 + discount) of the one before. */
  discount: number;
  /** A variable that is left out has its declared range. */
  box?: Box;
  /** Points along each side: 201 for one variable, and 41 for two, unless given. */
  grid?: number;
  params?: Values;
}

/** Each list has a value for each point of the grid. With two variables, the second changes fastest. */
export interface FeedbackPolicy {
  states: Record<string, Float64Array>;
  control: Float64Array;
  value: Float64Array;
  converged: boolean;
  /** Where the box, and not the model, has had a say. */
  warnings: string[];
}

export interface EconomicsOptions {
  /** A parameter, such as an effort, a quota or a tax; or a variable, whose equation is then set aside. `"E"` unless given. */
  control?: string;
  /** Each is a quantity, a variable or a parameter: `"catch"` and `"rent"` unless given. Under a tax, the rent must include the tax. */
  catch?: string;
  rent?: string;
  /** 0 unless given. A map discounts by 1/(1 + discount) a step. */
  discount?: number;
  /** Of the control; the upper may be `Infinity`. Unless given, its declared range, or else from 0 up. */
  bounds?: [number, number];
  params?: Values;
  /** Only a start's sign matters: a variable that starts below zero is sought there too. */
  initial?: Values;
  /** A variable that is left out is sought at every positive size, whatever its declared range. */
  box?: Box;
}

export interface Economics extends Calm {
  msy: ReferencePoint | null;
  mey: ReferencePoint | null;
  openAccess: ReferencePoint | null;
  /** Of the steady states that meet Pontryagin's conditions, the one with most rent. */
  optimum: Optimum | null;
  /** A sentence for each of those that is `null`. */
  reasons: Partial<Record<"msy" | "mey" | "openAccess" | "optimum", string>>;
  /** Why the optimum may not be the best of all paths, and why a steady state may have been missed. */
  notes: string[];
}

export interface ReferencePoint {
  control: number;
  state: Values;
  catch: number;
  /** `null` if the model names none. */
  rent: number | null;
  /** The bound of the control that stops it from going further. */
  bound: "lower" | "upper" | null;
  /** While the control is held constant. */
  stability: Stability;
}

export interface Optimum extends ReferencePoint {
  /** The present worth of one more unit of each variable. In a map, that is at the start of a step. */
  shadowPrices: Values;
  /** Whether some small, regular swing in the control would earn more. */
  pulsesPay: boolean;
}

export interface BifurcationOptions {
  parameter: string;
  from: number;
  to: number;
  params?: Values;
  box?: Box;
  /** Also follow the branch of cycles from each Hopf point. */
  cycles?: boolean;
}

export interface Diagram extends Calm {
  branches: { points: { value: number; state: Values; stability: Stability }[] }[];
  /** In order of `value`. */
  points: Bifurcation[];
  cycles: CycleBranch[];
  /** Why part of the diagram is known to be missing. */
  reason: string | null;
  /** Where the branches were followed. */
  box: Box;
}

export interface Bifurcation {
  type: "fold" | "branch" | "hopf" | "flip" | "neimark-sacker";
  value: number;
  state: Values;
  /** At a Hopf or Neimark–Sacker point, in radians a unit of time. */
  frequency: number | null;
  /** At a Hopf point, the first Lyapunov coefficient, for an eigenvector of unit length. */
  lyapunov: number | null;
  criticality: "supercritical" | "subcritical" | "degenerate" | null;
}

export interface CycleBranch {
  /** Indices into the diagram's `points`. */
  from: number;
  to: number | null;
  end: "hopf" | "range" | "long period" | "lost";
  points: (Cycle & { value: number })[];
}

export interface Cycle extends Calm {
  period: number;
  /** The largest first. A flow's include the 1 that belongs to motion along the cycle. */
  multipliers: Complex[];
  stability: Stability;
  /** A point of the cycle. */
  state: Values;
  /** Each variable's least and greatest value. */
  range: Box;
}

export interface ControlOptions {
  /** The parameter to schedule; `"E"` unless given. */
  effort?: string;
  /** Another name for `effort`. Give only one. */
  control?: string;
  /** The named quantity to discount and add up; `"rent"` unless given. */
  rent?: string;
  bounds: [number, number];
  /** Counted from the model's first time, or from 0. Rent is discounted to that start. For a map, a whole number of steps, at most 2,000. */
  horizon: number;
  /** 0 unless given. A flow's rent is weighed by exp(−discount × t), and a map's in step k by 1/(1 + discount)^k. */
  discount?: number;
  /**
   * What is left at the horizon is worth this, as valued then: a named quantity, taken with no effort, or a price for
   * each variable. It is worth nothing unless given, and nor is a variable with no price.
   */
  finalValue?: string | Values;
  /** How many equal steps the schedule has: 240 unless given, and at most 2,000. A map's must equal its horizon. */
  steps?: number;
  params?: Values;
  initial?: Values;
}

export interface Schedule extends Calm {
  /** The discounted rent, plus `finalValue`. */
  presentValue: number;
  /** The worth of what is left at the horizon, discounted to the start. */
  finalValue: number;
  /** Whether no small change to the schedule could add a thousandth, and for a flow, finer steps agree. */
  converged: boolean;
  /** The ends of the steps. */
  t: Float64Array;
  /** At each of `t`. A shadow price is the slope, by that variable, of the value from then on, as valued then. */
  states: Record<string, Float64Array>;
  shadowPrices: Record<string, Float64Array>;
  /** For each step, as spent: less than scheduled, even below the bounds, once a stock has run out. */
  effort: Float64Array;
  switching: Float64Array;
  /** The variables that are kept from going below zero by stopping the fishing. */
  stocks: string[];
}

/** A table, and which of its columns drive the model. Column names match in any letter case. */
export interface TableOptions {
  /** What `table` gave, or columns by name with NaN or `null` in a gap, or a table's text. */
  table: Table | Record<string, ArrayLike<number | null>> | string;
  /** The column of times. Unless given, one named `year`, `time` or the like, or else the first. */
  time?: string;
  /** A column for each series of `data`, or for any parameter. A series that is left out takes the column of its name. */
  inputs?: Record<string, string>;
}

export interface FitOptions extends TableOptions {
  /** The column that measures each variable or quantity. Unless given, those that share a name. */
  observe?: Record<string, string>;
  /** Parameters, and variables for their starts. A declared range bounds each. */
  estimate: string[];
  /** `"lognormal"` unless given. */
  errors?: "lognormal" | "normal" | "process";
  /** Estimates, quantities and variables. One that moves is taken at the last row. */
  intervals?: string[];
  /** The first guess, and the values of whatever is not estimated. */
  params?: Values;
  initial?: Values;
  /** How many places to search from, up to 1,000. With 1, it only goes downhill from the first guess. */
  starts?: number;
}

export interface Fit extends Calm {
  /** All of them, the estimates included, to be given back as they are. */
  params: Values;
  initial: Values;
  /** Each named quantity, at the last row. `null` where it is undefined. */
  quantities: Record<string, number | null>;
  sigma: number;
  /** The negative log-likelihood. For lognormal and process errors, that of the logarithms. */
  nll: number;
  converged: boolean;
  warnings: string[];
  /** By profile likelihood, at 95%. An open end is `null`. */
  intervals: Record<string, [number | null, number | null]>;
  /** The table's headings that were used, by the model's names. */
  columns: { time: string; inputs: Record<string, string>; observe: Record<string, string> };
  /** The rows' times, rising. Each series below has a value for each, or NaN. */
  t: Float64Array;
  states: Record<string, Float64Array>;
  /** By observed series. Under process error, each is predicted from the row before. */
  fitted: Record<string, Float64Array>;
  /** Observed less fitted, or that of their logarithms. */
  residuals: Record<string, Float64Array>;
}

export interface SimulateOptions extends Partial<TableOptions> {
  /** All rising or all falling. The run starts at the first. With a table it starts at the first row, and these are the rows' unless given. */
  times?: ArrayLike<number>;
  params?: Values;
  initial?: Values;
  /** 1e-9 unless given. */
  rtol?: number;
  /** 1e-12 unless given. */
  atol?: number;
  /** Also return the named quantities, such as an `.ode` file's `aux`. */
  quantities?: boolean;
  /** Gives the run noise: the first path of the ensemble with this seed. */
  seed?: number;
  /** With a seed, a flow's longest time step. */
  step?: number;
}

/** Holds only finite values, so a run that stops early is shorter than `times`. */
export interface Run extends Calm {
  t: Float64Array;
  states: Record<string, Float64Array>;
  /** `"ok"`, or why the run stopped. */
  status: string;
  /** If asked for. NaN where one is undefined. On a threshold, the average over its two sides. */
  quantities?: Record<string, Float64Array>;
}

/** A variable left out gets its declared range, or else 0 to 1e100; −1e100 to 1e100 if it starts below zero. */
export type Box = Record<string, [number, number]>;

export interface Complex {
  re: number;
  im: number;
}

export interface Equilibria extends Calm {
  /** Whether the search proved that the box holds no others. */
  complete: boolean;
  /** Why it could not. */
  reason: string | null;
  points: Equilibrium[];
  /** The region searched, which is all that `complete` speaks of. */
  box: Box;
}

export interface Equilibrium {
  state: Values;
  /** Largest real part first; for a map, largest modulus. At a `sliding` point, those of the motion along its threshold. With delays, the leading roots of the characteristic equation. */
  eigenvalues: Complex[];
  stability: Stability;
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
    | "non-smooth"
    | "sliding"
    | "unresolved";
}
