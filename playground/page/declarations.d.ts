// What bundle.mjs provides.

declare const FUNCTION_MANUAL: Record<string, { parameters: string; result: string }>;

declare module '*.jsonata' {
  const text: string;
  export default text;
}

declare module '*.txt' {
  const text: string;
  export default text;
}
