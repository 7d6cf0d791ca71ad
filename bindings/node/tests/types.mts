// Each package's types must fit where the other's are due.
import reference from 'jsonata';
import jsonata, { Document } from 'jsonata-cpp';

export const asReference: typeof reference = jsonata;
export const expression: reference.Expression = jsonata('a', {} as reference.JsonataOptions);
export const tree: jsonata.ExprNode = reference('a').ast();
export const error: jsonata.JsonataError = {} as reference.JsonataError;
export const focus: jsonata.Focus = {} as reference.Focus;

export const text: string | undefined = jsonata('a').transform('{}', { table: new Document('[]') });
export const bytes: Promise<Buffer | undefined> = jsonata('a').transformAsync(Buffer.from('{}'));
// @ts-expect-error: it takes only JSON text.
jsonata('a').transform({});
