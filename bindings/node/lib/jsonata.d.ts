/// <reference types="node" />
import type { Transform } from 'node:stream';

/** Compiles an expression, or throws a `JsonataError`. */
declare function jsonata(source: string, options?: jsonata.JsonataOptions): jsonata.Expression;

declare namespace jsonata {
  /** The limits hold for each evaluation. */
  interface JsonataOptions {
    /** In milliseconds (D1012). */
    timeout?: number;
    /** The depth of recursion, where each nested call counts as three (D1011). The default is 30,000. */
    stack?: number;
    /** The items that a path or a range may give (D2015). */
    sequence?: number;
    /** In bytes, not counting the input (X2003). */
    memory?: number;
    /** Lets the expression read, by name, what class instances inherit. */
    inherited?: boolean;
    /** False leaves out the functions that the reference does not have. */
    extensions?: boolean;
    /** Binds each name to the value of another JSONata text. `file` is what errors call it, and is never opened. */
    imports?: Record<string, string | { source: string; file?: string }>;
    /** Not offered: true is the error X3004. */
    recover?: boolean;
    /** Not offered: anything but `RegExp` is the error X3004. */
    RegexEngine?: RegExpConstructor;
  }

  /** Variables and functions, by their names without the `$`. */
  type Bindings = Record<string, any>;
  /** A result has the type of the text that it was made from. */
  type TextLike<Json> = Json extends string ? string : Buffer;

  interface Expression {
    /** Evaluates on any value or a `Document`. Functions may give promises. */
    evaluate(input?: any, bindings?: Bindings): Promise<any>;
    /** As in the reference, the callback gets only a result. A failure rejects the promise. */
    evaluate(input: any, bindings: Bindings | undefined, callback: (error: JsonataError, result: any) => void): void;
    /** The same without a promise. A function that gives one is the error X3004. */
    evaluateSync(input?: any, bindings?: Bindings): any;
    /** From JSON text to compact JSON text, or `undefined` for a missing result. */
    transform<Json extends string | Uint8Array>(json: Json, bindings?: Bindings): TextLike<Json> | undefined;
    /** The same on another thread, where the expression cannot call your functions (X3004). */
    transformAsync<Json extends string | Uint8Array>(
      json: Json,
      bindings?: Bindings,
      options?: { signal?: AbortSignal },
    ): Promise<TextLike<Json> | undefined>;
    /** From JSON text of any length to JSON Lines. With `items`, the documents are the items of the array there. */
    transformStream(bindings?: Bindings, options?: { items?: string }): Transform;
    /** The parts of the input that the expression can reach, such as `customer.name`. `$` is all of it. */
    inputPaths(bindings?: Bindings): string[];
    /** Binds a variable for all later evaluations. */
    assign(name: string, value: any): void;
    registerFunction(name: string, implementation: (this: Focus, ...args: any[]) => any, signature?: string): void;
    ast(): ExprNode;
    /** There never are any: an expression with a syntax error is refused. */
    errors(): undefined;
  }

  /** The `this` of a registered function. */
  interface Focus {
    /** The context value at the place of the call. */
    readonly input: any;
    readonly environment: Environment;
  }

  interface Environment {
    /** Finds what the program has bound, but not the expression's own variables. */
    lookup(name: string | symbol): any;
    /** Not offered: it throws X3004. */
    bind(name: string | symbol, value: any): void;
    /** What `$now` gives. */
    readonly timestamp: Date;
    readonly async: boolean;
  }

  interface JsonataError extends Error {
    code: string;
    position: number;
    token: string;
    hint?: string;
    /** The import in which it arose, and which `position` is then in. */
    file?: string;
    /** For an argument that a function refused: which one, counting from 1. */
    index?: number;
    /** That argument, unless it is an array, an object or a long string. */
    value?: any;
    /** For text that is not JSON: the byte at fault. */
    inputOffset?: number;
    /** In a stream: the byte at which the failed document starts. */
    documentOffset?: number;
  }

  type NodeType =
    | 'binary'
    | 'block'
    | 'condition'
    | 'descendant'
    | 'error'
    | 'function'
    | 'lambda'
    | 'name'
    | 'number'
    | 'operator'
    | 'parent'
    | 'partial'
    | 'regexp'
    | 'string'
    | 'template'
    | 'transform'
    | 'unary'
    | 'value'
    | 'variable'
    | 'wildcard';

  /** A node of the syntax tree. This lists what the reference's type does, so that each fits where the other is due. */
  interface ExprNode {
    type: NodeType;
    position?: number;
    value?: any;
    name?: string;
    lhs?: ExprNode | ExprNode[] | [ExprNode, ExprNode][];
    rhs?: ExprNode;
    steps?: ExprNode[];
    stages?: ExprNode[];
    expressions?: ExprNode[];
    procedure?: ExprNode;
    arguments?: ExprNode[];
    parts?: (string | { expression: ExprNode; position: number })[];
  }

  /** JSON text that has been parsed once, to be the input or a binding of any number of evaluations. */
  class Document {
    constructor(json: string | Uint8Array);
    private readonly parsed: never;
  }

  const version: string;
}

export = jsonata;
