// What the page and the server say to each other. It is private to the program; server/session.hpp is the other side.

/** Offsets in the UTF-8 bytes of a text. */
export type Span = [begin: number, end: number];

export type Pane = 'expression' | 'input' | 'bindings';
export type Texts = Record<Pane, string>;

export interface Key {
  name: string;
  sample: string;
  keys: Key[];
}

export interface InputSummary {
  documents: number;
  keys: Key[];
}

export interface Builtin {
  name: string;
  isExtension: boolean;
}

export interface Opening {
  version: string;
  functions: Builtin[];
  imports: { name: string; file: string }[];
  expression?: { name: string; text: string };
  /** With `bytes` and `summary`, the file stays on the server and `text` is its beginning. */
  input?: { name: string; text: string; bytes?: number; summary?: InputSummary };
}

export interface Finding {
  code: string;
  message: string;
  hint: string;
  pane: Pane;
  span?: Span;
  /** In place of a span: the imported file that it is in, and the line. Otherwise empty. */
  elsewhere: string;
}

export type Failure = Finding;

export interface Question {
  tab: string;
  /** A higher turn from the same tab cancels this one. */
  turn: number;
  /** For `$now` and `$random`. */
  clock: number;
  expression: string;
  bindings: string;
  inputVersion: number;
  /** It may be left out once the server has had this version. */
  input?: string;
}

export interface Result {
  text: string;
  isCut: boolean;
  /** How many documents gave a result. */
  count: number;
  /** The length of the only result, if that is an array. */
  items?: number;
  /** Why there may be no result. */
  hint: string;
  milliseconds: number;
  error?: Failure;
  failedDocument?: number;
}

export interface Part {
  kind: string;
  span: Span;
  depth: number;
  runs: number;
  emptyRuns: number;
  valuesIn: number;
  valuesOut: number;
  samples: string[];
}

export interface Explanation {
  parts: Part[];
  findings: Finding[];
  calls: { name: string; arguments: string[] }[];
  callsLeftOut: number;
  error?: Failure;
}

export interface Answer {
  /** Of the texts that cannot be read. If there are any, nothing was evaluated. */
  errors: Failure[];
  input?: InputSummary;
  bindings?: Key[];
  lint?: Finding[];
  result?: Result;
  explanation?: Explanation;
}

/** The server does not have that version of the input. */
export interface NeedsInput {
  needsInput: true;
}

export type Formatted = { text: string } | { error: Failure };

/** Posts `body` if there is one. The route is relative, so the request has the token of the page's own address. */
export async function ask<Reply>(route: string, body?: object, signal?: AbortSignal): Promise<Reply> {
  const post = body && { method: 'POST', headers: { 'Content-Type': 'application/json' }, body: JSON.stringify(body) };
  const response = await fetch(route, { ...post, signal }).catch(() => {
    throw new Error('The playground has stopped. Copy what you need, start it again, and open its new address.');
  });
  if (response.status === 413) throw new Error('That is too much text. Give the input to the playground as a file.');
  if (!response.ok) throw new Error(await response.text());
  return (await response.json()) as Reply;
}
