// The bodies of the HTTP API, as far as the page reads them. Only tsc sees this file.

declare global {
  const Chart: typeof import('chart.js').Chart;
}

export interface Reads {
  'v1/caller': Caller;
  'v1/overview': Overview;
  'v1/regions': { items: Region[]; next?: string };
  'v1/series': {
    items: Line[];
    total?: number;
    next?: string;
    indicators: string[];
    sources: string[];
    ancestors: Pick<Line, 'region' | 'name'>[];
  };
  'v1/concerns': { items: Concern[]; totals: Record<string, number>; next?: string };
  'v1/submissions': { items: Submission[]; next?: string };
  'v1/submissions/receipt': { submission: Submission; receipts: Receipt[] };
  'v1/runs': { items: { runId: string; dueAt: string; changed?: number }[] };
  'v1/flags': { items: StoredFlag[] };
  'v1/series/history': History;
  'v1/series/ages': Ages;
  'v1/series/explanation': Explanation;
  'v1/series/models': { horizon: number; models: ComparedModel[] };
  'v1/series/scenarios': { items: Forecast[] };
  'v1/surprises': { items: Surprise[] };
  'v1/probability': { probability: number };
  'v1/scenarios': { items: Assumption[] };
  'v1/editions': { items: Edition[] };
  [edition: `v1/editions/${string}`]: Edition;
  [errors: `v1/editions/${string}/evaluation`]: Edition & { items: EditionError[] };
  'openapi/v1.json': { paths: { '/v1/files': { post: { parameters: Parameter[] } } } };
  [run: `v1/runs/${string}`]: Run;
  /** The line above matches these addresses too, so this type has to take its type in. */
  [changes: `v1/runs/${string}/changes`]: Run & { items: Change[]; next?: string; new?: NewSeries[] };
}

export interface Writes {
  'v1/runs': Run;
  'v1/files/preview': Preview;
  'v1/files': { receipts: Receipt[] };
  'v1/submissions': Receipt;
  'v1/submissions/undo': Submission;
  'v1/confirmations': unknown;
  'v1/series/trial': Tried;
  'v1/total': Forecast;
  'v1/editions': Edition;
  [step: `v1/editions/${string}`]: Edition;
}

export interface Problem { title?: string; detail?: string; choices?: { text: string; options: ReadingOption[] }[] }
export interface ReadingOption { name: string; value: string }
export interface Parameter { name: string; description: string; schema: { type: string } }
export interface Caller { role: 'public' | 'read' | 'submit' | 'admin'; regions?: string[] }

export interface Run {
  runId: string;
  completedAt?: string;
  published: number;
  changed: number;
  failed: number;
  failures: { region: string; indicator: string; reason: string }[];
}

export interface Overview {
  lastRun?: Run;
  nextRunAt?: string;
  unfinishedRuns: number;
  keptMessages: number;
  rejections: (Sender & { receivedAt: string; reason: string })[];
}

export interface Change {
  region: string;
  name?: string;
  indicator: string;
  year: number;
  was: number;
  now?: number;
  change?: number;
  warnings: string[];
  cause?: Part;
}

export interface Concern extends Group, Partial<Sender> {
  kind: 'held' | 'failed' | 'flagged' | 'boundary' | 'partial' | 'late';
  isAssumption?: boolean;
  children?: number;
  region: string;
  name?: string;
  indicator: string;
  year?: number;
  counts: number;
  value?: number;
  kept?: number;
  lower95?: number;
  upper95?: number;
  reason?: string;
  lastYear?: number;
}

export interface Sender { submissionId: string; source?: string; fileName?: string }
export interface Submission extends Sender, Tally {
  receivedAt: string;
  held: number;
  rejected: number;
  key?: string;
  undoneAt?: string;
  undoneBy?: string;
  note?: string;
}
export interface Assumption extends Group {
  region: string;
  indicator: string;
  year: number;
  value?: number;
  factor?: number;
  scenario?: string;
  status?: string;
}
export interface Assignment { region: string; indicator: string; model?: string; parameters?: object; horizon?: number; within?: boolean }
export interface End { region: string; endedIn: number; successors: string[] }
export interface Choices { models: Assignment[]; assumptions: Assumption[] }
export interface Surprise { region: string; name?: string; indicator: string; count: number; expected: Point; percentile: number }
export interface Tried { forecast?: Forecast; failure?: string; notes: string[]; withFamily: boolean; baseline: Point[] }
export interface Tally { added: number; revised: number; unchanged: number }
export interface Hold extends Group { region: string; indicator: string; year: number; value?: number; kept?: number; reason: string }

export interface Receipt extends Tally, Sender {
  held: number;
  holds: Hold[];
  rejected: { reason: string }[];
  flagged: Flag[];
  notes: string[];
  error?: string;
}

export interface Preview {
  hasStoredParents: boolean;
  summary: {
    format: string;
    layout: string;
    measurements: number;
    regions: number;
    firstRegions: string[];
    indicators: string[];
    firstYear?: number;
    lastYear?: number;
    scales: number[];
    numberStyle?: string;
    missing: number;
    skipped: number;
    passedOver: string[];
    doubts: string[];
    namesParents: boolean;
    parentColumn?: string;
  };
  measurements: (Group & { region: string; indicator: string; year: number; value?: number; status: string })[];
  regions: { region: string; name?: string; parent?: string }[];
  receipts: Receipt[];
}

export interface Region { region: string; name?: string; parent?: string; series: Listed[] }
export interface Total { year: number; value: number; per100k?: number }
export interface Listed {
  indicator: string;
  model: string;
  inferred: boolean;
  failure?: string;
  count?: Total;
  forecast?: Point;
  isRunDue?: boolean;
  warnings: string[];
}
export interface Line {
  region: string;
  name?: string;
  endedIn?: number;
  series?: Listed;
  change?: number;
  children: number;
  counts: Total[];
  points: Point[];
}
export interface Group { sex?: string; age?: string }

export interface Point {
  year: number;
  value: number;
  lower80: number;
  upper80: number;
  lower95: number;
  upper95: number;
  unreconciled?: number;
  alone?: number;
  unconditional?: number;
  change?: { births: number; deaths: number; netMigration: number };
  per100k?: Pick<Point, 'value' | 'lower80' | 'upper80' | 'lower95' | 'upper95'>;
}

export interface Ages {
  points: Point[];
  bands: { age: string; points: Point[] }[];
  dependencyRatios: Point[];
}

export type Fit = 'adds-up' | 'partial-sum' | 'not-covered' | 'different-years';

export interface Forecast {
  region: string;
  name?: string;
  indicator: string;
  model: string;
  origin: number;
  version: number;
  publishedAt: string;
  inferred: boolean;
  points: Point[];
  groups?: (Group & { points: Point[] })[];
  details?: Record<string, number | string>;
  reconciliation?: { withParent?: Fit; withChildren?: Fit; note?: string };
  warnings: { kind: string; message: string }[];
  scenario?: string;
  differences?: number[];
}

export interface Edition {
  name: string;
  state: 'draft' | 'scheduled' | 'released' | 'withdrawn';
  summary: {
    title: string;
    region: string;
    scenarios: string[];
    indicators: string[];
    until: number;
    suppressBelow?: number;
    obstacles: string[];
  };
  checksum: string;
  draftedAt: string;
  draftedBy?: string;
  releaseAt?: string;
  releasedAt?: string;
  releasedBy?: string;
  override?: string;
  withdrawnAt?: string;
  withdrawnBy?: string;
  reason?: string;
  warnings?: { scenario: string; region: string; name?: string; indicator: string; kind: string; message: string }[];
}

export interface EditionError {
  scenario: string;
  indicator: string;
  level: string;
  year: number;
  value?: number;
  count?: number;
  percentError?: number;
}

export interface Flag extends Group {
  region: string;
  name?: string;
  indicator: string;
  year: number;
  value: number;
  lower95: number;
  upper95: number;
  hint?: string;
  held: boolean;
}

export interface StoredFlag { flag: Flag; revised: boolean; confirmed?: boolean }
export interface Report extends Group { year: number; value?: number; status: string; reportedAt: string; source?: string }
export interface Count extends Report { value: number }
export interface Norm { year: number; norm: number }
export interface Outcome { year: number; count: number; value: number; percentError?: number; inside80: boolean; inside95: boolean }

export interface History {
  region: string;
  regionVersion: number;
  name?: string;
  parent?: string;
  indicator: string;
  model?: string;
  parameters?: string;
  horizon?: number;
  assumptions: Assumption[];
  scenarioAssumptions: Assumption[];
  failure?: string;
  endedIn?: number;
  successors: string[];
  holds: Hold[];
  counts: Count[];
  groupCounts: Count[];
  revisions: { earlier: Report; current: Report }[];
  estimates: Point[];
  predictions: Point[];
  versions: { forecast: Forecast; outcomes: Outcome[] }[];
}

export interface Explanation {
  from?: { version: number };
  to?: { version: number };
  years: { year: number; from: number; to: number; change: number; extended: boolean }[];
  parts: Part[];
  note?: string;
}

export interface Part {
  cause: string;
  description: string;
  effects: number[];
  region?: string;
  name?: string;
  indicator?: string;
  year?: number;
  before?: number;
  after?: number;
  held: boolean;
}

export interface ComparedModel {
  model: string;
  summary: string;
  baseline: boolean;
  predictions: Point[];
  covarianceNorms: Norm[];
  points: Point[];
  errors?: { forecasts: number; failed: number; mae?: number; mape?: number; rmse?: number; cover80?: number; cover95?: number };
  failure?: string;
}

/** What the tabs of a series share. */
export interface Series {
  caller: Caller;
  history: History;
  /** The latest version, unless it is a retraction. */
  forecast?: Forecast;
  /** All the series of its region, this one included. */
  siblings: Listed[];
  /** Its counts that are not held, or else the sum of its children's. */
  line: Line;
  per100k: boolean;
}

export interface NewSeries { region: string; name?: string; indicator: string }
