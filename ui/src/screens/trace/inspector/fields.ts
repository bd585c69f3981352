import type { Field } from '../../../bridge/protocol';

/** Octets from `start` up to `end`. */
export interface Span {
  start: number;
  end: number;
}

/** A field as a row of the tree. */
export interface Node {
  /** Its place in the whole tree, read from the top. */
  id: number;
  field: Field;
  /** Outermost first. */
  ancestors: number[];
}

export function flatten(fields: Field[]): Node[] {
  const nodes: Node[] = [];
  const add = (field: Field, ancestors: number[]) => {
    const id = nodes.length;
    nodes.push({ id, field, ancestors });
    for (const child of field.children) add(child, [...ancestors, id]);
  };
  for (const field of fields) add(field, []);
  return nodes;
}

export function holds({ start, end }: Span, offset: number): boolean {
  return start <= offset && offset < end;
}

export function deepestAt(nodes: Node[], offset: number): Node | undefined {
  return nodes
    .filter(({ field }) => holds(field, offset))
    .sort((a, b) => b.ancestors.length - a.ancestors.length)[0];
}
