import { alignUp, type Codec, type Value } from './codec';

export type Fields = Record<string, Codec<unknown>>;

/** Fields whose names start with an underscore take up room, and are neither read nor written. */
export type Visible<Name> = Name extends `_${string}` ? never : Name;

export type StructValue<F extends Fields> = { -readonly [Name in keyof F as Visible<Name>]: Value<F[Name]> };

export interface Struct<F extends Fields> extends Codec<StructValue<F>> {
  readonly fields: F;
  readonly offsets: Readonly<Record<keyof F, number>>;
}

export interface StructOptions {
  /** The size on the console. Larger than the fields, it adds reserved bytes; smaller, the declaration is wrong. */
  size?: number;
  packed?: boolean;
}

/** Lays fields out in order, each at its natural alignment, as a C compiler does. */
export function struct<F extends Fields>(fields: F, options: StructOptions = {}): Struct<F> {
  let end = 0;
  let alignment = 1;
  const placed = Object.entries(fields).map(([name, codec]) => {
    const fieldAlignment = options.packed ? 1 : codec.alignment;
    const offset = alignUp(end, fieldAlignment);
    end = offset + codec.size;
    alignment = Math.max(alignment, fieldAlignment);
    return { name, codec, offset };
  });
  const size = options.size ?? alignUp(end, alignment);
  if (size < end) throw new Error(`The fields ${Object.keys(fields).join(', ')} take ${end} bytes, not ${size}`);

  const visible = placed.filter(({ name }) => !name.startsWith('_'));
  return {
    kind: 'data',
    size,
    alignment,
    fields,
    offsets: Object.fromEntries(placed.map(({ name, offset }) => [name, offset])) as Record<keyof F, number>,
    read(view, base) {
      const value: Record<string, unknown> = {};
      for (const { name, codec, offset } of visible) value[name] = codec.read(view, base + offset);
      return value as StructValue<F>;
    },
    write(view, base, value: Record<string, unknown>) {
      for (const { name, codec, offset } of visible) codec.write(view, base + offset, value[name]);
    },
  };
}
